//! Apache License 2.0

// Kindred in a page: connect() gives a client, <kindred-row> draws a list, and <kindred-search> is a search box.

import { connect } from "./connect.js";
import { warn } from "./http.js";
import { KindredRow } from "./row.js";

export { connect, KindredRow };

/** Only a page that has a search box loads its code. */
class KindredSearch extends (globalThis.HTMLElement ?? Object) {
  connectedCallback() {
    import("./kindred-search.js").then((code) => code.default(this, connect), warn);
  }

  disconnectedCallback() {
    this.connectedCallback();
  }
}

for (const [name, type] of Object.entries({ "kindred-row": KindredRow, "kindred-search": KindredSearch })) {
  if (globalThis.customElements && !customElements.get(name)) {
    customElements.define(name, type);
  }
}
