import { prove } from "../app/api.js";
import { link } from "../app/location.js";
import { forgetSession, session, signIn } from "../app/session.js";
import { fill, h } from "../ui/dom.js";
import { form, passwordField } from "../ui/form.js";
import { gate, step } from "./gate.js";

/** Waits for a click, so that a mail scanner which opens the link verifies nothing. */
export function verifyEmailPage(place) {
  return landing(place, (token, finish) => {
    async function verify() {
      await prove("auth/verify-email/confirm", { token }).catch(explain);
      finish("Email verified", "Thank you. You can close this page.");
    }

    return step("Verify your email", "Confirm that this address is yours.", form([], "Verify", verify));
  });
}

export function passwordResetPage(place) {
  return landing(place, (token, finish) => {
    async function reset({ password }) {
      await prove("auth/password-reset/confirm", { token, new_password: password }).catch(explain);
      forgetSession();
      finish("Password changed", "You are signed out everywhere. Sign in with the new password.");
    }

    const fields = passwordField("New password", "new-password");
    return step("Choose a new password", "This signs you out everywhere.", form(fields, "Change password", reset));
  });
}

/** Signs in at once, unless that would replace a session: someone else may have sent the link. */
export function magicLinkPage(place) {
  return landing(place, (token) => {
    const enter = form([], "Sign in", () => signIn({ token }, link("")).catch(explain));
    if (session()) {
      return step("Sign in with this link?", "That replaces the session that you have now.", enter);
    }
    queueMicrotask(() => enter.requestSubmit());
    return step("Sign in with this link", "A link works once, and for a short time.", enter);
  });
}

/** The API speaks of a token, but what the reader has is a link. */
function explain(failure) {
  throw failure.status === 401 ? new Error("This link has expired or was already used. Ask for a new one.") : failure;
}

function landing({ params, remember }, start) {
  const token = params.get("token");
  const card = h("div", { class: "panel" });
  // Keeps the token out of the address bar and of bookmarks.
  remember({});

  function finish(title, text) {
    fill(card, step(title, text));
    card.querySelector("h1").focus();
  }

  const incomplete = step("This link is incomplete", "Open the whole link again, or ask for a new one.");
  fill(card, token ? start(token, finish) : incomplete);
  return gate(card, h("a", { href: link("") }, "Go to the console"));
}
