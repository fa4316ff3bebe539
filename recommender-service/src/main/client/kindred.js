//! Kindred in a page: connect() gives a client, and <kindred-row> draws a list. Apache License 2.0.

import { KindredRow } from "./row.js";

export { connect } from "./connect.js";
export { KindredRow };

if (globalThis.customElements && !customElements.get("kindred-row")) {
  customElements.define("kindred-row", KindredRow);
}
