import { getExactly, LONG_TIMEOUT_MS, send } from "../app/api.js";
import { link } from "../app/location.js";
import { canEdit, isAdmin } from "../app/session.js";
import { sentenceOf } from "../import/words.js";
import { button } from "../ui/controls.js";
import { confirmFirst } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { counted, whole } from "../ui/format.js";
import { badge, panel } from "../ui/layout.js";
import { plainWords } from "../ui/refusals.js";
import { region } from "../ui/states.js";
import { toast } from "../ui/toast.js";

const SHOWN_ITEMS = 12;
/** Their ids go into an address. */
const LINKED_ITEMS = 50;

const HEADINGS = {
  not_a_product: "Not products",
  missing_title: "Items without a title",
  missing_image: "Items without an image",
  missing_price: "Items without a price",
  unknown_items: "Events on unknown items",
  silent_source: "A source has gone silent",
  bot_user: "A user who may be a bot",
  empty_scenario: "An empty list",
  idle_pin: "A pin does nothing",
  idle_quota: "A quota does nothing",
  idle_boost: "A boost does nothing",
};

/** Runs once when the page opens, and again after each fix: it is too much work to repeat every few seconds. */
export function checkupPanel() {
  const done = h("div", { class: "mended" });
  const list = region(async () => report(await getExactly("checkup"), mend), 1);

  async function mend({ request, undo }) {
    // A refusal, such as for a scenario that was edited meanwhile, also means that the findings are out of date.
    await perform(request).finally(list.reload);
    const row = h("p", { role: "status" }, badge("Done", "good"), h("span", {}, request.label));
    const takeBack = async () => {
      await perform(undo).finally(list.reload);
      row.remove();
      toast(`Done: ${undo.label}.`, "good");
    };
    done.prepend(fill(row, [...row.childNodes], undo && button("Undo", takeBack, { symbol: "history" })));
  }

  const element = panel("Checkup", button("Check again", list.reload, { symbol: "refresh" }), done, list.element);
  element.classList.add("checkup");
  return element;
}

async function perform({ method, path, body }) {
  const answer = await send(method, path.slice(1), { body, timeout: LONG_TIMEOUT_MS });
  // A fetch of a feed answers with its run, also if that failed.
  if (answer?.status === "failed") {
    throw new Error(sentenceOf(answer.detail));
  }
}

function report({ findings, notes, complete }, mend) {
  const verdict = complete
    ? [badge("All clear", "good"), "Nothing in your lists or data needs mending."]
    : [badge("Incomplete", "warn"), "Nothing was found, but not all was checked."];
  return [
    findings.length === 0 && h("p", { class: "verdict" }, verdict),
    findings.map((finding) => findingRow(finding, mend)),
    notes.map((note) => h("p", { class: "muted aside" }, note)),
  ];
}

function findingRow(finding, mend) {
  const { code, detail, fix } = finding;
  const ask = () => {
    const question = h(
      "p",
      {},
      plainWords(fix.text),
      fix.undo && " You can undo this.",
      itemNames(finding, finding.items.length),
    );
    const tone = fix.undo || finding.connection ? "primary" : "danger";
    confirmFirst(`${fix.request.label}?`, question, fix.request.label, () => mend(fix), tone);
  };
  // The server gives an editor only findings whose fix they may call.
  const mender = fix.request && canEdit() && button(fix.request.label, ask, { tone: "primary" });
  return h(
    "article",
    { class: "finding", "data-code": code },
    h(
      "div",
      {},
      h("h3", {}, HEADINGS[code] ?? "A finding"),
      h("p", {}, plainWords(detail)),
      itemNames(finding, SHOWN_ITEMS),
      h("p", { class: "muted" }, plainWords(fix.text)),
    ),
    h("div", { class: "row" }, placeOf(finding), mender),
  );
}

function itemNames({ items, item_ids: ids }, most) {
  const shown = items.slice(0, most);
  const name = ({ item_id: id, title }) => h("span", { class: "name", title: id }, title?.trim() || id);
  const more = ids.length - shown.length;
  return (
    shown.length > 0 &&
    h(
      "span",
      { class: "finding-items", role: "group", "aria-label": counted(ids.length, "item") },
      shown.map(name),
      more > 0 && h("span", { class: "muted" }, `and ${whole(more)} more`),
    )
  );
}

/** Where to look closer, or to mend it by hand. */
function placeOf({ code, scenario, connection, user_id: user, item_ids: ids }) {
  const to = (label, page, values) => h("a", { class: "button", href: link(page, values) }, label);
  if (scenario) {
    return to("See the scenario", "scenarios", { name: scenario });
  }
  if (connection) {
    return to("See the connection", "connections", { name: connection });
  }
  if (user) {
    return to("See the user", "customers", { user });
  }
  if (ids.length === 0) {
    return isAdmin() && code === "silent_source" && to("See the keys", "keys");
  }
  const filter = JSON.stringify({ item_id__in: ids.slice(0, LINKED_ITEMS) });
  return to(ids.length > LINKED_ITEMS ? `See ${LINKED_ITEMS} of them` : "See the items", "items", { filter });
}
