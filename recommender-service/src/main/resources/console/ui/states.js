import { button } from "./controls.js";
import { fill, h } from "./dom.js";
import { icon } from "./icons.js";

export function emptyState(symbol, title, text, action) {
  return h("div", { class: "state" }, icon(symbol), h("strong", {}, title), text && h("p", {}, text), action);
}

export function errorState(failure, retry) {
  const state = emptyState("alert", "That did not work", failure.message, retry && button("Try again", retry));
  state.classList.add("bad");
  state.role = "alert";
  return state;
}

export function loadingState(rows = 4) {
  const bars = Array.from({ length: rows }, () => h("span", {}));
  return h("div", { class: "skeleton", role: "status", "aria-label": "Loading" }, bars);
}

/**
 * A part of a page that is drawn from the server's answer. What it shows stays until the next answer is there, and an
 * answer that a later request has overtaken is dropped.
 *
 * @param draw gives the content. Before it changes anything outside the region, it must ask its argument, `isLatest`
 */
export function region(draw, rows) {
  const element = h("div", { class: "region" }, loadingState(rows));
  let latest = 0;

  async function reload() {
    latest += 1;
    const request = latest;
    element.ariaBusy = "true";
    const isLatest = () => request === latest;
    const content = await draw(isLatest).catch((failure) => errorState(failure, reload));
    if (isLatest()) {
      const hadFocus = element.contains(document.activeElement);
      fill(element, content).ariaBusy = null;
      if (hadFocus) {
        element.querySelector("button, a")?.focus({ preventScroll: true });
      }
    }
  }

  reload();
  return { element, reload };
}
