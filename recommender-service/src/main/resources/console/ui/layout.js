import { h } from "./dom.js";
import { ago, moment } from "./format.js";

export function pageHeader(title, text, ...actions) {
  return h(
    "header",
    { class: "page-header" },
    h("div", {}, h("h1", { tabindex: -1 }, title), h("p", {}, text)),
    h("div", { class: "row" }, actions),
  );
}

/** The heading of several panels. */
export function chapter(title, aside) {
  return h("header", { class: "chapter" }, h("h2", {}, title), aside);
}

export function panel(title, aside, ...content) {
  return h("section", { class: "panel" }, h("header", {}, h("h2", {}, title), aside), content);
}

export function badge(text, tone = "") {
  return h("span", { class: `badge ${tone}` }, text);
}

export function badges(texts, tone) {
  return h(
    "span",
    { class: "badges" },
    texts.map((text) => badge(text, tone)),
  );
}

/** One line of text that is cut to fit, or a dash for none. */
export function clipped(text) {
  return h("span", { class: "clip", title: text }, text ?? h("span", { class: "muted" }, "–"));
}

/** Such as "3 days ago", with the exact time as its tooltip. */
export function timeAgo(time) {
  return h("time", { datetime: time, title: moment(time) }, ago(time));
}

/** @param pairs names with their values; a pair without a value is left out */
export function facts(pairs, style = "facts") {
  const present = pairs.filter(([, value]) => value !== null && value !== undefined);
  return h(
    "dl",
    { class: style },
    present.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))),
  );
}

export function notice(tone, ...content) {
  return h("div", { class: `notice ${tone}`, role: tone === "bad" ? "alert" : "status" }, content);
}
