// Importing "kindred-client/react" defines <kindred-row>, and makes it known in React's JSX.
import type { DetailedHTMLProps, HTMLAttributes } from "react";
import type { KindredRow, RowAttributes } from "./kindred.js";

type RowListeners = {
  [Name in "kindred-load" | "kindred-error" | "kindred-click" as `on${Name}`]?: (
    event: GlobalEventHandlersEventMap[Name],
  ) => void;
};

declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      "kindred-row": DetailedHTMLProps<HTMLAttributes<KindredRow>, KindredRow> & RowAttributes & RowListeners;
    }
  }
}
