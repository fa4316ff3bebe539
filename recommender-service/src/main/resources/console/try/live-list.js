import { fill, h } from "../ui/dom.js";
import { sentence } from "../ui/format.js";
import { badge } from "../ui/layout.js";
import { emptyState, errorState, loadingState } from "../ui/states.js";
import { cardContent } from "./card.js";
import { follow } from "./stream.js";

const LENGTH = 12;
const MOTION = { duration: 450, easing: "cubic-bezier(.2, .8, .2, 1)" };
const STRATEGIES = {
  hybrid: "Personal, from this user's history",
  popular: "Popular items, until there is a first like",
};

const ESTIMATE = "A trial weighs all of the history alike, and a dislike only leaves its item out.";

/** One profile's recommendations, redrawn whenever the server pushes a new list, or something else is tried. */
export function liveList({ feedback, query, signal, onDraw }) {
  const strategy = h("p", { class: "muted clip" });
  const status = h("span", { role: "status" });
  const cards = h("ol", { class: "cards" });
  const body = h("div", {}, loadingState(6));

  function onList(list) {
    fill(strategy, list.degraded ? "The database is away: recent feedback may be missing" : STRATEGIES[list.strategy]);
    if (list.items.length === 0) {
      const advice = query.genre ? "Try another genre." : "Import a catalogue, or take back some of the history.";
      const waiting = emptyState("refresh", "Waiting for the model", "The list appears here as soon as it serves.");
      const empty = emptyState("spark", "Nothing to recommend", advice);
      fill(body, h("div", { class: "while-awaiting" }, waiting), h("div", { class: "unless-awaiting" }, empty));
    } else if (!cards.isConnected) {
      fill(body, fill(cards));
    }
    rearrange(cards, list.items, feedback);
    onDraw();
  }

  const asked = { ...query, limit: LENGTH };
  const onLive = (live) => fill(status, live ? badge("Live", "good dot") : badge("Reconnecting", "warn dot"));
  let source = new AbortController();
  let streaming = false;

  function refresh() {
    const trial = feedback.trial();
    const asStored = trial?.isEmpty() ?? true;
    if (asStored && streaming) {
      return;
    }
    streaming = asStored;
    source.abort();
    source = new AbortController();
    const own = AbortSignal.any([signal, source.signal]);
    const show = (list) => own.aborted || onList(list);
    const onFailure = (failure) => own.aborted || fill(body, errorState(failure, !asStored && refresh));
    if (asStored) {
      follow(feedback.user, asked, own, { onList: show, onLive, onFailure });
    } else {
      fill(status, h("span", { title: ESTIMATE }, badge("Trial, estimated", "accent dot")));
      trial.list(asked).then(show, onFailure);
    }
  }

  feedback.onChange(refresh, signal);
  refresh();
  const header = h("header", {}, h("h2", {}, sentence(query.profile)), strategy, status);
  return h("section", { class: "live-list", "data-profile": query.profile }, header, body);
}

/** Marks the items that stand in both of two lists. */
export function markShared(lists) {
  const cards = [...lists.querySelectorAll(".card")];
  for (const card of cards) {
    card.classList.toggle(
      "shared",
      cards.some((other) => other !== card && other.dataset.id === card.dataset.id),
    );
  }
}

/** Cards slide from where they were, and the keyboard's focus stays at its place in the list. */
function rearrange(list, items, feedback) {
  const before = new Map([...list.children].map((card) => [card.dataset.id, card.getBoundingClientRect()]));
  const focused = [...list.querySelectorAll("button")].indexOf(document.activeElement);
  fill(
    list,
    items.map((item) => h("li", { class: "card", "data-id": item.item_id }, cardContent(item, feedback))),
  );
  list.querySelectorAll("button")[focused]?.focus({ preventScroll: true });
  if (before.size > 0 && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
    for (const card of list.children) {
      card.animate([entrance(before.get(card.dataset.id), card.getBoundingClientRect()), {}], MOTION);
    }
  }
}

function entrance(from, to) {
  return from ? { translate: `${from.x - to.x}px ${from.y - to.y}px` } : { opacity: 0, scale: 0.94 };
}
