import { get, path } from "../app/api.js";

const DAY_MS = 86_400_000;
const COUNTS = ["lists", "impressions", "clicks", "carts", "purchases", "revenue"];
const ITEMS_OF_EACH = 500;

/** A day in UTC, as reports count them. */
const dateOf = (time) => new Date(time).toISOString().slice(0, "yyyy-mm-dd".length);

export function lastDays(count) {
  return { from: dateOf(Date.now() - (count - 1) * DAY_MS), to: dateOf(Date.now()) };
}

/** The reports of some scenarios as one, with each one's totals under `scenarios`. */
export async function loadReport(names, range) {
  const reports = await Promise.all(
    names.map((name) => get(path`scenarios/${name}/report`, { ...range, limit: ITEMS_OF_EACH })),
  );
  const merged = (part, key) =>
    [
      ...Map.groupBy(
        reports.flatMap((report) => report[part]),
        (row) => row[key],
      ).values(),
    ].map(sum);
  const byWorth = (a, b) =>
    b.revenue - a.revenue || b.purchases - a.purchases || b.clicks - a.clicks || b.impressions - a.impressions;
  return {
    totals: sum(reports.map((report) => report.totals)),
    days: everyDay(merged("days", "day"), reports[0]),
    positions: merged("positions", "position").sort((a, b) => a.position - b.position),
    items: merged("items", "item_id").sort(byWorth),
    scenarios: reports.map((report, index) => ({ name: names[index], ...report.totals })).sort(byWorth),
  };
}

export function sum(rows) {
  const totals = COUNTS.map((name) => [name, rows.reduce((total, row) => total + (row[name] ?? 0), 0)]);
  return { ...rows[0], ...Object.fromEntries(totals) };
}

/** A report leaves out the days without any count. */
function everyDay(rows, { from, to }) {
  const counted = new Map(rows.map((row) => [row.day, row]));
  const length = (new Date(to) - new Date(from)) / DAY_MS + 1;
  return Array.from({ length }, (_, index) => dateOf(Date.parse(from) + index * DAY_MS)).map(
    (day) => counted.get(day) ?? sum([{ day }]),
  );
}
