// Lists that change by themselves, under a pointer that is about to click.

let pointer = { movedAt: 0, isFinger: false };
for (const type of ["pointermove", "pointerdown"]) {
  addEventListener(type, ({ pointerType }) => (pointer = { movedAt: Date.now(), isFinger: pointerType === "touch" }));
}

/** What a finger last touched goes on matching :hover. */
const isUnderPointer = (row) => !pointer.isFinger && row.matches(":hover");

/** The rows down to the last one that is in use. Nothing may enter or leave above it. */
function rowsInUse(parent, isInUse) {
  const rows = [...parent.children];
  return rows.slice(0, rows.findLastIndex(isInUse) + 1);
}

/** A pointer that was left lying must not keep an urgent driver from the top. */
const isAimedAt = (row) => Date.now() - pointer.movedAt < 5000 && isUnderPointer(row);

/**
 * Redraws only the rows whose data changed, so that focus and clicks survive an update. A row in
 * use stays in its place, with the class `gone` once its item is.
 */
function reconcile(parent, items, { keyOf, create, update, isInUse = isAimedAt }) {
  const held = rowsInUse(parent, isInUse);
  const old = new Map([...parent.children].map((node) => [node.dataset.key, node]));
  const wanted = items.map((item) => {
    const key = keyOf(item);
    const node = old.get(key) ?? create(item);
    old.delete(key);
    node.dataset.key = key;
    node.classList.remove("gone");
    const json = JSON.stringify(item);
    if (node.drawn !== json) update(node, item);
    node.drawn = json;
    return node;
  });
  old.forEach((node) => (held.includes(node) ? node.classList.add("gone") : node.remove()));
  [...new Set([...held, ...wanted])].forEach((node, i) => {
    // A node that is moved loses the focus, so the others make way for it.
    if (node.contains(document.activeElement)) while (parent.children[i] !== node) parent.append(parent.children[i]);
    else if (parent.children[i] !== node) parent.insertBefore(node, parent.children[i] ?? null);
  });
}

/** Nobody aims and clicks this fast, so a click on what has only just come here was meant for something else. */
const SETTLED_MS = 600;

function notePlace(node) {
  const top = node.offsetParent && Math.round(node.getBoundingClientRect().top + node.closest("ol, section").scrollTop);
  if (node.placedAt === undefined || Math.abs(top - node.place) > 8) node.placedAt = Date.now();
  node.place = top;
}

function hasSettled(node, click) {
  notePlace(node);
  // A key press goes to the focused button, wherever that is.
  return click.detail === 0 || Date.now() - node.placedAt >= SETTLED_MS;
}

/** Whether a node lies wholly in what its list and the window show. */
function isOnScreen(node) {
  const [own, list] = [node, node.closest("ol")].map((part) => part.getBoundingClientRect());
  return !document.hidden && own.top >= Math.max(0, list.top) && own.bottom <= Math.min(innerHeight, list.bottom);
}

/** Returns a function that takes the newest value, and gives the one that has been there long enough to be seen. */
function lately() {
  let values = [];
  const isSeen = ({ atMs }) => Date.now() - atMs >= SETTLED_MS;
  return (value) => {
    values = [...values.slice(Math.max(0, values.findLastIndex(isSeen))), { value, atMs: Date.now() }];
    return values[0].value;
  };
}
