//! The code of <kindred-search>. Apache License 2.0.

import { SearchBox } from "./search-box.js";

const boxes = new WeakMap();

/**
 * Called after the element has entered or left a page. It is given `connect`, since importing kindred.js here would load
 * that a second time on a site that adds a parameter to its address.
 */
export default function follow(host, connect) {
  if (!boxes.has(host)) {
    boxes.set(host, new SearchBox(host, connect));
  }
  boxes.get(host).restart();
}
