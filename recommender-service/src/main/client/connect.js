import { Client } from "./client.js";

export function connect({ key, server = new URL(".", import.meta.url).href, consent, context }) {
  if (!key?.startsWith("kbk_")) {
    throw new Error("key must be a browser key, which starts with kbk_");
  }
  const base = new URL(server.replace(/\/?$/, "/"), document.baseURI).href;
  const name = `kindred ${base} ${key}`;
  // Two copies of this module must agree on consent.
  const shared = Symbol.for(name);
  globalThis[shared] ??= new Client(base, key, name);
  if (consent) {
    globalThis[shared].requireConsent();
  }
  if (context) {
    globalThis[shared].setContext(context);
  }
  return globalThis[shared];
}
