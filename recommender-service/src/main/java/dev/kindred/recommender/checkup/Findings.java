package dev.kindred.recommender.checkup;

import dev.kindred.shared.Internal;
import java.util.List;

/**
 * What one checkup found.
 *
 * @param notes what was not looked at, and why
 * @param complete false if a part ran out of time
 */
@Internal
public record Findings(List<Finding> findings, List<String> notes, boolean complete) {

    /** For editors and viewers, who see neither users nor connections. */
    Findings withoutUsersAndConnections() {
        return new Findings(
                findings.stream()
                        .filter(finding -> finding.userId() == null && finding.connection() == null)
                        .toList(),
                notes,
                complete);
    }
}
