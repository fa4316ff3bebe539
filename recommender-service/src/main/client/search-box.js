// What <kindred-search> asks, and what it shows of the answers.

import { defaultCard, element, fieldsOf, fill } from "./cards.js";
import { Combobox } from "./combobox.js";
import { isRefusal, warn } from "./http.js";
import { listQuery } from "./queries.js";
import { Results, reportClick, reporterOf } from "./search-results.js";
import { SEARCH_STYLE } from "./search-style.js";
import { textsOf } from "./search-texts.js";
import { sleep } from "./time.js";

const MAX_TEXT = 200;
const TYPING_PAUSE_MS = 120;
const SUGGESTED = 5;
/** How long a suggested item's link waits for the list that its click is credited to. */
const CREDIT_MS = 1000;
const OBSERVED = "key browser-key server scenario q query-param limit params context currency link texts consent".split(
  " ",
);

const bounded = (text) => [...text.trim()].slice(0, MAX_TEXT).join("");
const button = (part, type = "button") => element("button", { part, type });

export class SearchBox {
  #host;
  #connect;
  #client;
  #say;
  #box = new Combobox({
    onOpen: () => this.#suggest(),
    onDismiss: () => this.#dropSuggestions(),
    onClear: () => this.#clear(),
  });
  #results = new Results({
    linkTo: (item, list) => this.#linkTo(item, list),
    track: (...event) => this.#track(...event),
    onClick: (...click) => this.#mayFollow(...click),
  });
  #form = element("form", { part: "form", role: "search" });
  #buttons = {
    clear: button("button clear"),
    submit: button("button submit", "submit"),
    retry: button("button retry"),
    more: button("button more"),
  };
  #status = element("p", { part: "status", role: "status" });
  #spoken = element("div", { class: "spoken", role: "status" });
  /** The query whose results are shown or on their way. */
  #q = "";
  /** The query that the page last gave, in its attribute or its address. */
  #given = "";
  /** These count the requests. An answer to any but the last is dropped. */
  #searches = 0;
  #suggestions = 0;

  constructor(host, connect) {
    this.#host = host;
    this.#connect = connect;
    const { input, listbox } = this.#box;
    const { clear, submit, retry, more } = this.#buttons;
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(SEARCH_STYLE);
    this.#form.append(input, clear, submit, listbox);
    const root = host.attachShadow({ mode: "open" });
    root.append(this.#form, this.#spoken, this.#status, this.#results.list, retry, more);
    root.adoptedStyleSheets = [sheet];

    input.maxLength = MAX_TEXT;
    // Also during a composition, since the keyboards of many phones compose every word.
    input.oninput = () => (input.value.trim() ? this.#suggest() : this.#clear(input.value));
    this.#form.onsubmit = (event) => {
      event.preventDefault();
      this.#submit(input.value);
    };
    clear.onclick = () => {
      this.#clear();
      input.focus();
    };
    new MutationObserver(() => this.restart()).observe(host, { attributeFilter: OBSERVED });
  }

  /** After a change of the element's attributes, of its place, or of the person. */
  restart = () => {
    this.#client?.removeEventListener("change", this.restart);
    this.#client = null;
    this.#box.close();
    this.#results.clear();
    this.#label();
    if (!this.#host.isConnected) {
      this.#searches++;
      return;
    }
    try {
      this.#client = this.#connected();
      this.#client.addEventListener("change", this.restart);
    } catch {
      // A search meets the same fault, and reports it unless the page has set a key by then.
    }
    const name = this.#option("query-param");
    const given = this.#option("q") ?? (name && new URLSearchParams(location.search).get(name)) ?? "";
    if (given !== this.#given) {
      this.#given = given;
      this.#q = this.#box.input.value = bounded(given);
    }
    this.#search();
  };

  #option(name) {
    return this.#host.getAttribute(name) || undefined;
  }

  #pairs(name) {
    return Object.fromEntries(new URLSearchParams(this.#option(name)));
  }

  #language() {
    return this.#host.closest("[lang]")?.lang;
  }

  #connected() {
    if (!this.#option("scenario")) {
      throw new Error("<kindred-search> needs a scenario");
    }
    return this.#connect({
      key: this.#option("browser-key") ?? this.#option("key"),
      server: this.#option("server"),
      consent: this.#host.hasAttribute("consent"),
    });
  }

  #label() {
    const { input, listbox } = this.#box;
    this.#say = textsOf(this.#option("texts"));
    this.#form.ariaLabel = input.ariaLabel = input.placeholder = this.#say("label");
    listbox.ariaLabel = this.#say("suggestions");
    for (const [name, control] of Object.entries(this.#buttons)) {
      control.textContent = this.#say(name);
    }
    Object.assign(this.#buttons.clear, { textContent: "×", ariaLabel: this.#say("clear") });
  }

  #tell(name, detail) {
    const init = { detail, bubbles: true, composed: true, cancelable: true };
    return this.#host.dispatchEvent(new CustomEvent(`kindred-${name}`, init));
  }

  #track(type, item, details) {
    return this.#client?.track(type, item, { ...details, context: this.#pairs("context") });
  }

  #linkTo(item, list) {
    const fields = fieldsOf(item, list, this.#option("currency"), this.#option("link"), this.#language());
    const holder = element("div", {}, defaultCard(fields.regular_price && this.#say("was")));
    fill(holder, fields);
    if (!list.roles?.image) {
      holder.querySelector("img").remove();
    }
    return holder.firstChild;
  }

  #mayFollow(item, control, event) {
    const may = this.#tell("click", { item, control, event });
    if (!may) {
      event.preventDefault();
    }
    return may;
  }

  #dropSuggestions() {
    this.#suggestions++;
    this.#spoken.textContent = "";
  }

  async #suggest() {
    const q = bounded(this.#box.input.value);
    const own = ++this.#suggestions;
    await sleep(TYPING_PAUSE_MS);
    if (!q || own !== this.#suggestions) {
      return;
    }
    const query = listQuery({ q, limit: SUGGESTED, params: this.#pairs("params") });
    let options;
    try {
      const found = await this.#connected().get("search/suggest", { ...query, scenario: this.#option("scenario") });
      options = [
        ...found.suggestions.slice(0, SUGGESTED).map((words) => this.#wordsOption(words)),
        ...found.items.map((item) => this.#itemOption(item, found)),
      ];
    } catch (error) {
      warn(error);
    }
    if (own === this.#suggestions) {
      this.#box.offer(options ?? []);
      this.#spoken.textContent = options ? this.#say("suggested", { count: options.length }) : "";
      if (!this.#q) {
        this.#status.textContent = options ? "" : this.#say("unsuggested");
      }
    }
  }

  #wordsOption(words) {
    const option = element("div", { part: "option words" }, words);
    option.onclick = () => this.#submit(words);
    return option;
  }

  /** Suggestions are no list, so choosing an item also searches for its title, and that list earns the click. */
  #itemOption(item, found) {
    const option = this.#linkTo(item, found);
    const title = bounded(item.title ?? item.item_id);
    option.part = "option item";
    option.onclick = option.onauxclick = async (event) => {
      if (event.button > 1) {
        return;
      }
      const may = this.#mayFollow(item, option, event);
      if (may && !option.href) {
        this.#submit(title);
        return;
      }
      const credited = this.#credit(item, title).catch(warn);
      if (may && (event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
        return;
      }
      event.preventDefault();
      this.#box.close();
      if (may) {
        await Promise.race([credited, sleep(CREDIT_MS)]);
        location.assign(option.href);
      }
    };
    return option;
  }

  async #credit({ item_id }, title) {
    if (this.#client?.personal) {
      const list = await this.#ask(title);
      const place = list.items.findIndex((item) => item.item_id === item_id);
      if (place < 0) {
        this.#track("click", item_id);
      } else {
        reportClick(reporterOf((...event) => this.#track(...event), list, place));
      }
    }
  }

  #ask(q, cursor) {
    const [params, context] = [this.#pairs("params"), this.#pairs("context")];
    return this.#connected().search(this.#option("scenario"), q, {
      cursor,
      limit: this.#option("limit"),
      params,
      context,
    });
  }

  #submit(text) {
    const q = bounded(text);
    this.#box.input.value = q;
    this.#box.close();
    if (!q || this.#tell("search", { q })) {
      this.#show(q);
    }
  }

  #clear(blank = "") {
    // Setting even the same value would end a composition.
    if (this.#box.input.value !== blank) {
      this.#box.input.value = blank;
    }
    this.#box.close();
    this.#show("");
  }

  #show(q) {
    const name = this.#option("query-param");
    if (name && q !== this.#q) {
      const address = new URL(location.href);
      if (q) {
        address.searchParams.set(name, q);
      } else {
        address.searchParams.delete(name);
      }
      history.replaceState(history.state, "", address);
      this.#given = this.#option("q") ?? q;
    }
    this.#q = q;
    this.#search();
  }

  /** With a cursor it adds a page. Otherwise the results stay, dimmed, until they are replaced. */
  async #search(cursor) {
    const [q, own] = [this.#q, ++this.#searches];
    if (!q) {
      this.#results.clear();
      this.#enter("idle");
      return;
    }
    const { retry, more } = this.#buttons;
    this.#enter("loading", [this.#say("searching")], cursor && more);
    try {
      // An element that is moved restarts twice, which is one search.
      await sleep();
      const list = own === this.#searches && (await this.#ask(q, cursor));
      if (own === this.#searches) {
        this.#draw(list, cursor);
      }
    } catch (error) {
      if (own === this.#searches) {
        warn(error);
        if (!cursor) {
          this.#results.clear();
        }
        // A cursor that is refused, as an old one is, would be refused again.
        retry.onclick = () => this.#search(isRefusal(error) ? undefined : cursor);
        this.#enter("error", [this.#say("failed")], retry);
        this.#tell("error", error);
      }
    }
  }

  #draw(list, cursor) {
    const { total, corrected, next_cursor } = list;
    const { more } = this.#buttons;
    if (!cursor) {
      this.#results.clear();
    }
    const [first] = this.#results.append(list);
    const words = { q: corrected ?? this.#q, count: total };
    const summary = [this.#say(["none", "one"][total] ?? "many", words)];
    if (corrected) {
      summary.push(" ", element("span", { part: "corrected" }, this.#say("corrected", { q: this.#q })));
    }
    this.#results.list.ariaLabel = summary[0];
    if (cursor && more.matches(":focus")) {
      first?.focus();
    }
    more.onclick = () => this.#search(next_cursor);
    this.#enter(this.#results.list.hidden ? "empty" : "ready", summary, next_cursor && more);
    this.#tell("load", list);
  }

  /** @param offered the button to show under the results. One that goes hands the focus on, or it would be lost */
  #enter(state, status = [], offered = null) {
    const { clear, retry, more } = this.#buttons;
    const leaving = [retry, more].some((control) => control !== offered && control.matches(":focus"));
    retry.hidden = offered !== retry;
    more.hidden = offered !== more;
    clear.hidden = state === "idle";
    if (leaving) {
      (offered || this.#box.input).focus();
    }
    this.#status.replaceChildren(...status);
    this.#results.list.ariaBusy = state === "loading";
    this.#host.setAttribute("state", state);
  }
}
