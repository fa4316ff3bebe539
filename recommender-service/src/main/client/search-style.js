export const SEARCH_STYLE = `
:host { display: block }
:host([hidden]), [hidden] { display: none !important }
* { box-sizing: border-box }
form { position: relative; display: flex; gap: .5em }
input, button { min-height: 2.5em; padding: 0 .9em; border: 1px solid #888; border-radius: .5em; font: inherit }
input { flex: 1; width: 0; background: Field; color: FieldText }
button { background: none; color: inherit; cursor: pointer }
a { color: inherit; text-decoration: none }
img { border-radius: .5em; background: #8882; object-fit: cover }
small, .spoken { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%) }
[part=prices] { position: relative }
[part=price] { font-weight: 600 }
[role=listbox] { position: absolute; z-index: 10; inset: calc(100% + 4px) 0 auto; padding: .25em; border: 1px solid #888;
  border-radius: .5em; background: Canvas; color: CanvasText; box-shadow: 0 .5em 1.5em #0003 }
[role=option] { display: flex; gap: .75em; align-items: center; padding: .5em .65em; border-radius: .35em;
  overflow-wrap: anywhere; cursor: pointer }
[role=option]:hover, [aria-selected=true] { background: #8882 }
[aria-selected=true] { outline: 2px solid; outline-offset: -2px }
[role=option] img { flex: none; width: 2.5em; height: 2.5em }
[role=option] [part=prices] { flex: none; margin-inline-start: auto }
[part=status] { margin: 0; overflow-wrap: anywhere }
[part=status]:not(:empty) { margin-block: .75em }
ul { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(var(--kindred-card-width, 10rem), 40%), 1fr));
  gap: var(--kindred-gap, 1rem); margin: 0 0 1em; padding: 0; list-style: none }
ul[aria-busy=true] { opacity: .6 }
li a { display: grid; gap: .25em; line-height: 1.3; overflow-wrap: anywhere }
li img { width: 100%; aspect-ratio: var(--kindred-image-ratio, 1) }
li a[href]:hover [part=title] { text-decoration: underline }`;
