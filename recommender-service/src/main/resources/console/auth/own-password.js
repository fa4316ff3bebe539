import { post } from "../app/api.js";
import { isAdmin, session, staySignedIn } from "../app/session.js";
import { field } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { form, passwordField } from "../ui/form.js";
import { toast } from "../ui/toast.js";

const TITLE = "Change your password";

function secretField(label, name, autocomplete) {
  return field(label, h("input", { type: "password", name, autocomplete, required: true }));
}

export function changeOwnPassword() {
  const { email, has_password: hasPassword } = session().account;
  if (!email || !(hasPassword || isAdmin())) {
    const text = email
      ? "Your account has no password. An administrator can give you a link to choose one."
      : "You sign in through a provider, which keeps your password. Change it there.";
    openDialog(TITLE, h("p", {}, text));
    return;
  }

  async function save({ current_password: old, password, again }) {
    if (password !== again) {
      throw new Error("The two new passwords differ.");
    }
    await staySignedIn(password, () =>
      hasPassword
        ? post("auth/password", { current_password: old, new_password: password })
        : post("auth/set-password", { email, password }),
    );
    dialog.close();
    toast("Changed your password.", "good");
  }

  const fields = [
    h("p", {}, "This signs you out everywhere else."),
    hasPassword && secretField("Current password", "current_password", "current-password"),
    passwordField("New password", "new-password"),
    secretField("New password, again", "again", "new-password"),
  ];
  const dialog = openDialog(TITLE, form(fields, "Change password", save));
}
