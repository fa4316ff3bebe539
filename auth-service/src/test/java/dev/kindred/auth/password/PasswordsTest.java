package dev.kindred.auth.password;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Settings;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The hashes here were written by Django 5.2 and passlib 1.7.4. */
class PasswordsTest {
    private static final String PASSWORD = "pässword-Ω 9";

    private static PasswordSettings settings(Map<String, String> environment) {
        Settings settings = new Settings(environment);
        PasswordSettings read = new PasswordSettings(settings);
        settings.check();
        return read;
    }

    private static List<String> broken(PasswordRules rules, String password, String email) {
        try {
            rules.require("password", password, email);
            return List.of();
        } catch (Problem refusal) {
            return refusal.causes().stream().map(Problem.Cause::code).toList();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "argon2$argon2id$v=19$m=64,t=1,p=2$R3VPNXR2UTZJY2Y2SkJtZFZCQnF3Uw$XBZvCWjUQT8vPQPVj0igtQfLUpaDG3T6/VmEk3zPrwI",
                "bcrypt$$2b$04$/uKdtUloSCp2/BE1e4Od7OrVpCOOUtG9gOJ4qhLcl8QKpaSIUUlFe",
                "bcrypt_sha256$$2b$04$DD4HW52oCuYCMmwfEO6mbexYUuWsYhxKfhJG3CmfKYksKk3ASmucu",
                "pbkdf2_sha256$1000$FneOZpTASc7M5p9UI3oRR6$npeGiZzuKMvq+OpYuRSSr985VbWkORqH9C2uPi3BxX8=",
                "$argon2id$v=19$m=64,t=2,p=1$uRdCiJHSOuccYyzl/F/rPQ$c8Ey4YFocqUyIgoZx3xdk7cngJ6lUCNhZH0Rk3dDax8",
                "$argon2i$v=19$m=64,t=2,p=1$23vPmZPSmhNizJmT0lqLUQ$cl0/H7Rk+glMgdfHjilYGC5vCcIPSaRgbbHm/fNpjKs",
                "$argon2d$v=19$m=64,t=2,p=1$BQCgNKaUMiaEsPY+J4QwZg$xAVxV0MHQYafNROI0yjAjQ8OVaVnzBIfisoYuATxFC0",
                "argon2$argon2i$v=16$m=512,t=2,p=2$c29tZXNhbHRzb21l$SAIq+Comk4UP+/bQcHOJKA",
                "$2a$04$DkjuOkagisIAukiuBuQdROqzN7w7BKmBwkbUCKHdG/KbBCetEmNDu",
                "$2b$04$o3gHSEcrjlllh21RvcZ.V.ygZVQXnhCs44f5.6udgrpJ61Sqxm.Am",
                "$2y$04$6Yj3rGA5sJ79S2I25eH2/uNFcRynDZDVZNJPeDEC4qt7y3Kyz4B6G",
                "$bcrypt-sha256$2b,4$pKZ8.13DHRZC0WSsfMhA..$uog.auUXn1XI5hZxJJHA6uSuAYtu2w2",
                "$bcrypt-sha256$v=2,t=2b,r=4$COIBHm98p/SIo3kVlgRCzu$CEKq/UW/Jcum7yuK9Iz3YsaE6yhP1vy",
                "$pbkdf2-sha256$1000$Z8xZS8mZ0xqD8J7zntM6Zw$PynI/v94DHBsj95DY/Y/h5YwtLkZ.N9MZ.kPYaSS3TI",
                "argon2$argon2i$m=512,t=2,p=2$c29tZXNhbHRzb21l$SAIq+Comk4UP+/bQcHOJKA"
            })
    void anotherSystemsHashAcceptsItsPasswordAndNoOther(String stored) {
        assertThat(PasswordHash.parse(stored).matches(PASSWORD)).isTrue();
        assertThat(PasswordHash.parse(stored).matches(PASSWORD + " ")).isFalse();
        assertThat(PasswordHash.parse(stored).matches("")).isFalse();
    }

    @Test
    void bcryptTakesAPasswordLongerThanItReads() {
        assertThat(PasswordHash.parse("$2b$04$mWUgfgcY8Wbk/YCSVzvhmuqCr9eNa0/S./2Xz/00Rm8uJ3j3PoxOm")
                        .matches("x".repeat(100)))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            is not an Argon2     | plain text
            is not an Argon2     | md5$salt$0cc175b9c0f1b6a831c399e269772661
            256 MiB              | $argon2id$v=19$m=4194304,t=1,p=1$c29tZXNhbHRzb21l$SAIq+Comk4UP+/bQcHOJKA
            8 KiB a lane         | $argon2id$v=19$m=8,t=1,p=4$c29tZXNhbHRzb21l$SAIq+Comk4UP+/bQcHOJKA
            cut short            | $argon2id$v=19$m=64,t=1,p=1$c29tZXNhbHRzb21l$SAIq+Comk4UP+/bQcHOJK
            cost outside 4 to 15 | $2b$31$mWUgfgcY8Wbk/YCSVzvhmuqCr9eNa0/S./2Xz/00Rm8uJ3j3PoxOm
            5,000,000 iterations | pbkdf2_sha256$900000000$salt$npeGiZzuKMvq+OpYuRSSr985VbWkORqH9C2uPi3BxX8=
            """)
    void malformedAndRuinouslyCostlyHashesAreRefused(String cause, String stored) {
        assertThatThrownBy(() -> PasswordHash.parse(stored))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause)
                .hasMessageNotContaining(stored);
    }

    @Test
    void theDefaultIsArgon2idWithThreePasses64MibAndFourLanes() {
        try (Passwords passwords = new Passwords(settings(Map.of()), new SimpleMeterRegistry())) {
            assertThat(passwords.hashNew("password", PASSWORD, null).await())
                    .startsWith("$argon2id$v=19$m=65536,t=3,p=4$");
        }
    }

    @Test
    void onlyAWeakerHashIsUpgradedAndOnlyByTheRightPassword() {
        PasswordSettings cheap = settings(Map.of("KINDRED_ARGON2_MEMORY", "64KiB", "KINDRED_ARGON2_PASSES", "2"));
        try (Passwords passwords = new Passwords(cheap, new SimpleMeterRegistry())) {
            String weaker = Argon2Hash.make(PASSWORD, new Argon2Cost(1, 64, 4));
            String stronger = Argon2Hash.make(PASSWORD, new Argon2Cost(3, 128, 1));

            assertThat(passwords.check(PASSWORD, weaker).await().upgrade()).startsWith("$argon2id$v=19$m=64,t=2,p=4$");
            assertThat(passwords.check("wrong", weaker).await()).isEqualTo(new Passwords.Check(false, null));
            assertThat(passwords.check(PASSWORD, stronger).await()).isEqualTo(new Passwords.Check(true, null));
        }
    }

    @Test
    void eachRuleRefusesWhatItNamesAndTheOperatorsListAddsToTheBuiltInOne(@TempDir Path folder) throws IOException {
        Path list = Files.writeString(folder.resolve("common.txt"), "\uFEFFAcme-Corp-2031\r\n");
        PasswordRules rules = new PasswordRules(settings(Map.of("KINDRED_COMMON_PASSWORDS_FILE", list.toString())));
        String email = "margaret.hamilton@example.com";

        assertThat(broken(rules, "🔑🔑🔑🔑🔑🔑🔑", email)).containsExactly("too_short");
        assertThat(broken(rules, "BaseBall", email)).containsExactly("too_common");
        assertThat(broken(rules, "acme-corp-2031", email)).containsExactly("too_common");
        assertThat(broken(rules, "80417392650", email)).containsExactly("all_digits");
        assertThat(broken(rules, "Hamilton1969", email)).containsExactly("similar_to_email");
        assertThat(broken(rules, "hamilton-7f3k9-q", email)).isEmpty();
        assertThat(broken(rules, "abcdefgXYZ", "abcdefg123@example.com"))
                .as("exactly 0.7")
                .containsExactly("similar_to_email");
    }

    @Property(seed = "4", tries = 200)
    void similarityIsSymmetricAndKnowsAPrefix(
            @ForAll @StringLength(min = 1, max = 20) String one, @ForAll @StringLength(max = 20) String other) {
        assertThat(PasswordRules.similarity(one, other))
                .isEqualTo(PasswordRules.similarity(other, one))
                .isBetween(0.0, 1.0);
        assertThat(PasswordRules.similarity(one, one + other))
                .isEqualTo(2.0 * one.length() / (2 * one.length() + other.length()));
    }

    @Property(seed = "4", tries = 50)
    void aHashMatchesExactlyItsPassword(@ForAll @StringLength(max = 200) String password) {
        PasswordHash hash = PasswordHash.parse(Argon2Hash.make(password, new Argon2Cost(1, 8, 1)));
        assertThat(hash.matches(password)).isTrue();
        assertThat(hash.matches(password + "x")).isFalse();
    }
}
