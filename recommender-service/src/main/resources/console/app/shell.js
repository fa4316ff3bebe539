import { changeOwnPassword } from "../auth/own-password.js";
import { iconButton } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { url } from "./api.js";
import { link } from "./location.js";
import { mayOpen, PAGES } from "./pages.js";
import { ownRole, session, signOut } from "./session.js";

/** How many pages a phone's bar holds beside the button that shows the rest. */
const IN_BAR = 4;

export function brand() {
  const logo = h("img", { src: url("console/app/logo.svg"), alt: "", width: 28, height: 28 });
  return h("a", { class: "brand", href: link("") }, logo, "Kindred");
}

/** The menu and the account around a page. */
export function shell(current, content) {
  return h(
    "div",
    { class: "shell" },
    h("header", { class: "sidebar" }, brand(), menu(current), account()),
    h("main", {}, content),
  );
}

function menu(current) {
  const pages = PAGES.filter(mayOpen);
  const long = pages.length > IN_BAR;
  const links = pages.map((page, index) => [
    long && page.opens && h("small", {}, page.opens),
    h(
      "a",
      { href: link(page.path), class: index >= IN_BAR && "further", "aria-current": page === current && "page" },
      icon(page.icon),
      page.label,
    ),
  ]);
  const more = h("button", { type: "button", "aria-expanded": "false" }, icon("more"), "More");
  const onclick = ({ target }) => {
    more.ariaExpanded = String(more.contains(target) && more.ariaExpanded !== "true");
  };
  return h("nav", { "aria-label": "Pages", onclick }, long && more, links);
}

function account() {
  const name = session().account?.email ?? session().user_id;
  const role = ownRole();
  const docs = { class: "icon-button", href: url("docs"), title: "API reference", "aria-label": "API reference" };
  return h(
    "div",
    { class: "account" },
    h("p", {}, h("strong", { class: "clip", title: name }, name), h("span", { title: role.text }, role.label)),
    h(
      "div",
      { class: "row" },
      h("a", docs, icon("code")),
      iconButton("contrast", "Switch between light and dark", switchTheme),
      iconButton("lock", "Change your password", changeOwnPassword),
      iconButton("exit", "Sign out", signOut),
    ),
  );
}

/** Switching back to the system's theme forgets the choice, so that the console follows the system again. */
function switchTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const { dataset } = document.documentElement;
  const next = (dataset.theme || system) === "dark" ? "light" : "dark";
  dataset.theme = next === system ? "" : next;
  localStorage.setItem("kindred.theme", dataset.theme);
}
