import { get, path } from "../app/api.js";
import { isAdmin, session } from "../app/session.js";
import { referencesIn } from "../filter/conditions.js";
import { pickItem } from "../items/picker.js";
import { pickUser } from "../try/user-picker.js";
import { afterPause, button, iconButton } from "../ui/controls.js";
import { fill, h } from "../ui/dom.js";
import { plain, titleOf } from "../ui/format.js";
import { chip, suggesting } from "../ui/inputs.js";
import { badge } from "../ui/layout.js";
import { needsItem, readsContext } from "./words.js";

const NEWCOMER = "a-new-visitor";
const USUAL_CONTEXT = ["country", "device", "interests", "language"];

/** Whom the previews are for. It lasts from one scenario to the next. */
const audience = { user: null, items: null, parameters: new Map(), context: new Set() };

/** These lists are a customer's history, which only administrators may see. */
const isClosed = ({ source }) => !isAdmin() && ["recent", "again"].includes(source);

/** Who asks for a preview of these settings, and from which page. */
export function audienceQuery(settings) {
  const wanted = parametersOf([settings]).map(({ $param: name }) => [`param.${name}`, audience.parameters.get(name)]);
  const context = [...audience.context].filter(({ name }) => name).map(({ name, value }) => [`context.${name}`, value]);
  return {
    user_id: isClosed(settings) ? session().user_id : audience.user,
    item_id: needsItem(settings) && audience.items.map((item) => item.item_id),
    ...Object.fromEntries([...wanted, ...context]),
  };
}

function parametersOf(scenarios) {
  const references = referencesIn(scenarios).filter((each) => each.$param);
  return [...new Map(references.map((each) => [each.$param, each])).values()];
}

/** The user and their context, and the page's items and the request's parameters, as far as the scenarios need them. */
export function audienceControls(onChange) {
  const people = h("div", { class: "row" });
  const stored = h("div", { class: "row stored" });
  const context = contextControls(onChange);
  const unread = h(
    "small",
    { hidden: true },
    "A context has no effect on this source, only on For you, Popular and Search.",
  );
  const items = h("div", { class: "row" });
  const parameters = h("div", { class: "row" });

  function change(values) {
    Object.assign(audience, values);
    onChange();
  }

  const userName = h("span", { class: "clip" });
  const chooseUser = () => pickUser((user) => change({ user }));
  fill(
    people,
    button([h("span", { class: "muted" }, "User"), userName], chooseUser, { symbol: "person", tone: "user-button" }),
    button("A new visitor", () => change({ user: NEWCOMER }), { tone: "quiet" }),
    context.adder,
  );

  let descriptions = 0;

  /** The lists do not wait for it, and are worth showing without it. */
  async function describeUser(scenarios) {
    descriptions += 1;
    const own = descriptions;
    const user = await get(path`users/${audience.user}`).catch(() => null);
    if (own === descriptions) {
      fill(stored, user && storedFacts(user.attributes, scenarios));
    }
  }

  async function prepare(scenarios) {
    audience.user ??= (isAdmin() && (await get("users", { limit: 1 })).items[0]?.user_id) || NEWCOMER;
    fill(userName, audience.user);
    if (isAdmin()) {
      describeUser(scenarios);
    } else {
      fill(stored, keptBack(scenarios));
    }
    unread.hidden = audience.context.size === 0 || readsContext(scenarios.at(-1));
    const wanted = scenarios.some(needsItem);
    audience.items ??= wanted ? (await get("popular", { limit: 1 })).items : null;
    const hadFocus = items.contains(document.activeElement);
    fill(items, wanted && itemChoices((chosen) => change({ items: chosen })));
    if (hadFocus) {
      items.querySelector("button")?.focus();
    }
    drawParameters(parameters, parametersOf(scenarios), onChange);
  }

  return { element: h("div", { class: "audience" }, people, stored, context.list, unread, items, parameters), prepare };
}

/** One item is the page's, and several are a cart. */
function itemChoices(onChange) {
  const { items } = audience;
  const others = (item) => items.filter((other) => other.item_id !== item.item_id);
  const add = button("Add an item", () => pickItem((item) => onChange([...others(item), item])), { tone: "quiet" });
  if (items.length !== 1) {
    return [items.map((item) => chip(titleOf(item), () => onChange(others(item)))), add];
  }
  const label = [h("span", { class: "muted" }, "Item"), h("span", { class: "clip" }, titleOf(items[0]))];
  return [button(label, () => pickItem((item) => onChange([item])), { symbol: "grid", tone: "user-button" }), add];
}

/** Inputs that stay are not drawn again, so that one keeps the focus while its list reloads. */
function drawParameters(row, references, onChange) {
  const signature = JSON.stringify(references);
  if (row.dataset.signature === signature) {
    return;
  }
  row.dataset.signature = signature;
  const reload = afterPause(onChange);
  const inputs = references.map(({ $param: name, default: fallback }) => {
    const oninput = ({ target }) => {
      audience.parameters.set(name, target.value);
      reload();
    };
    const input = h("input", { value: audience.parameters.get(name), placeholder: plain(fallback), oninput });
    return h("label", { class: "inline" }, `The request's ${name}`, input);
  });
  fill(row, inputs);
}

/** What is stored of the user, and what a rule asks for in vain. A context never stands in for that. */
function storedFacts(attributes, scenarios) {
  const asked = new Set(referencesIn(scenarios).flatMap((each) => each.$user ?? []));
  const missing = [...asked].filter((name) => !Object.hasOwn(attributes, name));
  const stored = Object.entries(attributes).map(([name, value]) => `${name}: ${plain(value)}`);
  return [
    h("small", {}, stored.length > 0 ? "Their attributes" : "This user has no attributes"),
    stored.map((text) => badge(h("span", { class: "clip", title: text }, text))),
    missing.map((name) => badge(`No ${name}, which a rule asks for`, "warn")),
  ];
}

/** What a preview leaves out for anyone but an administrator, where that shapes the list. */
function keptBack(scenarios) {
  const texts = [
    scenarios.some(isClosed) && "This source shows a customer's history, so you see it for your own account.",
    referencesIn(scenarios).some((each) => each.$user) &&
      "Only administrators see a customer's attributes, so rules act here as if the user had none.",
  ];
  return texts.filter(Boolean).map((text) => h("small", {}, text));
}

/** What a page would say of the visit, such as the country or the device. */
function contextControls(onChange) {
  const list = h("ul", { class: "context" });
  const reload = afterPause(onChange);
  const add = () => row({ name: "", value: "" }).querySelector("input").focus();
  const adder = button("Add context", add, { symbol: "plus", tone: "quiet" });

  function row(fact) {
    function input(member, label, placeholder) {
      const oninput = ({ target }) => {
        fact[member] = target.value.trim();
        reload();
      };
      return h("input", { "aria-label": label, placeholder, value: fact[member], autocapitalize: "none", oninput });
    }

    function drop() {
      audience.context.delete(fact);
      element.remove();
      adder.focus();
      onChange();
    }

    const name = suggesting(input("name", "Name of the context", "country"), USUAL_CONTEXT);
    const value = input("value", "Value of the context", "DE");
    const element = h("li", {}, "The visit's", name, "is", value, iconButton("close", "Remove the context", drop));
    audience.context.add(fact);
    list.append(element);
    return element;
  }

  [...audience.context].forEach(row);
  return { list, adder };
}
