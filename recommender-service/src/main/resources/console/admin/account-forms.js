import { patch, path, post, remove } from "../app/api.js";
import { link } from "../app/location.js";
import { session } from "../app/session.js";
import { button, checkbox, field } from "../ui/controls.js";
import { confirmFirst, openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { emailField, form, passwordField } from "../ui/form.js";
import { notice } from "../ui/layout.js";
import { toast } from "../ui/toast.js";

export const nameOf = (account) => account.email ?? account.user_id;

export function createAccount(onChange) {
  async function create({ email, password, roles }) {
    await post("auth/accounts", { email, password: password || undefined, roles: roleList(roles) });
    dialog.close();
    toast(`Created ${email}.`, "good");
    onChange();
  }

  const fields = [emailField(), passwordField("Password (optional)", "new-password", false), rolesField([])];
  const dialog = openDialog("New account", form(fields, "Create account", create));
}

export function editAccount(account, onChange) {
  const route = path`auth/accounts/${account.user_id}`;

  function finish(text) {
    dialog.close();
    toast(text, "good");
    onChange();
  }

  async function save({ active, verified, roles }) {
    await patch(route, { active: Boolean(active), verified: Boolean(verified), roles: roleList(roles) });
    finish(`Saved ${nameOf(account)}.`);
  }

  function askToDelete() {
    const consequence = `${nameOf(account)} will be signed out and cannot sign in again. Their feedback stays.`;
    confirmFirst("Delete this account?", consequence, "Delete account", async () => {
      await remove(route);
      finish(`Deleted ${nameOf(account)}.`);
    });
  }

  const fields = [
    account.user_id === session().user_id && notice("warn", "This is your own account: you can lock yourself out."),
    rolesField(account.roles),
    checkbox("Active: may sign in", { name: "active", checked: account.active }),
    checkbox("The email is verified", { name: "verified", checked: account.verified }),
  ];
  const more = h(
    "footer",
    {},
    h("a", { class: "button", href: link("audit", { user_id: account.user_id }) }, "Audit log"),
    h("a", { class: "button", href: link("try", { user: account.user_id }) }, "Try as user"),
    button("Delete", askToDelete, { symbol: "trash" }),
  );
  const dialog = openDialog(nameOf(account), [form(fields, "Save", save), more]);
}

function rolesField(roles) {
  const input = h("input", { name: "roles", value: roles.join(", "), autocapitalize: "none" });
  return field("Roles", input, "Comma-separated. An admin may do everything, for any user.");
}

function roleList(text) {
  return text.split(/[\s,]+/).filter(Boolean);
}
