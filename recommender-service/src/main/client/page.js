// The rows of this page. Those that load at the same moment ask together, and leave out what the others show.

import { MAX_QUERY_BYTES, segment } from "./http.js";
import { alone } from "./queries.js";
import { briefly, sleep } from "./time.js";

const MAX_ROWS = 20;

/** For each row that is loading or drawn: its client, the item that it says was viewed, its items, and what it asks. */
const rows = new Map();
let asking = false;

const inDocumentOrder = (a, b) => (a.compareDocumentPosition(b) & Node.DOCUMENT_POSITION_PRECEDING ? 1 : -1);

/** The row's items are free for others again. */
export function leavePage(row) {
  rows.get(row)?.answer({});
  rows.delete(row);
}

/** Gives the row's list, or { error }. */
export const askPage = (row, client, question, viewed) =>
  new Promise((answer) => {
    const items = rows.get(row)?.items;
    leavePage(row);
    rows.set(row, { items, client, question, viewed, answer });
    if (!asking) {
      askAll();
    }
  });

/** One request after the other, since each must know what the last one gave. */
async function askAll() {
  asking = true;
  for (;;) {
    await sleep();
    const all = [...rows.keys()].sort(inDocumentOrder).map((row) => rows.get(row));
    const first = all.find(({ question }) => question);
    if (!first) {
      asking = false;
      return;
    }
    await briefly(ask(all.filter(({ client }) => client === first.client)));
  }
}

async function ask(all) {
  const { client } = all[0];
  const due = all.filter(({ question }) => question).slice(0, MAX_ROWS);
  let room = MAX_QUERY_BYTES;
  const exclude = all
    .flatMap((row) => (!due.includes(row) && row.items) || [])
    .map(({ item_id }) => item_id)
    .filter((item_id) => {
      room -= `&exclude=${segment(item_id)}`.length;
      return room > 0;
    });
  const viewed = [...new Set(all.flatMap((row) => row.viewed || []))].slice(0, MAX_ROWS);
  const questions = due.map((row) => row.question);
  for (const row of due) {
    row.question = null;
  }
  // The page's client is that of the first script to load, which may be from release 1.1.
  const lists = await (client.rows?.(questions, { exclude, viewed }) ??
    Promise.all(questions.map((question) => alone(client, question))));
  due.forEach((row, place) => {
    row.items = lists[place].items ?? row.items;
    row.answer(lists[place]);
  });
}
