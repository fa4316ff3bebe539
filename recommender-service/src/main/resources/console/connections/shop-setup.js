import { get, url } from "../app/api.js";
import { link } from "../app/location.js";
import { button, field } from "../ui/controls.js";
import { copyable } from "../ui/copyable.js";
import { openDialog } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { form, pageForm } from "../ui/form.js";
import { counted } from "../ui/format.js";
import { nameInput } from "../ui/inputs.js";
import { badges } from "../ui/layout.js";
import { refill } from "../ui/live.js";
import { region } from "../ui/states.js";
import { toast } from "../ui/toast.js";
import { webhookAddress } from "./address.js";
import { SHOPS } from "./shops.js";
import { changeConnection, createConnection, routeOf } from "./store.js";

const SECRET_BYTES = 24;

/** The secret that was just saved, on its way to the connection's page, where each webhook needs it pasted. */
let justSaved = null;

const ownAddress = (name) => url(`${routeOf(name)}/webhook`);
const step = (title, ...content) => h("li", {}, h("div", { class: "stack" }, h("h2", {}, title), content));

/** The steps before a shop's connection exists. Its own page has the rest. */
export function newShopSteps(kind) {
  const shop = SHOPS[kind];
  const address = h("div", { class: "stack" }, webhookAddress(ownAddress(kind), shop));
  const oninput = ({ target }) =>
    fill(address, target.validity.valid && webhookAddress(ownAddress(target.value), shop));
  const early = h(
    "details",
    {},
    h("summary", {}, `${shop.label} shows no secret yet?`),
    h("p", { class: "hint" }, `Create the first webhook, for the event Product creation, with this address.`),
    address,
  );

  async function create({ name, secret }) {
    await createConnection(name, { kind, secret });
    justSaved = { name, secret };
  }

  const name = field(
    "Name",
    nameInput({ value: kind, oninput }),
    "It becomes part of the address that the shop sends to.",
  );
  return h(
    "ol",
    { class: "panel narrow steps" },
    step(
      "Import your two exports",
      h("p", {}, `Webhooks bring only what changes from now on. ${shop.exports}`),
      imported(),
    ),
    step(
      "Name and secret",
      pageForm([name, secretField(shop), !shop.takesOurSecret && early], "Save and go on", create),
    ),
    step(
      `Add the webhooks in ${shop.label}`,
      h("p", { class: "muted" }, "The next page has the address and the list."),
    ),
  );
}

function imported() {
  const count = region(async () => {
    const page = await get("items", { limit: 1, fields: "item_id", count: true });
    return h("span", { class: "muted" }, `The catalogue has ${counted(page.count, "item")}.`);
  }, 1);
  return h("div", { class: "row" }, h("a", { class: "button", href: link("import") }, "Import a file"), count.element);
}

function secretField({ takesOurSecret, where }) {
  const verbatim = { autocomplete: "off", autocapitalize: "none", spellcheck: "false" };
  const input = h("input", { name: "secret", required: true, ...verbatim });
  if (!takesOurSecret) {
    return field("Secret", input, `${where} Copy the key after “Your webhooks will be signed with”.`);
  }

  function make() {
    const bytes = crypto.getRandomValues(new Uint8Array(SECRET_BYTES));
    input.value = [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  }

  return [
    field("Secret", input, "WooCommerce signs each delivery with it. You paste it there in the next step."),
    h("div", {}, button("Make a secret", make, { symbol: "key" })),
  ];
}

/** A shop's part of its page. `current` gives the connection as it was last read. */
export function shopParts(current, reload) {
  const { name, kind, state } = current();
  const shop = SHOPS[kind];
  const address = h("div", { class: "stack" });
  const secret = h("div", { class: "stack" }, secretAdvice(shop, justSaved?.name === name && justSaved.secret));
  justSaved = null;
  const guide = h(
    "details",
    { class: "panel guide", open: !state.last_run?.topic || state.last_run.status === "failed" },
    h("summary", {}, `Add the webhooks in ${shop.label}`),
    h(
      "div",
      { class: "stack" },
      h("p", {}, `${shop.where} ${shop.how}`),
      badges(Object.values(shop.topics), "accent"),
      address,
      secret,
    ),
  );

  function edit() {
    async function save(values) {
      await changeConnection(current(), values);
      dialog.close();
      toast(`Saved the secret of ${name}.`, "good");
      fill(secret, secretAdvice(shop, values.secret));
      guide.open = true;
      await reload();
    }

    const effect =
      "The stored secret is never shown. A new one replaces it, and deliveries that are signed with the old one are refused.";
    const fields = [h("p", {}, effect), secretField(shop)];
    const dialog = openDialog("Replace the secret", form(fields, "Replace secret", save));
  }

  return {
    content: guide,
    edit,
    update: () => refill(address, webhookAddress(current().webhook_url ?? ownAddress(name), shop)),
  };
}

function secretAdvice({ takesOurSecret }, secret) {
  const once = h("p", { class: "hint" }, "The secret is shown only until you leave this page.");
  const lost = h(
    "p",
    { class: "hint" },
    "The secret is not shown again. If you have lost it, make another under Edit.",
  );
  return takesOurSecret && (secret ? [copyable(secret.trim(), "the secret"), once] : lost);
}
