// The keyboard, on a page that changes by itself: the focus is never lost, and a list is one stop for Tab.

const LISTS = "ol, ul, tbody";
const CONTROLS = "a[href], button, input";
/** These only show something, so a key that was meant for another control does no harm there. */
const NAMES = "a[href], button.plain";

const isUsable = (node) => node.isConnected && !node.disabled && !node.closest("[hidden]");
const controlsOf = (row) => [...row.querySelectorAll(CONTROLS)].filter(isUsable);
const rowOf = (node) => node.closest("li, tbody > tr");
const indexOf = (row) => [...row.parentNode.children].indexOf(row);

/** Where a node is, in terms that outlast it. */
function placeOf(node) {
  const around = [];
  for (let up = node; (up = up.parentElement?.closest(`li, ${LISTS}, table, section, main`)); ) around.push(up);
  return { node, around, index: rowOf(node) ? indexOf(rowOf(node)) : 0 };
}

/** The node itself, or else the same name nearby, the row that took its place, or what was around it. */
function heirOf({ node, around, index }) {
  if (isUsable(node)) return node;
  const part = around.find((up) => isUsable(up) && up.firstElementChild) ?? document.querySelector("main:not([hidden])");
  const row = part.matches(LISTS) ? part.children[Math.min(index, part.children.length - 1)] : null;
  if (!node.matches(NAMES)) return row ?? part;
  const twin = [...part.querySelectorAll(NAMES)].find((name) => name.textContent === node.textContent && isUsable(name));
  return twin ?? row?.querySelector(NAMES) ?? row ?? part;
}

function focusOn(node, options) {
  if (!node.matches(`${CONTROLS}, select, summary`)) node.tabIndex = -1;
  node.focus(options);
}

{
  let focused = null;
  addEventListener("pointerdown", ({ target }) => focused?.node.contains(target) || (focused = null));
  addEventListener("focusin", ({ target }) => (focused = placeOf(target)));
  new MutationObserver(() => {
    if (!focused) return;
    if (isUsable(focused.node)) focused = placeOf(focused.node);
    else focusOn(heirOf(focused), { preventScroll: true });
  }).observe(document.body, { subtree: true, childList: true, attributeFilter: ["hidden", "disabled"] });
}

function offerOneRowOf(list) {
  const rows = [...list.children];
  const offered = rows.find((row) => row.contains(document.activeElement)) ?? rows.find((row) => controlsOf(row).length);
  for (const row of rows) for (const control of row.querySelectorAll(CONTROLS)) control.tabIndex = row === offered ? 0 : -1;
}

/** To the same control of the next row that has any. */
function moveAlong(row, sibling) {
  const column = controlsOf(row).indexOf(document.activeElement);
  let next = row[sibling];
  while (next && !controlsOf(next).length) next = next[sibling];
  if (next) (controlsOf(next)[column] ?? controlsOf(next)[0]).focus();
}

function goToSearch() {
  if (!isUsable(byId("history-search")) && byId("live").hidden) go("./");
  const field = [byId("history-search"), byId("search")].find(isUsable);
  field.focus();
  field.select();
}

function actionOf({ key, target }) {
  const sibling = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[key];
  if (sibling && rowOf(target)) return () => moveAlong(rowOf(target), sibling);
  if (key === "/" && !target.matches("input:not([type=checkbox])")) return goToSearch;
  return key === "Escape" && isUsable(byId("detail")) ? detail.close : null;
}

addEventListener("keydown", (event) => {
  if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Tab") document.querySelectorAll(LISTS).forEach(offerOneRowOf);
  const action = actionOf(event);
  // A key that is held down must not confirm what it began, or go on to the next alarms.
  if (action || (event.key === "Enter" && event.repeat)) event.preventDefault();
  action?.();
});
byId("to-search").onclick = goToSearch;
// What takes the focus must not come to lie under the alarms.
new ResizeObserver(() => document.body.style.setProperty("--urgent-height", `${byId("urgent").offsetHeight}px`)).observe(byId("urgent"));
