import { defaultCard, element, fieldsOf, fill, OWN_FIELDS } from "./cards.js";
import { connect } from "./connect.js";
import { isRefusal, warn } from "./http.js";
import { askPage, leavePage } from "./page.js";
import { impressionIdOf, markSeen, watchCards } from "./sight.js";
import { randomId } from "./storage.js";
import { STYLE } from "./style.js";
import { pageReady, Retry } from "./time.js";

const CONTROLS = "a[href], button";
const SAME_VIEW_MS = 60_000;
const PLACEHOLDERS = 8;
const lastViews = new Map();

export class KindredRow extends (globalThis.HTMLElement ?? Object) {
  static observedAttributes =
    "key browser-key server scenario item items limit params context currency link label was-label live consent own-cards".split(
      " ",
    );

  #heading = element("slot", { name: "heading" });
  #list = element("ul", { part: "list", role: "list" });
  #empty = element("div", { part: "empty" }, element("slot", { name: "empty" }, "No recommendations right now."));
  #cards = new Map();
  #sight = watchCards((node) => this.#cards.get(node));
  #client;
  #unwatch;
  #timer;
  #loading;
  #shown;
  #view;
  #retry = new Retry(() => this.#failed && this.refresh());
  #failed;

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    this.attachShadow({ mode: "open" }).append(element("div", {}, this.#heading, this.#list, this.#empty));
    this.shadowRoot.adoptedStyleSheets = [sheet];
  }

  get client() {
    return connect({
      // React and Vue keep "key" for themselves.
      key: this.#option("browser-key") ?? this.#option("key"),
      server: this.#option("server"),
      consent: this.hasAttribute("consent"),
    });
  }

  connectedCallback() {
    this.#restart();
  }

  disconnectedCallback() {
    this.#stop();
    this.#draw("loading", []);
  }

  attributeChangedCallback(_name, before, now) {
    if (before !== now && this.isConnected) {
      this.#restart();
    }
  }

  async refresh() {
    this.#loading?.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    await pageReady();
    try {
      signal.throwIfAborted();
      const { error, ...list } = await this.#load(this.#reportView());
      signal.throwIfAborted();
      this.#failed = error && !isRefusal(error);
      if (error) {
        throw error;
      }
      this.#retry.succeeded();
      const shown = JSON.stringify(list.items.map(({ item_id, title, attributes }) => [item_id, title, attributes]));
      if (shown !== this.#shown) {
        const cards = list.items.map((item, place) => this.#card(item, place, list));
        this.#draw(cards.length ? "ready" : "empty", cards, list.fill === false);
        this.#shown = shown;
        this.#tell("load", list);
      }
    } catch (error) {
      if (!signal.aborted) {
        warn(error);
        if (this.#failed) {
          this.#retry.failed();
        }
        if (!this.#shown) {
          this.#draw("error", []);
        }
        this.#tell("error", error);
      }
    }
  }

  #option(name) {
    return this.getAttribute(name) || undefined;
  }

  #pairs(name) {
    return Object.fromEntries(new URLSearchParams(this.#option(name)));
  }

  #track(type, item, details) {
    return this.#client?.track(type, item, { ...details, context: this.#pairs("context") }, type === "view");
  }

  #tell(name, detail) {
    const init = { detail, bubbles: true, composed: true, cancelable: true };
    return this.dispatchEvent(new CustomEvent(`kindred-${name}`, init));
  }

  #stop() {
    this.#loading?.abort();
    this.#failed = false;
    leavePage(this);
    clearTimeout(this.#timer);
    this.#unwatch?.();
    this.#client?.removeEventListener("change", this.#restart);
    this.#client = null;
  }

  /** Loading waits a moment, so that every row and the page's own script can first ask for consent or sign in. */
  #restart = () => {
    this.#stop();
    const placeholders = Array.from({ length: PLACEHOLDERS }, () => ({ node: element("li", { part: "placeholder" }) }));
    this.#draw("loading", placeholders);
    this.#list.scrollLeft = 0;
    try {
      this.#client = this.client;
      this.#client.addEventListener("change", this.#restart);
      if (this.#view && !this.#client.personal) {
        // It may be erased. If it is not, its id keeps it from counting twice once consent is given.
        this.#view.reported = false;
      }
    } catch {
      // refresh() meets the same fault, and reports it unless the page has set a key by then.
    }
    const timer = setTimeout(async () => {
      // The rows come first, as a new visitor comes with them.
      await this.refresh();
      if (timer === this.#timer && this.hasAttribute("live")) {
        this.#unwatch = this.#client?.watch(() => this.refresh());
      }
    });
    this.#timer = timer;
  };

  #load(viewed) {
    const [scenario, item, listed = ""] = ["scenario", "item", "items"].map((name) => this.#option(name));
    if (!scenario) {
      throw new Error("<kindred-row> needs a scenario");
    }
    const items = listed.startsWith("[") ? JSON.parse(listed) : listed.split(/\s*,\s*/).filter(Boolean);
    if (this.hasAttribute("items") && !items.length && !item) {
      return { items: [] };
    }
    const wanted = [...(this.#template()?.querySelectorAll("*") ?? [])]
      .flatMap(({ dataset }) => [dataset.text, dataset.link, dataset.image, dataset.if])
      .filter((name) => name && !OWN_FIELDS.includes(name));
    const question = {
      scenario,
      items: item ? [item, ...items] : items,
      limit: this.#option("limit"),
      params: this.#pairs("params"),
      context: this.#pairs("context"),
      attributes: [...new Set(wanted)],
    };
    return askPage(this, this.client, question, viewed);
  }

  /** Whatever holds the template's elements. A framework that builds them gives them to the template itself. */
  #template() {
    const template = this.querySelector(":scope > template");
    return [template, template?.content].find((holder) => holder?.firstElementChild);
  }

  /** Before the list is asked for, so that a page which is left at once still counts. Gives the item if it does. */
  #reportView() {
    const item = this.#option("item");
    if (!item || this.hasAttribute("no-view")) {
      return;
    }
    if (item !== this.#view?.item) {
      // Several rows on a product's page are one view.
      const last = lastViews.get(item);
      this.#view = Date.now() - last?.at < SAME_VIEW_MS ? last : { item, at: Date.now(), event_id: randomId() };
      lastViews.set(item, this.#view);
    }
    this.#view.reported ||= this.#track("view", item, { event_id: this.#view.event_id });
    return this.#view.reported && item;
  }

  #card(item, place, list) {
    const { item_id } = item;
    const { recommendation_id } = list;
    const node = element("li", { part: "card" });
    const slot = element("slot", { name: `item-${item_id}` });
    const template = this.#template();
    const card = {
      node,
      item,
      /** The page's own element, the template's copy, or the default card. */
      content: () => slot.assignedElements()[0] ?? node.querySelector("a"),
      report: (type, event_id) => this.#track(type, item_id, { recommendation_id, event_id }),
      impressionId: impressionIdOf(recommendation_id, place),
    };
    node.onclick = node.onauxclick = (event) => this.#clicked(card, event);
    node.append(slot);
    if (!this.hasAttribute("own-cards")) {
      const fields = fieldsOf(item, list, this.#option("currency"), this.#option("link"), this.closest("[lang]")?.lang);
      if (template) {
        // A template's copy stays in the page, where the page's styles reach it.
        const nodes = [...template.childNodes].map((child) => document.importNode(child, true));
        card.copy = element("div", { slot: slot.name, "data-item": item_id }, ...nodes);
      } else {
        slot.append(defaultCard(fields.regular_price && (this.#option("was-label") ?? "was")));
      }
      fill(card.copy ?? node, fields);
    }
    return card;
  }

  #draw(state, cards, mayVanish = false) {
    const focused = [...this.#cards.values()].findIndex(({ node }) => node.matches(":focus-within"));
    const focusedId = [...this.#cards.values()][focused]?.item.item_id;
    this.#sight.disconnect();
    for (const card of this.#cards.values()) {
      clearInterval(card.timer);
    }
    // Found by their marks, since a row that was cloned brings copies that it did not make.
    for (const copy of this.hasAttribute("own-cards") ? [] : this.querySelectorAll(":scope > [slot][data-item]")) {
      copy.remove();
    }
    this.#shown = null;
    this.#cards = new Map(cards.map((card) => [card.node, card]));
    this.#list.replaceChildren(...this.#cards.keys());
    for (const { node, copy } of state === "ready" ? cards : []) {
      this.#sight.observe(node);
      if (copy) {
        this.append(copy);
      }
    }
    const controls = cards.map(({ node, copy }) => (copy ?? node).querySelector(CONTROLS));
    // Without links to move through, the keyboard needs the list itself to scroll it.
    this.#list.tabIndex = state === "ready" && !controls.some(Boolean) ? 0 : -1;
    this.#list.ariaLabel = this.#option("label") ?? "Recommendations";
    this.#list.inert = state === "loading";
    this.#list.hidden = !cards.length;
    this.#empty.hidden = cards.length > 0;
    this.#heading.hidden = state === "empty";
    this.toggleAttribute("collapsed", mayVanish && state === "empty" && !this.querySelector(":scope > [slot=empty]"));
    this.setAttribute("state", state);
    if (focusedId) {
      const same = cards.findIndex(({ item }) => item?.item_id === focusedId);
      (controls[same] ?? controls[focused] ?? controls.at(-1))?.focus({ preventScroll: true });
    }
  }

  #clicked(card, event) {
    const control = event.target.closest(CONTROLS);
    if (event.button < 2 && card.content()?.contains(control)) {
      markSeen(card);
      card.report("click");
      if (!this.#tell("click", { item: card.item, control, event })) {
        event.preventDefault();
      }
    }
  }
}
