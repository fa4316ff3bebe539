import { accountsPage } from "../admin/accounts.js";
import { auditPage } from "../admin/audit.js";
import { keysPage } from "../admin/keys.js";
import { connectionsPage } from "../connections/page.js";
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

/** The menu, in order. The first page is the home page, and `opens` names the group that begins with a page. */
export const PAGES = [
  { path: "try", label: "Try it", icon: "spark", render: tryPage },
  { path: "overview", label: "Overview", icon: "pulse", render: overviewPage, forAdmins: true },
  { path: "scenarios", label: "Scenarios", icon: "sliders", render: scenariosPage, forAdmins: true, opens: "Lists" },
  { path: "results", label: "Results", icon: "bars", render: resultsPage, forAdmins: true },
  { path: "experiments", label: "Experiments", icon: "flask", render: experimentsPage, forAdmins: true },
  { path: "search", label: "Search", icon: "search", render: searchPage, forAdmins: true },
  { path: "items", label: "Items", icon: "grid", render: itemsPage, opens: "Data" },
  { path: "attributes", label: "Attributes", icon: "tag", render: attributesPage, forAdmins: true },
  { path: "import", label: "Import", icon: "upload", render: importPage, forAdmins: true },
  { path: "connections", label: "Connections", icon: "plug", render: connectionsPage, forAdmins: true },
  { path: "incoming", label: "Incoming", icon: "inbox", render: incomingPage, forAdmins: true },
  { path: "keys", label: "Keys", icon: "key", render: keysPage, forAdmins: true, opens: "Access" },
  { path: "accounts", label: "Accounts", icon: "people", render: accountsPage, forAdmins: true },
  { path: "audit", label: "Audit log", icon: "list", render: auditPage, forAdmins: true },
];
