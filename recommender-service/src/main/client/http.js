// Requests to Kindred, and what their failures mean.

import { TIMEOUT_MS } from "./time.js";

const KEEPALIVE_BYTES = 60_000;
/** For a part of an address that can grow. A proxy refuses a long one without CORS headers, so the page could not tell why. */
export const MAX_QUERY_BYTES = 4000;
export const OVERTAKEN = new Error("the person or their consent has changed");

// biome-ignore lint/suspicious/noConsole: nothing else tells a developer of a wrong key or name
export const warn = (error) => console.warn(`Kindred: ${error.message}`);
export const isFinal = ({ status }) => status >= 400 && status < 500 && ![401, 408, 429].includes(status);
export const isRefusal = (error) => error.status === 401 || isFinal(error);
export const segment = encodeURIComponent;

/** A body goes as text/plain, which with a token in the query needs no CORS preflight. */
export async function send(
  server,
  path,
  { query = {}, token, json, signal = AbortSignal.timeout(TIMEOUT_MS), ...init },
) {
  const url = new URL(path, server);
  for (const [name, values] of Object.entries({ ...query, access_token: token })) {
    for (const value of [values ?? []].flat()) {
      url.searchParams.append(name, value);
    }
  }
  const body = JSON.stringify(json);
  const posted = body && { method: "POST", body, keepalive: new Blob([body]).size < KEEPALIVE_BYTES };
  const response = await fetch(url, { credentials: "omit", signal, ...posted, ...init });
  if (!response.ok) {
    const { detail = `status ${response.status}`, code } = await response.json().catch(() => ({}));
    throw Object.assign(new Error(detail), { status: response.status, code });
  }
  return response;
}
