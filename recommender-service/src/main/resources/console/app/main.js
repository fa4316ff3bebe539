import { magicLinkPage, passwordResetPage, verifyEmailPage } from "../auth/mail-links.js";
import { signInPage } from "../auth/sign-in.js";
import { h } from "../ui/dom.js";
import { pageHeader } from "../ui/layout.js";
import { emptyState, errorState } from "../ui/states.js";
import { currentPlace, link } from "./location.js";
import { mayOpen, PAGES } from "./pages.js";
import { isAdmin, onSessionChange, ownRole, refreshSession, restoreSession, session } from "./session.js";
import { shell } from "./shell.js";

const LANDINGS = new Map([
  ["verify-email", verifyEmailPage],
  ["password-reset", passwordResetPage],
  ["magic-link", magicLinkPage],
]);

const app = document.getElementById("app");
let visit = new AbortController();

/** Draws the page that the address names. A page stops its streams and timers when its signal aborts. */
function show() {
  visit.abort();
  visit = new AbortController();
  const { path, params, remember } = currentPlace();
  const context = { params, remember, signal: visit.signal };
  if (LANDINGS.has(path)) {
    app.replaceChildren(LANDINGS.get(path)(context));
  } else if (session()) {
    const page = PAGES.find((known) => known.path === (path || ownRole().home));
    app.replaceChildren(shell(page, content(page, context)));
  } else {
    app.replaceChildren(signInPage());
  }
  const heading = app.querySelector("h1");
  document.title = heading ? `${heading.textContent} · Kindred` : "Kindred";
  (app.querySelector("[autofocus]") ?? heading)?.focus({ preventScroll: true });
  window.scrollTo(0, 0);
}

function content(page, context) {
  if (!page) {
    return emptyState("search", "There is no such page", "Choose one from the menu.");
  }
  if (!mayOpen(page)) {
    const who = page.allows === isAdmin ? "administrators" : "administrators, editors and viewers";
    const text = `Your role is ${ownRole().label}. An administrator can change it.`;
    const home = h("a", { class: "button", href: link("") }, "Go to your home page");
    return [pageHeader(page.label), emptyState("lock", `This page is for ${who}`, text, home)];
  }
  return page.render(context);
}

async function start() {
  try {
    await restoreSession();
  } catch (failure) {
    app.replaceChildren(h("main", { class: "gate" }, errorState(failure, start)));
    return;
  }
  onSessionChange(show);
  window.addEventListener("hashchange", show);
  window.addEventListener("hashchange", refreshSession);
  document.addEventListener("visibilitychange", () => document.hidden || refreshSession());
  show();
}

start();
