import { getExactly, path, url } from "../app/api.js";
import { link } from "../app/location.js";
import { isAdmin } from "../app/session.js";
import { referencesIn } from "../filter/conditions.js";
import { copyable } from "../ui/copyable.js";
import { openDialog } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { needsItem } from "./words.js";

/** The two lines that show a scenario's list in a page, and what is left to fill in. */
export function pageSnippet(scenario, key) {
  const names = new Set(
    referencesIn(scenario)
      .filter((each) => each.$param)
      .map((each) => each.$param),
  );
  const params = [...names].map((name) => `${encodeURIComponent(name)}=VALUE`).join("&");
  const attributes = [
    `key="${key ?? "BROWSER_KEY"}"`,
    `scenario="${scenario.name}"`,
    needsItem(scenario) && 'item="ITEM_ID"',
    params && `params="${params}"`,
  ];
  const tag = scenario.source === "search" ? "kindred-search" : "kindred-row";
  const lines = [
    `<script type="module" src="${url("kindred.js")}"></script>`,
    `<${tag} ${attributes.filter(Boolean).join(" ")}></${tag}>`,
  ];
  const keyHint = isAdmin()
    ? h("a", { href: link("keys") }, "key for a web page")
    : "key for a web page, which an administrator can give you";
  const blanks = [
    !key && ["BROWSER_KEY is a ", keyHint, "."],
    needsItem(scenario) && 'ITEM_ID is the id of the item on the page. For a cart, write items="ID,ID" instead.',
    params && "Each VALUE is what the scenario's filters compare with.",
  ];
  const notes = blanks.filter(Boolean).map((text) => h("li", {}, text));
  return h("div", { class: "stack" }, copyable(lines.join("\n"), "the two lines"), h("ul", { class: "notes" }, notes));
}

export async function showSnippet(name) {
  openDialog("Put it in a page", pageSnippet(await getExactly(path`scenarios/${name}`)), "broad");
}
