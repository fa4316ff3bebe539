import { get, patch, path, remove } from "../app/api.js";
import { link } from "../app/location.js";
import { isBuiltIn, roleOf } from "../app/roles.js";
import { isAdmin, refreshSession, session } from "../app/session.js";
import { changeOwnPassword } from "../auth/own-password.js";
import { button, checkbox } from "../ui/controls.js";
import { confirmFirst, openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { form } from "../ui/form.js";
import { group } from "../ui/inputs.js";
import { notice } from "../ui/layout.js";
import { toast } from "../ui/toast.js";
import { handOutLink, setPassword } from "./passwords.js";
import { ownRoles, rolePicker } from "./role-picker.js";

const ONLY_ADMINISTRATOR = "You are the only administrator. To step down, first make someone else one.";

export const nameOf = (account) => account.email ?? account.user_id;
const routeOf = (account) => path`auth/accounts/${account.user_id}`;
const isOwn = (account) => account.user_id === session().user_id;
const without = (names, others) => names.filter((name) => !others.includes(name));

/** Reads the account anew, as the list may be hours old. */
export async function editAccount(listed, onChange) {
  const [account, isLast] = await Promise.all([get(routeOf(listed)), isLastAdministrator(listed)]).catch((failure) => {
    onChange();
    throw failure.status === 404 ? new Error(`Someone else has deleted ${nameOf(listed)}.`) : failure;
  });
  const { fields, changes } = accountFields(account, isLast);

  async function finish(text) {
    dialog.close();
    toast(text, "good");
    if (isOwn(account)) {
      await refreshSession();
    }
    if (isAdmin()) {
      onChange();
    }
  }

  async function save() {
    const edit = await changes();
    const send = async () => {
      const saved = await patch(routeOf(account), edit);
      await finish(`Saved ${nameOf(saved)}${saved.active ? "" : ", who is deactivated"}.`);
    };
    if (Object.keys(edit).length === 0) {
      dialog.close();
    } else if (isOwn(account) && (edit.active === false || edit.remove_roles?.includes("admin"))) {
      confirmFirst("Give up your own access?", "Only another administrator can give it back.", "Give it up", send);
    } else {
      await send();
    }
  }

  function askToDelete() {
    const who = isOwn(account) ? "This is your own account. You" : nameOf(account);
    const consequence = `${who} will be signed out and cannot sign in again. The account's feedback stays.`;
    confirmFirst("Delete this account?", consequence, "Delete account", async () => {
      await remove(routeOf(account));
      await finish(`Deleted ${nameOf(account)}.`);
    });
  }

  const more = h(
    "footer",
    {},
    h("a", { class: "button", href: link("audit", { user_id: account.user_id }) }, "Audit log"),
    h("a", { class: "button", href: link("try", { user: account.user_id }) }, "Try as user"),
    !isLast && button("Delete", askToDelete, { symbol: "trash" }),
  );
  const dialog = openDialog(nameOf(account), [form(fields, "Save", save), passwordGroup(account, onChange), more]);
  dialog.querySelector("[name=role]:checked").focus();
}

async function isLastAdministrator(account) {
  if (!isOwn(account)) {
    return false;
  }
  const { items } = await get("auth/accounts", { role: "admin", active: "true", limit: 2 });
  return items.length === 1 && isOwn(items[0]);
}

/** `changes` gives only what the user changed, so that whatever a colleague changed meanwhile stays. */
function accountFields(account, isLast) {
  const roles = rolePicker(account.roles, { fixed: isLast });
  const flags = {
    active: checkbox("Active: may sign in", { name: "active", checked: account.active, disabled: isLast }),
    verified: checkbox("The email is verified", { name: "verified", checked: account.verified }),
  };
  let knownRole = roleOf(account.roles);

  /** An account has one role that counts, so two choices of it cannot both stay. */
  async function replacedBy(role) {
    const { roles: names } = await get(routeOf(account));
    const stored = roleOf(names);
    if (stored !== knownRole && stored !== role) {
      knownRole = stored;
      throw new Error(
        `Someone else changed the role to ${stored.label} meanwhile. Save again to make it ${role.label}.`,
      );
    }
    return without(names.filter(isBuiltIn), [role.name]);
  }

  async function changes() {
    const role = roles.role();
    const added = without(roles.own(), account.roles);
    const removed = without(ownRoles(account.roles), roles.own());
    if (role !== roleOf(account.roles) || role !== knownRole) {
      removed.push(...(await replacedBy(role)));
      added.push(...[role.name].filter(Boolean));
    }
    const ticks = Object.entries(flags).map(([name, label]) => [name, label.control.checked]);
    return Object.fromEntries([
      ...ticks.filter(([name, ticked]) => ticked !== account[name]),
      ...Object.entries({ add_roles: added, remove_roles: removed }).filter(([, names]) => names.length > 0),
    ]);
  }

  return { fields: [isLast && notice("accent", ONLY_ADMINISTRATOR), roles.fields, Object.values(flags)], changes };
}

function passwordGroup(account, onChange) {
  if (!account.email) {
    return h("small", {}, "This account has no email, and signs in only through its provider.");
  }
  const buttons = isOwn(account)
    ? button("Change your password", changeOwnPassword)
    : [
        account.active && button("Make a link", () => handOutLink(account)),
        button("Set a password", () => setPassword(account, onChange)),
      ];
  const hint = !isOwn(account) && account.active && "With a link, they choose a new password themself.";
  return group("Password", null, h("div", { class: "row" }, buttons), hint);
}
