package dev.kindred.standalone.auth;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.fixture.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ServiceTokenTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @Test
    void aServiceGetsATokenThatActsAsItsUser() {
        SERVER.user("7").get("/cluster").expectProblem(403, "forbidden");
        SERVER.service().get("/cluster").expect(200);
        SERVER.bearer("wrong").get("/cluster").expectProblem(401, "token_invalid");
        assertThat(SERVER.anonymous().get("/.well-known/jwks.json").json().get("keys"))
                .hasSize(1);
    }
}
