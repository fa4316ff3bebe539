import { accountsPage } from "../admin/accounts.js";
import { auditPage } from "../admin/audit.js";
import { importPage } from "../import/page.js";
import { itemsPage } from "../items/page.js";
import { overviewPage } from "../overview/page.js";
import { tryPage } from "../try/page.js";

/** The menu, in order. The first page is the home page. */
export const PAGES = [
  { path: "try", label: "Try it", icon: "spark", render: tryPage },
  { path: "overview", label: "Overview", icon: "pulse", render: overviewPage, forAdmins: true },
  { path: "items", label: "Items", icon: "grid", render: itemsPage },
  { path: "import", label: "Import", icon: "upload", render: importPage, forAdmins: true },
  { path: "accounts", label: "Accounts", icon: "people", render: accountsPage, forAdmins: true },
  { path: "audit", label: "Audit log", icon: "list", render: auditPage, forAdmins: true },
];
