// Prints a user's recommendations. Usage: KINDRED_URL=... KINDRED_TOKEN=... npm start -- USER
import createClient from "openapi-fetch";
import type { paths } from "./build/kindred.js";

const kindred = createClient<paths>({
  baseUrl: process.env.KINDRED_URL,
  headers: { Authorization: `Bearer ${process.env.KINDRED_TOKEN}` },
});

const { data, error } = await kindred.GET("/recommend/{user_id}", {
  params: { path: { user_id: process.argv[2] ?? "visitor" }, query: { limit: 3 } },
});

if (error) {
  console.error(`${error.code}: ${error.detail}`);
  process.exit(1);
}
for (const item of data.items) {
  console.log(`${item.title ?? item.item_id}: ${item.reason.text}`);
}
