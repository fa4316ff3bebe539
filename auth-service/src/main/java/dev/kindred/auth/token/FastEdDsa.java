package dev.kindred.auth.token;

import java.security.Provider;
import java.security.Security;
import org.bouncycastle.jcajce.provider.asymmetric.edec.SignatureSpi;

/**
 * Has Bouncy Castle compute the signatures that Vert.x asks the JDK for, which is about ten times as fast on Java 17.
 * Vert.x takes no provider as an argument, so this one goes first in line, and offers nothing else.
 */
final class FastEdDsa extends Provider {
    private FastEdDsa() {
        super("KindredEdDSA", "1", "EdDSA signatures by Bouncy Castle");
        put("Signature.EdDSA", SignatureSpi.EdDSA.class.getName());
    }

    /** Does nothing the second time. */
    static void install() {
        Security.insertProviderAt(new FastEdDsa(), 1);
    }
}
