import { path, post } from "../app/api.js";
import { copyable } from "../ui/copyable.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { form, passwordField } from "../ui/form.js";
import { minute } from "../ui/format.js";
import { region } from "../ui/states.js";
import { toast } from "../ui/toast.js";

/** Shows a new link with which the account's owner chooses a password. */
export function handOutLink({ user_id: id, email }) {
  async function draw() {
    const link = await post(path`auth/accounts/${id}/password-link`);
    return h(
      "div",
      { class: "stack" },
      h("p", {}, `Give this link to ${email}, and to nobody else: whoever opens it chooses the account's password.`),
      copyable(new URL(link.url, location.href).href, "the link"),
      h("small", {}, `It works once, until ${minute(link.expires_at)}. Setting a password cancels it.`),
    );
  }

  openDialog("Link to choose a password", region(draw, 3).element, "firm");
}

export function setPassword({ email }, onChange) {
  async function save({ password }) {
    await post("auth/set-password", { email, password });
    dialog.close();
    toast(`Set the password of ${email}.`, "good");
    onChange();
  }

  const fields = [
    h("p", {}, `This replaces any password of ${email}, and signs them out everywhere. Tell them the new one.`),
    passwordField("New password", "new-password"),
  ];
  const dialog = openDialog("Set a password", form(fields, "Set password", save));
}
