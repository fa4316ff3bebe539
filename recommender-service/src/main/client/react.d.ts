// Importing "kindred-client/react" defines <kindred-row> and <kindred-search>, and makes them known in React's JSX.
import type { DetailedHTMLProps, HTMLAttributes } from "react";
import type { KindredRow, RowAttributes, SearchAttributes } from "./kindred.js";

type Listeners<Own extends keyof GlobalEventHandlersEventMap = never> = {
  [Name in "kindred-load" | "kindred-error" | "kindred-click" | Own as `on${Name}`]?: (
    event: GlobalEventHandlersEventMap[Name],
  ) => void;
};

declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      "kindred-row": DetailedHTMLProps<HTMLAttributes<KindredRow>, KindredRow> & RowAttributes & Listeners;
      "kindred-search": DetailedHTMLProps<HTMLAttributes<HTMLElement>, HTMLElement> &
        SearchAttributes &
        Listeners<"kindred-search">;
    }
  }
}
