/** A browser scrolls to a focused card only if none of it is inside the scroll padding. */
export const STYLE = `
:host { display: block; height: 18rem; contain: inline-size }
:host([hidden]), :host([collapsed]), [hidden] { display: none !important }
* { box-sizing: border-box }
:host > div { display: flex; flex-direction: column; height: 100% }
ul { display: flex; gap: var(--kindred-gap, 1rem); height: 100%; min-height: 0; margin: 0; padding: 4px; list-style: none;
  overflow: auto hidden; scrollbar-width: thin; scroll-padding-inline: min(var(--kindred-card-width, 10rem), 49%) }
li { flex: 0 0 var(--kindred-card-width, 10rem); min-width: 0 }
a { display: flex; flex-direction: column; gap: .25rem; height: 100%; color: inherit; text-decoration: none }
a[href]:hover [part=title] { text-decoration: underline }
img, [part=placeholder] { height: calc(100% - 4.5em); border-radius: .5rem; background: #8882 }
img { flex: none; width: 100%; object-fit: cover }
span { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2; line-height: 1.3; overflow: hidden;
  overflow-wrap: anywhere }
[part=prices] { position: relative; -webkit-line-clamp: 1 }
[part=price] { display: inline; font-weight: 600 }
small { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%) }
[part=empty] { display: grid; place-content: center; height: 100% }
li ::slotted(*) { height: 100% }`;
