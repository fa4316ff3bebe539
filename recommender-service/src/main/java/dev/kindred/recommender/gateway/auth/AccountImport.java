package dev.kindred.recommender.gateway.auth;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.transfer.ImportReport;
import dev.kindred.recommender.transfer.Upload;
import dev.kindred.recommender.transfer.rows.Outcome;
import dev.kindred.recommender.transfer.rows.RowReader;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.auth.ImportCalls;
import dev.kindred.shared.auth.ImportCalls.AccountRow;
import dev.kindred.shared.auth.ImportCalls.Rejection;
import dev.kindred.shared.auth.ImportCalls.StagedImport;
import dev.kindred.shared.auth.ImportCalls.Staging;
import dev.kindred.shared.bus.Bus;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One import of accounts, on a worker thread: passes the rows to the auth service in batches, and adds up its answers. */
final class AccountImport {
    private static final int BATCH = 250;
    private static final int SAMPLE = 10;

    /** A row in a dry run's sample, which shows no hash. */
    private record Preview(
            long line,
            @Nullable String userId,
            String email,
            boolean active,
            boolean verified,
            Set<String> roles,
            @Nullable Instant joinedAt,
            @Nullable Instant lastLoginAt) {}

    private final Bus bus;
    private final StagedImport staged;
    private final List<AccountRow> batch = new ArrayList<>();
    private final List<Problem.Cause> errors = new ArrayList<>();
    private final List<Record> sample = new ArrayList<>();
    private long rejected;

    AccountImport(Bus bus, Caller caller) {
        this.bus = bus;
        this.staged = new StagedImport(UUID.randomUUID(), caller);
    }

    ImportReport run(RowReader<AccountRow> rows, Upload upload) throws IOException {
        try {
            Outcome outcome = withRejections(rows.readAll(this::add));
            if (rows.options().dryRun()) {
                return ImportReport.of(rows, outcome, 0, sample);
            }
            if (outcome.skipped() > 0 && !rows.options().skipBadRows()) {
                throw RowReader.refusal(Long.toString(outcome.skipped()), outcome.errors());
            }
            upload.requireClient();
            return ImportReport.of(
                    rows, outcome, bus.ask(ImportCalls.COMMIT, staged).await().added(), List.of());
        } finally {
            bus.ask(ImportCalls.DISCARD, staged).otherwiseEmpty().await();
        }
    }

    private void add(AccountRow row) {
        batch.add(row);
        if (batch.size() == BATCH) {
            send();
        }
    }

    private void send() {
        Map<Integer, Rejection> refused =
                bus.ask(ImportCalls.STAGE, new Staging(staged.importId(), batch)).await().rejections().stream()
                        .collect(Collectors.toMap(Rejection::index, Function.identity()));
        rejected += refused.size();
        for (int index = 0; index < batch.size(); index++) {
            AccountRow row = batch.get(index);
            Rejection rejection = refused.get(index);
            if (rejection != null && errors.size() < RowReader.MAX_ERRORS) {
                errors.add(new Problem.Cause(
                        row.line(), rejection.field(), null, rejection.field() + " " + rejection.cause()));
            } else if (rejection == null && sample.size() < SAMPLE) {
                sample.add(new Preview(
                        row.line(),
                        row.userId(),
                        row.email(),
                        row.active(),
                        row.verified(),
                        row.roles(),
                        row.joinedAt(),
                        row.lastLoginAt()));
            }
        }
        batch.clear();
    }

    private Outcome withRejections(Outcome read) {
        send();
        List<Problem.Cause> first = Stream.concat(read.errors().stream(), errors.stream())
                .sorted(Comparator.comparing(cause -> requireNonNullElse(cause.line(), 0L)))
                .limit(RowReader.MAX_ERRORS)
                .toList();
        return new Outcome(read.imported() - rejected, read.skipped() + rejected, first);
    }
}
