import { get } from "../app/api.js";
import { changeMerger, changesTo } from "../app/changes.js";
import { same } from "../app/numbers.js";
import { fileChoices } from "../import/choices.js";
import { allOptionFields, optionSwitch, scopeSwitches } from "../import/options.js";
import { checkbox, field, including, options, segments } from "../ui/controls.js";
import { openDialog } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { form, pageForm } from "../ui/form.js";
import { age } from "../ui/format.js";
import { group, nameInput } from "../ui/inputs.js";
import { region } from "../ui/states.js";
import { toast } from "../ui/toast.js";
import { changeConnection, createConnection } from "./store.js";

const INTERVALS = ["5m", "15m", "1h", "6h", "1d"];
const CONTENTS = [
  ["items", "Items"],
  ["feedback", "Orders or other feedback"],
];
const VERBATIM = { autocomplete: "off", autocapitalize: "none", spellcheck: "false" };

export const everyText = (every) => `Every ${age(every).replace(/^1 /, "")}`;

/** A new feed is saved paused, so that its page can preview it before anything is imported. */
export function newFeedForm() {
  const reading = h("div", { class: "stack" });
  let into;
  let fields;

  function hold(content) {
    into = content;
    fields = readingFields({ into, options: {} });
    fill(reading, fields.element);
  }

  function create({ name, url, every, username, password }) {
    const settings = { kind: "feed", url, every, into, options: fields.changes(), paused: true };
    return createConnection(name, { ...settings, ...credentials(username, password) });
  }

  hold("items");
  return pageForm(
    [
      addressField("", "Such as a Merchant feed, an RSS or Atom feed, or a CSV or JSON file."),
      h("div", { class: "pair even" }, field("Name", nameInput({ value: "feed" })), everyField("1h")),
      group("It holds", "into", h("div", {}, segments("It holds", CONTENTS, into, hold))),
      reading,
      signInFields(false),
    ],
    "Save and preview",
    create,
  );
}

/** `onSaved` is told whether the feed was paused for a preview, as it is when it may import something else. */
export function editFeed(feed, onSaved) {
  const reading = readingFields(feed);
  const inWords = ({ url, every }) => ({ address: url, interval: everyText(every) });
  const merge = changeMerger(inWords(feed));

  async function save({ url, every, username, password, forget }) {
    const changed = reading.changes();
    // An unreadable address must be sent again, even if it is just as it is shown.
    const moved = url.trim() !== feed.url || !feed.state.secret_readable;
    const needsPreview = moved || Object.keys(changed).length > 0;
    const changes = {
      ...(moved && { url }),
      ...(every !== feed.every && { every }),
      ...(forget ? { username: "" } : credentials(username, password)),
      ...(needsPreview && { paused: true }),
      options: changed,
    };
    const typed = changesTo(inWords(feed), inWords({ url: url.trim(), every }));
    await changeConnection(feed, changes, (stored) => merge(typed, inWords(stored)));
    dialog.close();
    toast(`Saved ${feed.name}.`, "good");
    await onSaved(needsPreview || feed.paused);
  }

  const masked =
    feed.url.includes("***") && "*** stands for what may be secret. To change the address, enter all of it.";
  const pauses = "With another address or way of reading, the feed pauses until you have seen its preview.";
  const fields = [
    addressField(feed.url, masked),
    everyField(feed.every),
    reading.element,
    signInFields(feed.basic_auth),
    h("p", { class: "hint" }, pauses),
  ];
  const dialog = openDialog("Edit the feed", form(fields, "Save", save), "broad firm");
}

/** What is left empty is left out, and so stays as it is stored. */
const credentials = (username, password) => ({ username: username || undefined, password: password || undefined });

function addressField(value, hint) {
  const input = { name: "url", inputmode: "url", required: true, placeholder: "https://shop.example/feed.xml", value };
  return field("Address", h("input", { ...input, ...VERBATIM }), hint);
}

function everyField(every) {
  const usual = INTERVALS.map((interval) => [interval, everyText(interval)]);
  return field("Fetch it", h("select", { name: "every" }, options(including(usual, every, everyText(every)), every)));
}

function signInFields(stored) {
  const placeholder = stored && "Stays as it is";
  const password = { type: "password", name: "password", autocomplete: "new-password", placeholder };
  return h(
    "details",
    { open: stored },
    h("summary", {}, "User name and password"),
    h(
      "div",
      { class: "options" },
      field("User name", h("input", { name: "username", placeholder, ...VERBATIM })),
      field("Password", h("input", password)),
    ),
    stored && [
      h("p", { class: "hint" }, "They are never shown. For an address on another server, enter them again."),
      checkbox("The feed needs them no more", { name: "forget" }),
    ],
  );
}

/** The importer's options. `changes` gives those that were changed here, with null for one that was taken away. */
function readingFields({ into, options: stored }) {
  const choices = fileChoices(() => {}, stored);
  const before = choices.query();
  const given = (value) => (value?.length > 0 ? value : null);

  function changes() {
    const now = Object.entries(choices.query()).map(([option, value]) => [option, given(value)]);
    return Object.fromEntries(now.filter(([option, value]) => !same(value, given(before[option]))));
  }

  const more = region(async () => {
    const types = into === "feedback" ? (await get("event-types")).items.map((type) => type.name) : [];
    return h("div", { class: "options" }, allOptionFields({ kind: into, choices, types }));
  }, 1);
  const skips = optionSwitch(
    choices,
    { option: "on_error", value: "skip" },
    "Skip bad rows",
    "Otherwise, a feed with a bad row changes nothing.",
  );
  const element = [
    h("div", { class: "switches" }, into === "items" && scopeSwitches(choices, "feed"), skips),
    h("details", {}, h("summary", {}, "More ways to read it"), more.element),
  ];
  return { element, changes };
}
