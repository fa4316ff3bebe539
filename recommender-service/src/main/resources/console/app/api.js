import { plainWords } from "../ui/refusals.js";
import { parseExactly } from "./numbers.js";

/** The API's root. Taken from this file's own address, it is right under any path prefix. */
const ROOT = new URL("../../", import.meta.url);
const TIMEOUT_MS = 30_000;
const UNREACHABLE = "The server cannot be reached";
const UNANSWERED = "No answer came, so this may or may not have been done. Check before you try again";

/** For work that takes as long as its data is large, such as a build or a feed's import. */
export const LONG_TIMEOUT_MS = 3_600_000;

/** They are posted, but store nothing. */
const QUESTIONS = ["scenarios/preview", "recommend"];

let csrfToken = null;
let unauthorized = () => {};

/**
 * A refusal, or an answer that is `lost`: none came (status 0), or a proxy gave up waiting for it. What was refused has
 * not happened, but what is lost may have. The `message` is for the screen, and `detail` is the server's own text.
 */
class Problem extends Error {
  constructor(status, text, writes) {
    const body = parseOrNull(text) ?? {};
    const lost = status === 0 || (status >= 500 && !body.code);
    const silence = writes ? UNANSWERED : UNREACHABLE;
    super(lost ? silence : plainWords(String(body.detail ?? `The server answered with status ${status}`)));
    this.status = status;
    this.lost = lost;
    this.code = body.code;
    this.detail = body.detail;
    this.causes = body.errors ?? [];
  }
}

/** A proxy in front of Kindred answers with a page of its own. */
function parseOrNull(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

export function useCsrfToken(token) {
  csrfToken = token;
}

export function onUnauthorized(listener) {
  unauthorized = listener;
}

/** A template tag that encodes each id as one segment: path`items/${id}/similar`. */
export function path(pieces, ...ids) {
  return String.raw(pieces, ...ids.map(encodeURIComponent));
}

/** Empty values are left out, and an array repeats its parameter. */
export function url(route, query = {}) {
  const address = new URL(route, ROOT);
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values].flat().filter(Boolean)) {
      address.searchParams.append(name, value);
    }
  }
  return address;
}

/** Gives the parsed body, or text where it is not JSON, or a blob for a `file`. Throws a Problem. */
export async function send(
  method,
  route,
  { query, body, timeout = TIMEOUT_MS, refuse = refusal, parse = JSON.parse, file = false } = {},
) {
  // A browser resolves these, escaped or not: DELETE users/7/feedback/.. would be sent as DELETE users/7/.
  if (route.split("/").some((segment) => segment === "." || segment === "..")) {
    throw new Error('A browser cannot ask for the id "." or "..". Use the API for it');
  }
  const writes = method !== "GET" && !QUESTIONS.includes(route) && !query?.dry_run;
  let response;
  let text;
  try {
    response = await fetch(url(route, query), {
      method,
      headers: { ...csrfHeader(), ...(body && { "Content-Type": "application/json" }) },
      body: body && JSON.stringify(body),
      cache: "no-store",
      signal: AbortSignal.timeout(timeout),
    });
    if (file && response.ok) {
      return await response.blob();
    }
    text = await response.text();
  } catch {
    throw new Problem(0, "", writes);
  }
  if (!response.ok) {
    throw refuse(response.status, text, writes);
  }
  try {
    return response.headers.get("Content-Type")?.includes("json") ? parse(text) : text;
  } catch {
    throw new Problem(0, "", writes);
  }
}

export const get = (route, query) => send("GET", route, { query });
export const post = (route, body) => send("POST", route, { body });
export const put = (route, body) => send("PUT", route, { body });
export const patch = (route, body) => send("PATCH", route, { body });
export const remove = (route) => send("DELETE", route);

/** For what may be edited and sent back: numbers too long for JavaScript keep their digits. */
export const getExactly = (route, query) => send("GET", route, { query, parse: parseExactly });

/** Null where there is no such thing. */
export const find = (route) =>
  getExactly(route).catch((failure) => (failure.status === 404 ? null : Promise.reject(failure)));

/** The entries of all of a listing's pages. */
export async function getAll(route, query) {
  const entries = [];
  let cursor = null;
  do {
    const page = await getExactly(route, { ...query, cursor });
    entries.push(...page.items);
    cursor = page.next_cursor;
  } while (cursor);
  return entries;
}

/** Posts a password or a link's token. A 401 is then about that proof, and says nothing about the session. */
export function prove(route, body) {
  return send("POST", route, { body, refuse: (status, text) => new Problem(status, text) });
}

/** Posts a file. Only XMLHttpRequest tells how much of it has been sent. */
export function upload(route, file, { query, signal, onProgress }) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", url(route, query));
    for (const [name, value] of Object.entries({ ...csrfHeader(), "Content-Type": "application/octet-stream" })) {
      request.setRequestHeader(name, value);
    }
    request.upload.addEventListener("progress", (event) => onProgress(event.loaded / event.total));
    request.addEventListener("loadend", () => {
      const { status, responseText: text } = request;
      const answer = status === 200 && parseOrNull(text);
      if (answer) {
        resolve(answer);
      } else {
        reject(refusal(status === 200 ? 0 : status, text, !query?.dry_run));
      }
    });
    signal.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}

function csrfHeader() {
  return csrfToken ? { "X-CSRF-Token": csrfToken } : {};
}

function refusal(status, text, writes) {
  if (status === 401) {
    unauthorized();
  }
  return new Problem(status, text, writes);
}
