import { get, path } from "../app/api.js";

const DAY_MS = 86_400_000;
const COUNTS = ["lists", "impressions", "clicks", "carts", "purchases", "revenue"];
const ITEMS_OF_EACH = 500;

/** A day in UTC, as reports count them. */
const dateOf = (time) => new Date(time).toISOString().slice(0, "yyyy-mm-dd".length);

export function lastDays(count) {
  return { from: dateOf(Date.now() - (count - 1) * DAY_MS), to: dateOf(Date.now()) };
}

/** Every scenario that can have results. What a deleted one earned still belongs to the totals. */
export async function loadScenarios() {
  const [present, deleted] = await Promise.all([get("scenarios"), get("scenarios", { deleted: true })]);
  return [
    ...present.items.map(({ name }) => ({ name, label: name })),
    ...deleted.items.map(({ name }) => ({ name, label: `${name} (deleted)`, deleted: true })),
  ];
}

/** The reports of some scenarios as one, with each one's totals under `scenarios`. */
export async function loadReport(scenarios, range) {
  const reports = await Promise.all(
    scenarios.map(({ name }) => get(path`scenarios/${name}/report`, { ...range, limit: ITEMS_OF_EACH })),
  );
  const merged = (part, key) =>
    [
      ...Map.groupBy(
        reports.flatMap((report) => report[part]),
        (row) => row[key],
      ).values(),
    ].map(sum);
  const byWorth = (a, b) =>
    b.revenue - a.revenue ||
    b.purchases - a.purchases ||
    b.clicks - a.clicks ||
    b.carts - a.carts ||
    b.impressions - a.impressions;
  return {
    totals: sum(reports.map((report) => report.totals)),
    days: everyDay(merged("days", "day"), reports[0]),
    positions: merged("positions", "position").sort((a, b) => a.position - b.position),
    items: merged("items", "item_id").sort(byWorth),
    scenarios: reports
      .map((report, index) => ({ ...scenarios[index], ...report.totals }))
      .filter((row) => !row.deleted || COUNTS.some((name) => row[name] > 0))
      .sort(byWorth),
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
