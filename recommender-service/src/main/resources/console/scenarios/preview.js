import { send } from "../app/api.js";
import { cardAttributes } from "../app/catalogue.js";
import { same } from "../app/numbers.js";
import { foundText, queryBox } from "../search/trial.js";
import { afterPause, button } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { minute, reasonOf, titleOf } from "../ui/format.js";
import { timeInput } from "../ui/inputs.js";
import { cover, priceOf } from "../ui/item.js";
import { badge, notice, panel } from "../ui/layout.js";
import { clearRefusals, placeRefusals } from "../ui/refusals.js";
import { emptyState, region } from "../ui/states.js";
import { audienceControls, audienceQuery } from "./audience.js";
import { DEFAULT_LIMIT, itemName, ruleText } from "./words.js";

const MOST_SHOWN = 50;

/**
 * The list of the settings as they are being edited, beside that of the settings `before`, if there are any. It asks
 * only for previews, which store and count nothing.
 *
 * @param form where the settings are edited, and their refusals are placed
 * @param titles of the two lists
 */
export function previewPanel({ before, settings, form, titles }) {
  let after = settings;
  const controls = audienceControls(() => lists.reload());
  const clock = clockControls(() => reload());
  let q = "";
  const words = h(
    "div",
    {},
    queryBox("Words to search for", q, (text) => {
      q = text;
      lists.reload();
    }),
  );

  async function draw() {
    const edited = after;
    words.hidden = ![before, edited].some((each) => each?.source === "search");
    const asked = { q, at: clock.prepare([before, edited]) };
    await controls.prepare([before, edited].filter(Boolean));
    const unchanged = same(before, edited);
    const [old, now] = await Promise.all([
      before && listOf(before, asked),
      !unchanged && !form.querySelector(':is(input, select):invalid:not([name="name"])') && listOf(edited, asked),
    ]);
    const refused = now.failure?.status === 400 && edited === after;
    const homeless = refused ? placeRefusals(form, now.failure) : null;
    if (edited === after && !refused) {
      clearRefusals(form);
    }
    if (unchanged) {
      return column(titles[0], entries(old, before));
    }
    const shown = now
      ? entries({ ...now, homeless }, edited, old?.items)
      : emptyState("edit", "Finish the rule", "A field is still empty, or its value cannot be used.");
    return h("div", { class: "versus" }, before && column(titles[0], entries(old, before)), column(titles[1], shown));
  }

  const lists = region(draw, 6);
  const reload = afterPause(() => element.isConnected && lists.reload());
  const element = panel(
    "Preview",
    h("small", {}, "Nothing is stored or counted"),
    words,
    controls.element,
    clock.element,
    lists.element,
  );
  element.classList.add("preview");

  function show(next) {
    after = next;
    reload();
  }

  // On a narrow screen, the preview comes after all the fields.
  const jump = button("Preview", () => element.scrollIntoView(), { symbol: "eye", tone: "quiet to-preview" });
  return { element, show, jump };
}

/** The time at which the boosts' dates are read. It is offered only while some boost has a date. */
function clockControls(onChange) {
  const chooser = h("label", { class: "inline" });
  const shortcuts = h("span", { class: "contents" });
  const caveat = h("small", {}, "Only the boosts follow this time. Items, prices and the user are as they are now.");
  const element = h("div", { class: "row clock", hidden: true }, chooser, shortcuts, caveat);
  let at;

  function set(time) {
    at = time;
    onChange();
  }

  const drawChooser = () => fill(chooser, "Preview at", timeInput({}, at, set));

  function jump(time) {
    set(time);
    drawChooser().querySelector("input").focus();
  }

  function prepare(scenarios) {
    const boosts = scenarios.flatMap((each) => each?.boosts ?? []);
    const starts = new Set(boosts.map(({ from }) => from).filter((from) => new Date(from) > Date.now() && from !== at));
    const shortcut = (label, time) => button(label, () => jump(time), { tone: "quiet" });
    fill(
      shortcuts,
      at && shortcut("Now"),
      [...starts].sort().map((from) => shortcut(minute(from), from)),
    );
    element.hidden = !boosts.some(({ from, until }) => from || until);
    caveat.hidden = !at;
    return !element.hidden && at;
  }

  drawChooser();
  return { element, prepare };
}

async function listOf(settings, { q, at }) {
  const query = {
    ...audienceQuery(settings),
    q: settings.source === "search" && q,
    at,
    limit: settings.limit > MOST_SHOWN && MOST_SHOWN,
    attributes: cardAttributes(),
  };
  return await send("POST", "scenarios/preview", { query, body: settings }).catch((failure) => ({ failure }));
}

const column = (title, content) => h("section", { class: "listed", "aria-label": title }, h("h3", {}, title), content);

function entries({ items, total, corrected, failure, homeless }, settings, earlier) {
  if (failure) {
    const reasons = homeless ?? [failure.message];
    return reasons.length > 0
      ? notice(
          "warn",
          reasons.map((reason) => h("p", { class: "sentence" }, reason)),
        )
      : emptyState("alert", "This cannot work yet", "The cause stands at its field.");
  }
  const searches = settings.source === "search";
  if (items.length === 0 && searches) {
    return emptyState("search", "Nothing is found", "No item that may appear matches.");
  }
  if (items.length === 0) {
    const why =
      settings.fill === false
        ? "No item that may appear has real support, so a page shows no row here."
        : "No item may appear for this user.";
    return emptyState("search", "The list is empty", why);
  }
  const wanted = settings.limit ?? DEFAULT_LIMIT;
  const short = items.length < Math.min(wanted, MOST_SHOWN) && `Only ${items.length} of ${wanted} places are filled.`;
  const end = searches
    ? `${foundText({ total, corrected })}.`
    : short || (wanted > MOST_SHOWN && `The first ${MOST_SHOWN} of ${wanted}.`);
  return [
    h(
      "ol",
      {},
      items.map((item, index) => entry(item, index, settings, earlier)),
    ),
    end && h("p", { class: "hint" }, end),
    absentPins(settings, items, Math.min(wanted, MOST_SHOWN)),
  ];
}

/** A pin that works for others may be out here: this user has seen the item, say, or it is the page's own. */
function absentPins({ pins = [] }, items, places) {
  const absent = pins.filter((pin) => pin.position <= places && !items.some((item) => item.item_id === pin.item_id));
  const names = absent.map((pin) => itemName(pin.item_id)).join(", ");
  return names !== "" && h("p", { class: "hint" }, `Pinned, but may not appear in this list: ${names}.`);
}

function entry(item, index, settings, earlier) {
  const rules = (item.rules ?? []).map((rule) => h("small", { class: "moved" }, ruleText(rule, settings)));
  const line = h("div", { class: "row" }, h("small", {}, priceOf(item)), earlier && movement(item, index, earlier));
  const why = h("small", { class: "why" }, reasonOf(item));
  const text = h("div", {}, h("strong", { class: "clamp" }, titleOf(item)), line, why, rules);
  return h("li", {}, h("span", { class: "score" }, index + 1), cover(item), text);
}

function movement(item, index, earlier) {
  const was = earlier.findIndex((other) => other.item_id === item.item_id);
  if (was < 0) {
    return badge("Comes in", "accent");
  }
  return was !== index && badge(`${was > index ? "Up" : "Down"} ${Math.abs(was - index)}`, was > index ? "good" : "");
}
