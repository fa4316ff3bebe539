import { accountsPage } from "../admin/accounts.js";
import { auditPage } from "../admin/audit.js";
import { keysPage } from "../admin/keys.js";
import { connectionsPage } from "../connections/page.js";
import { customersPage } from "../customers/page.js";
import { attributesPage } from "../data/attributes.js";
import { incomingPage } from "../data/incoming.js";
import { experimentsPage } from "../experiments/page.js";
import { importPage } from "../import/page.js";
import { itemsPage } from "../items/page.js";
import { overviewPage } from "../overview/page.js";
import { resultsPage } from "../results/page.js";
import { scenariosPage } from "../scenarios/page.js";
import { searchPage } from "../search/page.js";
import { tryPage } from "../try/page.js";
import { isAdmin, isStaff } from "./session.js";

/** The menu, in order. `allows` says who may open a page, if not everyone, and `opens` names the group that begins with a page. */
export const PAGES = [
  { path: "try", label: "Try it", icon: "spark", render: tryPage },
  { path: "overview", label: "Overview", icon: "pulse", render: overviewPage, allows: isStaff },
  { path: "scenarios", label: "Scenarios", icon: "sliders", render: scenariosPage, allows: isStaff, opens: "Lists" },
  { path: "results", label: "Results", icon: "bars", render: resultsPage, allows: isStaff },
  { path: "experiments", label: "Experiments", icon: "flask", render: experimentsPage, allows: isStaff },
  { path: "search", label: "Search", icon: "search", render: searchPage, allows: isStaff },
  { path: "items", label: "Items", icon: "grid", render: itemsPage, opens: "Data" },
  { path: "customers", label: "Customers", icon: "person", render: customersPage, allows: isAdmin },
  { path: "attributes", label: "Attributes", icon: "tag", render: attributesPage, allows: isStaff },
  { path: "import", label: "Import", icon: "upload", render: importPage, allows: isAdmin },
  { path: "connections", label: "Connections", icon: "plug", render: connectionsPage, allows: isAdmin },
  { path: "incoming", label: "Incoming", icon: "inbox", render: incomingPage, allows: isAdmin },
  { path: "keys", label: "Keys", icon: "key", render: keysPage, allows: isAdmin, opens: "Access" },
  { path: "accounts", label: "Accounts", icon: "people", render: accountsPage, allows: isAdmin },
  { path: "audit", label: "Audit log", icon: "list", render: auditPage, allows: isAdmin },
];

export const mayOpen = (page) => page.allows?.() ?? true;
