// Lists' options as the parameters of a request.

import { contextOf } from "./context.js";

const prefixed = (prefix, values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [`${prefix}.${name}`, value]));

/** Without the client's context, the list's own is left out too. */
export function listQuery({ items, limit, cursor, q, facets, attributes = [], params = {}, context }, clientContext) {
  return {
    item_id: items,
    limit,
    cursor,
    q,
    facets,
    attributes: ["@card", ...attributes].join(),
    ...prefixed("param", params),
    ...prefixed("context", clientContext ? contextOf(clientContext, context) : {}),
  };
}

/** What all rows agree on is written once. */
export function rowsQuery(rows, clientContext) {
  const queries = rows.map((row) => listQuery(row, clientContext));
  const page = { scenario: rows.map(({ scenario }) => scenario) };
  queries.forEach((query, place) => {
    for (const [name, value] of Object.entries(query)) {
      const shared = queries.every((other) => JSON.stringify(other[name]) === JSON.stringify(value));
      page[shared ? name : `row.${place}.${name}`] = value;
    }
  });
  return page;
}

/** A row's list from its scenario's own route, or { error }. */
export const alone = (client, row) => client.list(row.scenario, row).catch((error) => ({ error }));
