package dev.kindred.standalone.auth;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestServer;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class AccountImportTest {
    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer();

    /** The hashes of this password were written by Django 5.2. */
    private static final String SECRET = "pässword-Ω 9";

    private static final String PBKDF2 =
            "pbkdf2_sha256$1000$FneOZpTASc7M5p9UI3oRR6$npeGiZzuKMvq+OpYuRSSr985VbWkORqH9C2uPi3BxX8=";
    private static final String BCRYPT = "bcrypt_sha256$$2b$04$DD4HW52oCuYCMmwfEO6mbexYUuWsYhxKfhJG3CmfKYksKk3ASmucu";
    private static final String ARGON2 = "argon2$argon2i$v=16$m=512,t=2,p=2$c29tZXNhbHRzb21l$SAIq+Comk4UP+/bQcHOJKA";

    private static Response send(String options, String file) {
        return SERVER.service().post("/import/accounts" + options, file);
    }

    private static Response logIn(String email, String password) {
        return new AccountHolder(SERVER, "", email).logIn(password);
    }

    @Test
    void djangosUserTableImportsUnchangedAndItsHashesAreUpgradedAtSignIn() {
        String table = """
                id,password,last_login,is_superuser,username,email,is_staff,is_active,date_joined
                1,%s,2024-03-01 10:00:00.123456+00,t,ada,Ada@django.example,t,t,2020-01-02 03:04:05+00
                2,%s,,f,bob,bob@django.example,f,t,2020-01-02 03:04:05+00
                3,"%s",,f,cy,cy@django.example,f,t,2020-01-02 03:04:05+00
                4,!Zk3unusable,,f,di,di@django.example,f,t,2020-01-02 03:04:05+00
                5,%s,,f,ed,ed@django.example,f,f,2020-01-02 03:04:05+00
                """.formatted(PBKDF2, BCRYPT, ARGON2, PBKDF2);

        assertThat(send("", table).json().get("changed").asInt()).isEqualTo(5);

        JsonNode ada = logIn("ada@django.example", SECRET).json().get("user");
        assertThat(ada.get("user_id").asText()).isEqualTo("1");
        assertThat(ada.get("joined_at").asText()).isEqualTo("2020-01-02T03:04:05Z");
        assertThat(ada.get("roles")).isEmpty();
        logIn("bob@django.example", SECRET).expect(200);
        logIn("cy@django.example", SECRET).expect(200);
        logIn("di@django.example", "!Zk3unusable").expect(401);
        logIn("ed@django.example", SECRET).expect(401);

        JsonNode again = send("", table).json();
        assertThat(List.of(again.get("imported").asInt(), again.get("changed").asInt()))
                .containsExactly(5, 0);
        assertThat(Probes.column(SERVER, "SELECT password_hash FROM accounts WHERE user_id IN ('1', '2', '3')"))
                .hasSize(3)
                .allMatch(hash -> hash.startsWith("$argon2id$v=19$m=64,t=1,p=4$"));
        logIn("bob@django.example", SECRET).expect(200);
    }

    @Test
    void badRowsAreNamedWithoutTheirSecretsAndStoreNothingUnlessSkipped() {
        AccountHolder stored = AccountHolder.of(SERVER);
        String file = """
                user_id;email;password;is_superuser
                good;good@rows.example;%s;yes
                plain;plain@rows.example;hunter2-in-clear;no
                twin;GOOD@rows.example;;no
                thief;%s;;no
                %s;other@rows.example;;no
                broken;no address;;no
                """.formatted(PBKDF2, stored.email(), stored.userId());

        Response refused = send("", file).expectProblem(422, "invalid_rows", "5 bad rows", "line 3");
        Response dry = send("?dry_run=true", file);

        assertThat(refused.body().get("errors").findValuesAsText("field"))
                .containsExactly("password_hash", "email", "email", "user_id", "email");
        assertThat(dry.json().get("sample").findValuesAsText("user_id")).containsExactly("good");
        assertThat(refused.text() + dry.text()).doesNotContain("hunter2", PBKDF2);
        assertThat(Probes.dump(SERVER)).doesNotContain("rows.example");

        assertThat(send("?on_error=skip&column=admin=is_superuser", file)
                        .json()
                        .get("skipped")
                        .asInt())
                .isEqualTo(5);
        assertThat(logIn("good@rows.example", SECRET).json().at("/user/roles/0").asText())
                .isEqualTo("admin");
        stored.client().get("/auth/me").expect(200);
    }

    @Test
    void aRepeatIsFoundAcrossTheWholeFile() {
        String rows = IntStream.range(0, 1_200)
                .mapToObj(i -> "{\"email\": \"" + i + "@many.example\", \"roles\": [\"reader\"]}\n")
                .collect(Collectors.joining());

        send("", rows + "{\"email\": \"7@many.example\"}").expectProblem(422, "invalid_rows", "line 1201");
        assertThat(send("", rows).json().get("changed").asInt()).isEqualTo(1_200);
    }
}
