// The cards of a search's results, and the reports of what is seen and clicked.

import { element } from "./cards.js";
import { impressionIdOf, markSeen, watchCards } from "./sight.js";

/** What reports an entry of a list. */
export function reporterOf(track, { recommendation_id, items }, place) {
  return {
    report: (type, event_id) => track(type, items[place].item_id, { recommendation_id, event_id }),
    impressionId: impressionIdOf(recommendation_id, place),
  };
}

/** A card that is clicked was seen, however briefly. */
export function reportClick(card) {
  markSeen(card);
  card.report("click");
}

export class Results {
  list = element("ul", { part: "list", role: "list", hidden: "" });
  #cards = new Map();
  #sight = watchCards((node) => this.#cards.get(node));
  #page;

  /** @param page `linkTo` draws an item, `track` reports an event, and `onClick` hears of a click */
  constructor(page) {
    this.#page = page;
  }

  clear() {
    this.#sight.disconnect();
    for (const card of this.#cards.values()) {
      clearInterval(card.timer);
    }
    this.#cards.clear();
    this.list.replaceChildren();
    this.list.hidden = true;
  }

  /** Each page of results is a list of its own. Gives the links that it added. */
  append(found) {
    const { linkTo, track, onClick } = this.#page;
    this.list.hidden &&= !found.items.length;
    return found.items.map((item, place) => {
      const link = linkTo(item, found);
      const node = element("li", { part: "card" }, link);
      const card = { ...reporterOf(track, found, place), content: () => link };
      link.onclick = link.onauxclick = (event) => {
        if (event.button < 2) {
          reportClick(card);
          onClick(item, link, event);
        }
      };
      this.#cards.set(node, card);
      this.list.append(node);
      this.#sight.observe(node);
      return link;
    });
  }
}
