import { get, path, url } from "../app/api.js";

const REOPEN_MS = 3000;

/**
 * Follows a user's recommendations until the signal aborts. A hidden tab lets go of its stream, because a browser has
 * only six HTTP/1.1 connections to a server for all its tabs.
 */
export function follow(user, query, signal, { onList, onLive, onFailure }) {
  let source;
  let timer;

  function close() {
    clearTimeout(timer);
    source?.close();
  }

  function open() {
    close();
    if (document.hidden || signal.aborted) {
      return;
    }
    source = new EventSource(url(path`recommend/${user}/stream`, query));
    source.addEventListener("open", () => onLive(true));
    source.addEventListener("recommendations", (event) => onList(JSON.parse(event.data)));
    source.addEventListener("error", recover);
  }

  /** EventSource retries a lost connection, but gives up on a refusal and keeps the reason to itself. */
  function recover() {
    onLive(false);
    if (source.readyState === EventSource.CLOSED) {
      get(path`recommend/${user}`, query).then(onList, onFailure);
      timer = setTimeout(open, REOPEN_MS);
    }
  }

  document.addEventListener("visibilitychange", open, { signal });
  signal.addEventListener("abort", close);
  open();
}
