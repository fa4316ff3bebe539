import { amount, hasSeveralCurrencies } from "../app/currency.js";
import { roundUp } from "../overview/chart.js";
import { fill, h } from "../ui/dom.js";
import { compact, counted, day, rate, whole } from "../ui/format.js";
import { sum } from "./report.js";

const MOST_BARS = 100;
const shareOf = (all, part, base) => (all[base] > 0 ? `${rate(all[part], all[base])} of ${base}` : `no ${base} yet`);
const MEASURES = [
  { key: "impressions", title: "Impressions", format: whole, about: (all) => `in ${counted(all.lists, "list")}` },
  {
    key: "clicks",
    title: "Clicks",
    format: whole,
    about: (all) => shareOf(all, "clicks", "impressions"),
  },
  { key: "carts", title: "Carts", format: whole, about: (all) => shareOf(all, "carts", "clicks") },
  {
    key: "purchases",
    title: "Purchases",
    format: whole,
    about: (all) => shareOf(all, "purchases", "clicks"),
  },
  {
    key: "revenue",
    title: "Revenue",
    format: amount,
    about: () => `less returns${hasSeveralCurrencies() ? "; your items have several currencies" : ""}`,
  },
];

/** Each measure's total, above its bars by day. In a long range, a bar holds several days. */
export function dayCharts({ totals, days }) {
  const size = Math.ceil(days.length / MOST_BARS);
  const periods = Array.from({ length: Math.ceil(days.length / size) }, (_, index) => {
    const part = days.slice(index * size, (index + 1) * size);
    return { ...sum(part), label: [...new Set([day(part[0].day), day(part.at(-1).day)])].join(" to ") };
  });
  const ends = [days[0], days.at(-1)].map((row) => h("span", {}, day(row.day)));
  return h(
    "div",
    { class: "measures" },
    MEASURES.map((measure) => chart(measure, totals, periods, ends)),
  );
}

function chart({ key, title, format, about }, totals, periods, ends) {
  const values = periods.map((period) => period[key]);
  const top = roundUp(Math.max(2, ...values));
  const lowest = Math.min(0, ...values);
  const bottom = lowest < 0 ? -roundUp(-lowest) : 0;
  const share = (value) => value / (top - bottom);
  const reading = h("small", { "aria-live": "polite" }, about(totals));
  let pointed = -1;

  function point(index) {
    bars[pointed]?.classList.remove("pointed");
    pointed = index;
    bars[pointed]?.classList.add("pointed");
    fill(reading, pointed < 0 ? about(totals) : [`${periods[pointed].label}: `, h("b", {}, format(values[pointed]))]);
  }

  function onkeydown(event) {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step) {
      event.preventDefault();
      point(pointed < 0 ? bars.length - 1 : Math.max(0, Math.min(bars.length - 1, pointed + step)));
    }
  }

  const bars = values.map((value, index) => {
    const look = { "--size": share(Math.abs(value)), "--base": share(Math.min(0, value) - bottom) };
    return h("span", { class: value < 0 && "errors", ...look, onpointerenter: () => point(index) });
  });
  const leave = () => point(-1);
  const label = `${title} by day. The arrow keys read out each day.`;
  const plot = {
    class: "columns",
    role: "group",
    tabindex: 0,
    "aria-label": label,
    onkeydown,
    onblur: leave,
    onmouseleave: leave,
  };
  const scale = [top, (top + bottom) / 2, bottom].map((value) => h("span", {}, compact(value)));
  return h(
    "section",
    { class: `panel measure ${key}` },
    h("div", {}, h("h2", {}, title), h("strong", {}, format(totals[key])), reading),
    h(
      "div",
      { class: "plot" },
      h("div", { class: "scale", "aria-hidden": "true" }, scale),
      h("div", plot, bars),
      h(
        "div",
        { class: "axis", "aria-hidden": "true" },
        ends.map((end) => end.cloneNode(true)),
      ),
    ),
  );
}
