import { get, post, url } from "../app/api.js";
import { signIn } from "../app/session.js";
import { field } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { emailField, form, passwordField } from "../ui/form.js";
import { sentence } from "../ui/format.js";
import { notice } from "../ui/layout.js";
import { toast } from "../ui/toast.js";
import { gate, step } from "./gate.js";

/** A password, and whichever other ways the server offers. */
export function signInPage() {
  const card = h("div", { class: "panel" });
  const others = h("div", { class: "stack" });

  function show(content) {
    fill(card, content);
    (card.querySelector("input") ?? card.querySelector("h1")).focus();
  }

  const choice = (label, action) => h("button", { type: "button", class: "text-button", onclick: action }, label);
  const back = () => h("div", { class: "links" }, choice("Back to sign in", byPassword));

  function byPassword() {
    const fields = [emailField(), passwordField("Password", "current-password")];
    show(step("Sign in", "Welcome to the Kindred console.", form(fields, "Sign in", signIn), others));
  }

  function byMail(title, route, then) {
    const ask = async ({ email }) => then(email, await post(route, { email }));
    show(step(title, "Enter the address of your account.", form(emailField(), "Send the mail", ask), back()));
  }

  function askAround() {
    const text =
      "This server sends no mail. Under Accounts, an administrator can make you a link to choose a new password.";
    const command = h("code", {}, "kindred admin reset-password");
    const alone = h("p", { class: "hint" }, "If you are the only administrator, run ", command, " on the server.");
    show(step("Ask an administrator", text, alone, back()));
  }

  function awaitLink(_email, { detail }) {
    show(step("Check your mail", detail, back()));
  }

  function awaitCode(email, { detail }) {
    const input = h("input", { name: "code", inputmode: "numeric", autocomplete: "one-time-code", required: true });
    const enter = ({ code }) => signIn({ email, code: code.trim() });
    show(step("Enter the code", detail, form(field("Code", input), "Sign in", enter), back()));
  }

  function signUp(mail) {
    const fields = [emailField(), passwordField("Password", "new-password")];

    async function create(proof) {
      await post("auth/signup", proof);
      if (mail) {
        post("auth/verify-email", { email: proof.email }).then(
          () => toast("A link that verifies your address is on its way."),
          (failure) => toast(failure.message, "bad"),
        );
      }
      await signIn(proof);
    }

    show(
      step(
        "Create an account",
        "It shows you your own recommendations.",
        form(fields, "Create account", create),
        back(),
      ),
    );
  }

  function offer({ signup, mail, providers }) {
    const links = [
      mail && choice("Mail me a link", () => byMail("Sign in with a link", "auth/magic-link", awaitLink)),
      mail && choice("Mail me a code", () => byMail("Sign in with a code", "auth/otp", awaitCode)),
      choice(
        "Forgot password",
        mail ? () => byMail("Reset your password", "auth/password-reset", awaitLink) : askAround,
      ),
      signup && choice("Create an account", () => signUp(mail)),
    ];
    fill(others, providers.map(providerButton), h("div", { class: "links" }, links));
  }

  get("auth/methods").then(offer, (failure) => fill(others, notice("warn", failure.message)));
  byPassword();
  return gate(card, ["No administrator yet? Run ", h("code", {}, "kindred admin create"), "."]);
}

function providerButton(name) {
  return h(
    "a",
    { class: "button", href: url(`auth/oidc/${encodeURIComponent(name)}/sign-in`) },
    `Continue with ${sentence(name)}`,
  );
}
