// Never run: it holds kindred.d.ts to the calls that pages make, and to the mistakes that it should catch.
import { connect, type List, type RowAttributes } from "../../recommender-service/src/main/client/kindred.js";

const kindred = connect({ key: "kbk_example", server: "https://kindred.example", consent: true });
const list: List = await kindred.list("cart", { items: ["lamp-1", 7], params: { country: "DE" } });
await kindred.list("home", { signal: AbortSignal.timeout(1000) });
const [row] = await kindred.rows([{ scenario: "home", limit: 4 }], { exclude: ["lamp-1"], viewed: [7] });
("error" in row ? row.error.message : row.recommendation_id) satisfies string;
const found = await kindred.search("search", "lamp", { facets: ["genres"], params: { size: ["S", "M"] } });
(found.facets?.genres[0].count ?? found.total) satisfies number;
(await kindred.flush()) satisfies boolean;
const { items } = await kindred.get<{ items: { item_id: string }[] }>("/items", { limit: 1 });

kindred.signIn(7, async () => (await fetch("/kindred-token")).text());
kindred.track("click", items[0].item_id, { recommendation_id: list.recommendation_id }) satisfies boolean;
kindred.setContext({ country: "DE", basket: 3, device: null });
(await kindred.setInterests(["Comedy"])) satisfies boolean;
list.items[0].reason.support satisfies number | undefined;
kindred.watch(() => document.querySelector("kindred-row")?.refresh())();
(await kindred.setConsent(false)) satisfies boolean;
({ scenario: "home", "browser-key": "kbk_example", live: true }) satisfies RowAttributes;
document.addEventListener("kindred-click", ({ detail }) => detail.item.item_id satisfies string);

// @ts-expect-error a key is needed
connect({ server: "https://kindred.example" });
// @ts-expect-error money is a number
kindred.track("purchase", "lamp-1", { value: "12" });
// @ts-expect-error a context is flat
kindred.setContext({ place: { country: "DE" } });
// @ts-expect-error a token expires, so the client needs a way to get the next one
kindred.signIn(7, "token");
