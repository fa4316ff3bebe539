// Never run: it holds react.d.ts to the JSX that pages write, and to the mistakes that it should catch.
import { useRef, useState } from "react";
import type { KindredRow, Recommendation } from "../../recommender-service/src/main/client/kindred.js";
import "../../recommender-service/src/main/client/react.js";

export function Row({ id }: { id: number }) {
  const row = useRef<KindredRow>(null);
  const [items, setItems] = useState<Recommendation[]>([]);
  return (
    <kindred-row
      key={id}
      ref={row}
      className="wide"
      browser-key="kbk_example"
      scenario="product-page"
      item={id}
      own-cards
      onkindred-load={({ detail }) => setItems(detail.items)}
      onkindred-click={({ detail }) => detail.item.item_id satisfies string}
    >
      {items.map(({ item_id, title }) => (
        <b key={item_id} slot={`item-${item_id}`}>
          {title}
        </b>
      ))}
    </kindred-row>
  );
}

<kindred-search
  browser-key="kbk_example"
  scenario="search"
  query-param="q"
  onkindred-search={({ detail }) => detail.q satisfies string}
  onkindred-load={({ detail }) => detail.total satisfies number | undefined}
/>;

// @ts-expect-error a search box needs a scenario too
<kindred-search browser-key="kbk_example" />;
// @ts-expect-error a scenario is needed
<kindred-row browser-key="kbk_example" />;
// @ts-expect-error items are one text
<kindred-row scenario="cart" items={["lamp-1"]} />;
