const LOCALE = "en";
const WHOLE = new Intl.NumberFormat(LOCALE);
const SHORT = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 3 });
const MONEY = new Intl.NumberFormat(LOCALE, { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const COMPACT = new Intl.NumberFormat(LOCALE, { notation: "compact", maximumSignificantDigits: 3 });
const RATE = new Intl.NumberFormat(LOCALE, { style: "percent", minimumFractionDigits: 1, maximumFractionDigits: 1 });
const CHANGE = new Intl.NumberFormat(LOCALE, { style: "percent", signDisplay: "exceptZero", maximumFractionDigits: 1 });
const DAY = new Intl.DateTimeFormat(LOCALE, { month: "short", day: "numeric", timeZone: "UTC" });
const DATE = new Intl.DateTimeFormat(LOCALE, { dateStyle: "medium", timeZone: "UTC" });
const MINUTE = new Intl.DateTimeFormat(LOCALE, { dateStyle: "medium", timeStyle: "short", hourCycle: "h23" });
const RELATIVE = new Intl.RelativeTimeFormat(LOCALE, { numeric: "auto" });
const MOMENT = new Intl.DateTimeFormat(LOCALE, { dateStyle: "medium", timeStyle: "medium", hourCycle: "h23" });
const SECONDS = { year: 31_557_600, month: 2_629_800, day: 86_400, hour: 3_600, minute: 60 };
const AGE = /^(\d+)([dhm])$/;
const RANDOM_ID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const BYTE_UNITS = ["B", "kB", "MB", "GB", "TB"];

export const UNITS = { d: "day", h: "hour", m: "minute" };

export const whole = (number) => WHOLE.format(number);
export const short = (number) => SHORT.format(number);
export const percent = (share) => `${Math.round(share * 100)}%`;
export const moment = (time) => MOMENT.format(new Date(time));
export const minute = (time) => MINUTE.format(new Date(time));
export const day = (date) => (date.startsWith(new Date().getUTCFullYear()) ? DAY : DATE).format(new Date(date));
export const compact = (number) => COMPACT.format(number);
export const change = (share) => CHANGE.format(share).replace("-", "−");
export const rate = (part, all = 1) => (all > 0 ? RATE.format(part / all) : "–");

export const counted = (number, noun) => `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;

/** A currency that is no code, such as "kr", follows the amount as it is written. */
export function money(amount, currency = "") {
  return /^[a-z]{3}$/i.test(currency)
    ? new Intl.NumberFormat(LOCALE, { style: "currency", currency }).format(amount)
    : `${MONEY.format(amount)} ${currency}`.trim();
}

/** "login_failed" as "Login failed". */
export function sentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1).replaceAll("_", " ");
}

export function ago(time) {
  const seconds = (Date.now() - new Date(time)) / 1000;
  const unit = Object.keys(SECONDS).find((name) => seconds >= SECONDS[name]);
  return unit ? RELATIVE.format(-Math.floor(seconds / SECONDS[unit]), unit) : "just now";
}

/** "30d" as [30, "d"], or null for any other way of writing an age. */
export function splitAge(text) {
  const [, amount, unit] = text.match(AGE) ?? [];
  return unit ? [Number(amount), unit] : null;
}

export function age(text) {
  const parts = splitAge(text);
  return parts ? counted(parts[0], UNITS[parts[1]]) : text;
}

export function bytes(count) {
  const power = Math.floor(Math.log10(Math.max(1, count)) / 3);
  return `${short(count / 1000 ** power)} ${BYTE_UNITS[power]}`;
}

/** Kindred gives such ids to accounts. They tell a reader nothing. */
export const isRandomId = (id) => RANDOM_ID.test(id);

/** Who acted, from an account's id or a service's name. A service that gave no name is logged as "unnamed". */
export function actorName(id, email) {
  if (email || isRandomId(id)) {
    return email || "a colleague";
  }
  return id === "unnamed" ? "a program" : `the program “${id}”`;
}

/** Items that only feedback has named have no title. */
export const titleOf = (item) => item.title || `Item ${item.item_id}`;

/** An entry's reason with its evidence, as "Often bought together · 14 orders". */
export function reasonOf({ reason: { text, support } }) {
  if (!support) {
    return text;
  }
  if (text.includes("together")) {
    // What was only chosen together may have been in a visit.
    return `${text} · ${counted(support, text.includes("bought") ? "order" : "time")}`;
  }
  return `${text} · ${support === 1 ? "1 person" : `${whole(support)} people`}`;
}

/** Any JSON value on one line. */
export function plain(value) {
  if (Array.isArray(value)) {
    return value.map(plain).join(", ");
  }
  return typeof value === "object" && value !== null ? JSON.stringify(value) : String(value ?? "");
}
