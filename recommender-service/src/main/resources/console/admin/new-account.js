import { get, post } from "../app/api.js";
import { openDialog } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { emailField, form, passwordField } from "../ui/form.js";
import { sentence } from "../ui/format.js";
import { toast } from "../ui/toast.js";
import { handOutLink } from "./passwords.js";
import { explainedChoice, rolePicker } from "./role-picker.js";

/** Every choice leaves the new account with a way to sign in. */
function waysIn({ mail, providers }) {
  return [
    { name: "link", label: "Give them a link", text: "You pass it on, and they choose a password." },
    mail && { name: "mail", label: "Mail them a link", text: "They choose a password." },
    { name: "password", label: "Set a password now", text: "You tell it to them. They can change it." },
    providers.length > 0 && {
      name: "provider",
      label: `Through ${providers.map(sentence).join(" or ")}`,
      text: "It must vouch for the same email, which Kindred marks as verified.",
    },
  ].filter(Boolean);
}

export async function createAccount(onChange) {
  const ways = waysIn(await get("auth/methods"));
  const roles = rolePicker(["viewer"]);
  const secret = h("div", {});
  const onchange = ({ target }) =>
    fill(secret, target.value === "password" && passwordField("Password", "new-password"));

  async function create({ email, password, way }) {
    const names = [roles.role().name, ...roles.own()].filter(Boolean);
    const account = await post("auth/accounts", { email, password, roles: names, verified: way === "provider" });
    dialog.close();
    toast(`Created ${account.email}.`, "good");
    onChange();
    if (way === "link") {
      handOutLink(account);
    } else if (way === "mail") {
      await mailLink(account);
    }
  }

  const fields = [
    emailField(),
    roles.fields,
    explainedChoice("How they sign in", "way", ways, "link", { onchange }),
    secret,
  ];
  const dialog = openDialog("New account", form(fields, "Create account", create));
}

async function mailLink(account) {
  try {
    await post("auth/password-reset", { email: account.email });
    toast(`A mail is on its way to ${account.email}.`);
  } catch {
    toast("The mail may not have been sent. Pass on this link instead.", "bad");
    handOutLink(account);
  }
}
