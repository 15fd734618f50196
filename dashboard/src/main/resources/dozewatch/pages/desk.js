const address = new URLSearchParams(location.search);
if (address.has("token")) {
  address.delete("token");
  history.replaceState(null, "", `${location.pathname}${address.size ? `?${address}` : ""}`);
}

/** Until the user chooses, the server does. */
let wantsReplays = "";

function onReplays(reload) {
  byId("replays").onchange = () => {
    wantsReplays = String(byId("replays").checked);
    reload();
  };
}

function warn(text) {
  if (byId("banner").textContent !== (text ?? "")) byId("banner").textContent = text ?? "";
  byId("banner").hidden = !text;
}

async function answerOf(request) {
  const response = await request.catch(() => Promise.reject(new Error("The dashboard does not answer.")));
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

const get = (path, parameters) => answerOf(fetch(`${path}?${new URLSearchParams(parameters)}`));
const post = (path, body) =>
  answerOf(fetch(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) }));

const origin = (replay) => el("span", { className: replay ? "tag replay" : "tag" }, replay ? "REPLAY" : "LIVE");
const shiftsOf = (subject) => `history?${new URLSearchParams({ subject })}`;
const driverLink = (subject) => el("a", { href: shiftsOf(subject) }, el("bdi", {}, subject));
const when = (ms) => new Date(ms).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
const words = (symbol) => symbol.toLowerCase().replaceAll("_", " ");

/** Redraws only the children whose data changed, so that focus and clicks survive an update. */
function reconcile(parent, items, keyOf, create, update) {
  const old = new Map([...parent.children].map((node) => [node.dataset.key, node]));
  const nodes = items.map((item) => {
    const key = keyOf(item);
    const node = old.get(key) ?? create(item);
    old.delete(key);
    node.dataset.key = key;
    const json = JSON.stringify(item);
    if (node.drawn !== json) update?.(node, item);
    node.drawn = json;
    return node;
  });
  old.forEach((node) => node.remove());
  nodes.forEach((node, i) => parent.children[i] === node || parent.insertBefore(node, parent.children[i] ?? null));
}
