import { h } from "./dom.js";
import { percent, sentence } from "./format.js";

const SIGNALS = ["collaborative", "content", "popularity"];

/** How the three signals share an item's score. A signal that counts against the item takes no room. */
export function signalBar(signals) {
  const parts = SIGNALS.map((name) => [name, Math.max(0, signals[name])]);
  const total = parts.reduce((sum, [, value]) => sum + value, 0) || 1;
  const label = parts.map(([name, value]) => `${sentence(name)} ${percent(value / total)}`).join(", ");
  return h(
    "div",
    { class: "signal-bar", role: "img", "aria-label": label, title: label },
    parts.map(([name, value]) => value > 0 && h("span", { class: name, "--share": value / total })),
  );
}

export function signalLegend() {
  return h(
    "ul",
    { class: "legend", "aria-label": "Signals" },
    SIGNALS.map((name) => h("li", { class: name }, sentence(name))),
  );
}
