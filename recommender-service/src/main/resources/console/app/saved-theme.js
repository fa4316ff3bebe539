// Not a module, so that it runs before the first paint and the page never flashes in the other theme.
document.documentElement.dataset.theme = localStorage.getItem("kindred.theme") ?? "";
