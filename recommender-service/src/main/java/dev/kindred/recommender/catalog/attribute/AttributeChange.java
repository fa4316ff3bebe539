package dev.kindred.recommender.catalog.attribute;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Values;
import org.jspecify.annotations.Nullable;

/**
 * The body of PUT /attributes/{name}. What it leaves out stays as it is, so that setting a role never opens a private
 * attribute.
 *
 * @param role a role's name, or JSON's null to take the role away
 */
@Internal
public record AttributeChange(
        @Nullable JsonNode role,
        @Nullable Visibility visibility,
        @Nullable Boolean searchable) {
    /** As it is stored, or null to keep it. */
    @Nullable
    String storedRole() {
        if (role == null) {
            return null;
        }
        if (role.isNull()) {
            return AttributeSettings.NO_ROLE;
        }
        try {
            return Values.choice(role.asText(), AttributeRole.class).label();
        } catch (IllegalArgumentException e) {
            throw Problem.invalid("role", e.getMessage() + "; or null");
        }
    }
}
