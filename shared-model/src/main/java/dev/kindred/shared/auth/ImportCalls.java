package dev.kindred.shared.auth;

import dev.kindred.shared.bus.Call;
import dev.kindred.shared.bus.Done;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Importing accounts. Batches are staged under an id, at any auth instance, and then stored all at once or not at all. */
public final class ImportCalls {
    public static final Call<Staging, Rejections> STAGE =
            new Call<>("kindred.auth.import.stage", Staging.class, Rejections.class, AccountCalls.TIMEOUT, false);
    public static final Call<StagedImport, Committed> COMMIT = new Call<>(
            "kindred.auth.import.commit", StagedImport.class, Committed.class, Duration.ofMinutes(30), false);
    public static final Call<StagedImport, Done> DISCARD =
            new Call<>("kindred.auth.import.discard", StagedImport.class, Done.class, AccountCalls.TIMEOUT, false);

    /** A row as the file has it; the auth service judges it. */
    public record AccountRow(
            long line,
            @Nullable String userId,
            String email,
            @Nullable String passwordHash,
            boolean active,
            boolean verified,
            Set<String> roles,
            @Nullable Instant joinedAt,
            @Nullable Instant lastLoginAt) {}

    public record Staging(UUID importId, List<AccountRow> rows) {}

    /** @param index the row's place in its batch */
    public record Rejection(int index, String field, String cause) {}

    public record Rejections(List<Rejection> rejections) {}

    public record StagedImport(UUID importId, Caller caller) {}

    public record Committed(long added) {}

    private ImportCalls() {}
}
