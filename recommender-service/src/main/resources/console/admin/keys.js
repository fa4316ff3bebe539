import { get, patch, path, post, remove } from "../app/api.js";
import { loadCatalogue } from "../app/catalogue.js";
import { changeMerger, changesTo } from "../app/changes.js";
import { same } from "../app/numbers.js";
import { filterBuilder } from "../filter/builder.js";
import { describeFilter } from "../filter/conditions.js";
import { pageSnippet } from "../scenarios/snippet.js";
import { needsItem } from "../scenarios/words.js";
import { button, checkbox, field, iconButton, segments, select } from "../ui/controls.js";
import { copyable } from "../ui/copyable.js";
import { confirmFirst, openDialog } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { form } from "../ui/form.js";
import { chips, group } from "../ui/inputs.js";
import { badges, notice, pageHeader, timeAgo } from "../ui/layout.js";
import { emptyState, region } from "../ui/states.js";
import { pagedTable } from "../ui/table.js";
import { toast } from "../ui/toast.js";

const KINDS = [
  ["browser", "In a web page"],
  ["server", "On a server"],
];
const SERVER_SCOPES = {
  recommend: "Read lists for any user",
  events: "Send events",
  catalog: "Read and change items",
  reports: "Read results and experiments",
  metrics: "Read metrics, as Prometheus does",
  privacy: "Export and erase a customer",
};
const ITEM_SCOPES = ["browser", "recommend", "catalog"];
const MOST_KEYS = 1000;
const NO_SITE = {
  title: "This key has no site",
  text: "Browsers will refuse it on your shop's pages until you add the shop's address. Only Kindred's own pages, and apps, can use it.",
  verb: "Go on without a site",
};
const NO_FILTER = {
  title: "Open this key to all items?",
  text: "Whoever has the key will get every item, and no longer only those that met its conditions.",
  verb: "Open to all items",
};

const itemsInWords = (filter) => (filter ? `Only items where ${describeFilter(filter)}` : "All items");
const time = (at) => (at ? timeAgo(at) : "never");

export function keysPage() {
  function askToRevoke(key) {
    const consequence = `Whatever uses ${key.name} stops working at once. This cannot be undone.`;
    confirmFirst("Revoke this key?", consequence, "Revoke key", async () => {
      await remove(path`keys/${key.key_id}`);
      toast(`Revoked ${key.name}.`, "good");
      await list.reload();
    });
  }

  const columns = [
    { title: "Key", cell: keyLabel },
    { title: "Scopes", cell: ({ scopes }) => badges(scopes, "accent") },
    {
      title: "Sites",
      style: "wide",
      cell: ({ origins }) => origins.map((origin) => h("small", { class: "clip" }, origin)),
    },
    { title: "Created", style: "wide", cell: (key) => time(key.created_at) },
    { title: "Last used", style: "wide", cell: (key) => time(key.last_used_at) },
    {
      title: "Edit",
      style: "tight",
      cell: (key) => iconButton("edit", `Edit ${key.name}`, () => editKey(key, list.reload)),
    },
    {
      title: "Revoke",
      style: "tight",
      cell: (key) => iconButton("trash", `Revoke ${key.name}`, () => askToRevoke(key)),
    },
  ];
  const list = region(async () => {
    const page = await get("keys");
    return page.items.length > 0
      ? pagedTable(columns, page, "keys")
      : emptyState("key", "No keys yet", "A page needs one to show a list, and a server to send events.");
  });
  const create = button("New key", () => createKey(list.reload), { symbol: "plus", tone: "primary" });
  return [
    pageHeader("Keys", "What your pages and servers use to reach Kindred.", create),
    h("div", { class: "panel flush" }, list.element),
  ];
}

function keyLabel(key) {
  const items = key.filter && h("small", {}, itemsInWords(key.filter));
  const used = h("small", { class: "phone" }, "Last used: ", time(key.last_used_at));
  const hint = h("code", { class: "muted" }, key.hint);
  return h("div", { class: "titled" }, h("strong", {}, key.name), hint, items, used);
}

/** A form whose action waits until the reader has agreed to each of the `warnings` that apply. */
function warnedForm(fields, verb, warnings, action) {
  const agreed = new Set();
  const element = form(fields, verb, async (values) => {
    const warning = warnings().find((each) => each && !agreed.has(each));
    if (!warning) {
      await action(values);
      return;
    }
    const goOn = () => {
      agreed.add(warning);
      // Once the question has closed, so that a refusal can take the focus.
      setTimeout(() => element.requestSubmit());
    };
    confirmFirst(warning.title, warning.text, warning.verb, goOn, "primary");
  });
  return element;
}

function createKey(onChange) {
  let origins = [];
  let filter;
  let inBrowser = true;
  const rights = h("div", { class: "stack" });

  function draw(kind) {
    inBrowser = kind === "browser";
    fill(
      rights,
      inBrowser
        ? browserFields(origins, (texts) => {
            origins = texts;
          })
        : serverFields(),
    );
  }

  async function create({ name, ...checked }) {
    const scopes = [...(inBrowser ? ["browser"] : []), ...Object.keys(SERVER_SCOPES).filter((scope) => checked[scope])];
    const made = await post("keys", { name, scopes, origins: inBrowser ? origins : undefined, filter });
    dialog.close();
    onChange();
    await showOnce(made.key, inBrowser);
  }

  draw("browser");
  const fields = [
    nameField(),
    group("Where it is used", null, h("div", {}, segments("Where it is used", KINDS, "browser", draw))),
    rights,
    itemsField(undefined, (next) => {
      filter = next;
    }),
  ];
  const warnings = () => [inBrowser && origins.length === 0 && NO_SITE];
  const dialog = openDialog("New key", warnedForm(fields, "Create key", warnings, create), "broad");
}

/** Only what was changed is sent, and sites are added to and removed from those that the key has by then. */
function editKey(key, onChange) {
  let { origins, filter } = key;
  let replaced = key.filter;
  const merge = changeMerger(key);
  const inBrowser = key.scopes.includes("browser");

  async function patchOf(name) {
    const now = (await get("keys", { limit: MOST_KEYS })).items.find((each) => each.key_id === key.key_id) ?? key;
    const changes = merge(changesTo(key, { name, origins }), now);
    if (same(filter, key.filter)) {
      return changes;
    }
    requireSeen(now.filter);
    return { ...changes, filter: filter ?? null };
  }

  function requireSeen(theirs) {
    if (!same(theirs, replaced) && !same(theirs, filter)) {
      replaced = theirs;
      throw new Error(`Someone else has changed this key to: ${itemsInWords(theirs)}. Save again to replace that.`);
    }
  }

  async function save({ name }) {
    const changes = await patchOf(name);
    if (Object.keys(changes).length > 0) {
      toast(`Saved ${(await patch(path`keys/${key.key_id}`, changes)).name}.`, "good");
    }
    dialog.close();
    await onChange();
  }

  const fields = [
    nameField(key.name),
    (inBrowser || key.origins.length > 0) &&
      sitesField(key.origins, (texts) => {
        origins = texts;
      }),
    mayBeFiltered(key.scopes) &&
      itemsField(key.filter ?? undefined, (next) => {
        filter = next;
      }),
    h("p", { class: "muted" }, "The key stays the same, and a change takes effect at once."),
  ];
  const warnings = () => [
    inBrowser && origins.length === 0 && key.origins.length > 0 && NO_SITE,
    key.filter && !filter && NO_FILTER,
  ];
  const dialog = openDialog("Edit key", warnedForm(fields, "Save key", warnings, save), "broad");
}

function mayBeFiltered(scopes) {
  const others = scopes.filter((scope) => scope !== "events");
  return others.length > 0 && others.every((scope) => ITEM_SCOPES.includes(scope));
}

function itemsField(filter, onChange) {
  const builder = region(async () => filterBuilder(filter, onChange, await loadCatalogue()));
  const hint = "With a condition, the key and its visitors get only the items that meet it, such as one shop's.";
  return group("Items", "filter", builder.element, hint);
}

function nameField(value) {
  return field(
    "Name",
    h("input", { name: "name", required: true, autocomplete: "off", placeholder: "Storefront", value }),
  );
}

function sitesField(origins, onChange) {
  const sites = chips("Sites", origins, onChange, { placeholder: "https://shop.example" });
  return group("Sites", "origins", sites, "The addresses of the sites that may use it, without a path.");
}

function browserFields(origins, onChange) {
  const risk =
    "Anyone can read this key in your page, and could then make up revenue. A server's key is safer for that.";
  return [
    sitesField(origins, onChange),
    group("Purchases", "scopes", checkbox("Visitors may report purchases", { name: "events" }), risk),
  ];
}

function serverFields() {
  const boxes = Object.entries(SERVER_SCOPES).map(([name, label]) =>
    checkbox(label, { name, checked: name === "events" }),
  );
  return group(
    "It may",
    "scopes",
    boxes,
    "Keep this key secret. For Segment or RudderStack, it only needs to send events.",
  );
}

/** The key is shown before anything else is asked of the server, as it cannot be had again. */
async function showOnce(key, inBrowser) {
  const snippet = h("div", { class: "stack" });
  const warning = notice("warn", "Copy the key now. It is shown only this once.");
  const done = h(
    "footer",
    {},
    button("Done", () => dialog.close(), { tone: "primary" }),
  );
  const dialog = openDialog(
    "Your new key",
    [warning, copyable(key, "the key"), inBrowser && snippet, done],
    "broad firm",
  );
  if (inBrowser) {
    const { items } = await get("scenarios").catch(() => ({ items: [] }));
    const lines = h("div", {});
    const show = (scenario = { name: "SCENARIO" }) => fill(lines, pageSnippet(scenario, key));
    const first = items.find((scenario) => !needsItem(scenario)) ?? items[0];
    const choices = items.map(({ name }) => [name, name]);
    const picker =
      items.length > 1 &&
      select("Scenario", choices, first.name, (name) => show(items.find((each) => each.name === name)));
    show(first);
    fill(snippet, h("header", {}, h("h3", {}, "Paste this into your page"), picker), lines);
  }
}
