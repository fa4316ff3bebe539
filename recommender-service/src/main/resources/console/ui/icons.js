import { svg } from "./dom.js";

const RING = "M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0";

/** Strokes on a grid of 24 by 24. */
const PATHS = {
  alert: `${RING}M12 7.5v5.5M12 16.4v.1`,
  arrow: "M5 12h14M14 7l5 5-5 5",
  check: "M5 12.5l4.5 4.5L19 7.5",
  chevron: "M7 10l5 5 5-5",
  close: "M6.5 6.5l11 11M17.5 6.5l-11 11",
  code: "M8 7l-5 5 5 5M16 7l5 5-5 5M13.5 5l-3 14",
  contrast: `${RING}M12 3v18M12 8h7.5M12 12h9M12 16h7.5`,
  dislike: "M16 14l-4 7c-2 0-3-1.5-2.5-3.5l.5-2.5H5.5c-1.4 0-2.3-1.2-2-2.5L5 6c.3-1.2 1.2-2 2.4-2H20v10zM16 4v10",
  download: "M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14",
  exit: "M10 4H5v16h5M10 12h10M16 8l4 4-4 4",
  file: "M6 3h8l5 5v13H6zM14 3v5h5M9.5 13h6M9.5 17h6",
  grid: "M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z",
  like: "M8 10l4-7c2 0 3 1.5 2.5 3.5L14 9h4.5c1.4 0 2.3 1.2 2 2.5L19 18c-.3 1.2-1.2 2-2.4 2H4V10zM8 10v10",
  list: "M9 6h11M9 12h11M9 18h11M4.5 6h.1M4.5 12h.1M4.5 18h.1",
  lock: "M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3",
  people:
    "M5.5 8.5a3.5 3.5 0 1 0 7 0 3.5 3.5 0 1 0-7 0M3 19c.8-2.7 3-4 6-4s5.2 1.3 6 4M16 5.3a3.5 3.5 0 0 1 0 6.4M18 15.5c1.5.6 2.5 1.8 3 3.5",
  person: "M8 8a4 4 0 1 0 8 0 4 4 0 1 0-8 0M5 20c1-3.3 3.5-5 7-5s6 1.7 7 5",
  play: "M8 5l11 7-11 7z",
  plus: "M12 5v14M5 12h14",
  pulse: "M3 12h4l3-7 4 14 3-7h4",
  refresh: "M19.5 14a7.8 7.8 0 1 1-1.2-6.8M19 3.5v4.3h-4.3",
  search: "M4 10.5a6.5 6.5 0 1 0 13 0 6.5 6.5 0 1 0-13 0M15.5 15.5L20 20",
  server: "M4 4.5h16v6H4zM4 13.5h16v6H4zM7.5 7.5h.1M7.5 16.5h.1",
  spark: "M12 3c.8 5.5 3.5 8.2 9 9-5.5.8-8.2 3.5-9 9-.8-5.5-3.5-8.2-9-9 5.5-.8 8.2-3.5 9-9z",
  trash: "M4.5 7h15M9.5 7V4h5v3M6.5 7l1 13h9l1-13",
  upload: "M12 16V5M7.5 9L12 4.5 16.5 9M5 20h14",
};

export function icon(name) {
  return svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: PATHS[name] }));
}
