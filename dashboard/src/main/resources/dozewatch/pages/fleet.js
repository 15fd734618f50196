const STATES = {
  ASLEEP: "■ Asleep", DOZING: "▲ Dozing", AWAKE: "○ Awake", NO_SIGNAL: "✕ No signal",
  SILENT: "✕ Silent", ENDED: "– Ended", UNKNOWN: "? Unknown",
};
const ALERTS = {
  EYES_CLOSED: "▲ Eyes closed", CLOSED_3S: "▲ Closed 3 s", CLOSED_6S: "■ Closed 6 s",
  SLEEP_ONSET: "■ Sleep onset", SIGNAL_LOST: "✕ Signal lost, eyes shut", UNKNOWN: "? Alert",
};
const LINKS = {
  CATCHING_UP: "Reading recent history. The view is not current yet.",
  UNREACHABLE: "Kafka is unreachable. Everything below is stale.",
};
const PAGE_ROWS = 60;
const TRACE_S = 20;
const OFFLINE_MS = 4000;

const idOf = (key) => JSON.stringify([key.subject, key.session, key.startMs]);
let rowLimit = PAGE_ROWS;
let chosen = null;
let heardAt = Date.now();

/** An event stream that comes back after any failure; EventSource alone gives up on some. */
function stream(onEvent) {
  let source, retry;
  const stop = () => {
    source?.close();
    clearTimeout(retry);
  };
  const start = (path, parameters) => {
    stop();
    source = new EventSource(`${path}?${new URLSearchParams(parameters)}`);
    source.onmessage = (event) => onEvent(JSON.parse(event.data));
    source.onerror = () => {
      stop();
      retry = setTimeout(() => start(path, parameters), 1500);
    };
  };
  return { start, stop };
}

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

const origin = (replay) => el("span", { className: replay ? "tag replay" : "tag" }, replay ? "REPLAY" : "LIVE");
const nameButton = (key) => el("button", { className: "plain" }, el("bdi", {}, key.subject));

function createRow(driver) {
  const name = el("td", {}, nameButton(driver.key), el("small", {}, origin(driver.replay), " ", el("bdi", {}, driver.key.session)));
  return el("tr", { onclick: () => choose(driver.key) }, name);
}

function updateRow(row, driver) {
  const cell = (label, text) => {
    const node = el("td", {}, text);
    node.dataset.label = label;
    return node;
  };
  const unseen = ["SILENT", "NO_SIGNAL"].includes(driver.state);
  const shut = driver.shutS === null ? "" : unseen ? ", eyes shut" : ` ${Math.floor(driver.shutS)} s`;
  const look = unseen && shut ? "ASLEEP" : driver.state;
  const dozes = [[driver.recentDoze2, "Doze2"], [driver.recentDoze1, "Doze1"], [driver.recentUntyped, "with no alpha"]]
    .filter(([count]) => count);
  const unheard = ["SILENT", "ENDED"].includes(driver.state);
  while (row.children.length > 1) row.lastChild.remove();
  row.classList.toggle("stale", driver.staleS !== null);
  row.append(
    el("td", {}, el("span", { className: `badge ${look}` }, STATES[driver.state] + shut),
      driver.staleS === null ? null : el("small", {}, el("b", {}, `STALE, ${driver.staleS} s old`))),
    cell("Signal", unheard ? "–" : driver.faults.join(", ") || "good"),
    cell("PERCLOS", `${Math.round(driver.perclos * 100)}%`),
    cell("10 min:", dozes.map(([count, type]) => `${count}\u00a0${type}`).join(", ") || "no dozes"),
    el("td", { className: "level" }, ...driver.levels.map(({ estimator, percent }) =>
      el("small", {}, el("meter", { max: 100, value: percent }), " ", el("b", {}, String(percent)), ` ${estimator}`))),
  );
}

function createAlert(alert) {
  const what = ALERTS[alert.kind] ?? `○ Cleared: ${alert.reason?.toLowerCase().replace("_", " ")}`;
  return el("li", { onclick: () => choose(alert.key) },
    el("time", {}, new Date(alert.atMs).toTimeString().slice(0, 8)),
    el("span", {}, nameButton(alert.key), " ", alert.replay ? origin(true) : null),
    el(alert.kind === "CLEARED" ? "span" : "b", {}, what));
}

function warn(text) {
  if (byId("banner").textContent !== (text ?? "")) byId("banner").textContent = text ?? "";
  byId("banner").hidden = !text;
  document.body.classList.toggle("offline", Boolean(text));
}

function drawFleet({ link, counts, matching, drivers, alerts }) {
  heardAt = Date.now();
  warn(LINKS[link]);
  const shut = counts.asleep + counts.dozing;
  document.title = shut ? `(${shut}) dozewatch` : "dozewatch";
  byId("counts").replaceChildren(
    tile(counts.asleep, STATES.ASLEEP, counts.asleep ? "ASLEEP" : ""),
    tile(counts.dozing, STATES.DOZING, counts.dozing ? "DOZING" : ""),
    tile(counts.unwatched, "✕ Unwatched", counts.unwatched ? "SILENT" : ""),
    tile(counts.awake, STATES.AWAKE),
  );
  byId("drivers").classList.toggle("with-levels", drivers.some((driver) => driver.levels.length));
  const body = byId("drivers").tBodies[0];
  reconcile(body, drivers, (driver) => idOf(driver.key), createRow, updateRow);
  for (const row of body.rows) row.classList.toggle("chosen", row.dataset.key === chosen);
  reconcile(byId("feed"), alerts, (alert) => `${alert.number} ${alert.atMs}`, createAlert);
  const none = byId("search").value ? "No driver matches" : "No driver is sending";
  byId("shown").textContent = matching ? `${drivers.length} of ${matching}` : none;
  byId("more").hidden = drivers.length >= matching;
}

const trace = { pieces: [], dozes: [], behindS: 0, heardAt: 0, plots: null };

function drawTrace({ pieces, judged: { untilS, dozes } }) {
  const lastS = trace.pieces.at(-1)?.fromS ?? -1;
  const fresh = pieces.filter((piece) => piece.fromS > lastS);
  if (fresh.length) trace.heardAt = Date.now();
  trace.pieces.push(...fresh);
  const newestS = (trace.pieces.at(-1)?.fromS ?? 0) + 0.1;
  trace.dozes = dozes.map((doze) => ({ ...doze, ed: doze.ed ?? newestS }));
  trace.behindS = Math.round(newestS - untilS);
  const endS = Math.max(TRACE_S, newestS);
  trace.pieces = trace.pieces.filter((piece) => piece.fromS >= endS - TRACE_S);
  const times = Array.from({ length: TRACE_S * RATE_HZ }, (_, i) => endS - TRACE_S + i / RATE_HZ);
  ["veog", "eeg"].forEach((channel, index) => {
    const values = times.map(() => NaN);
    for (const piece of trace.pieces) {
      const at = Math.round((piece.fromS - times[0]) * RATE_HZ);
      piece[channel].forEach((value, i) => (values[at + i] = value));
    }
    show(trace.plots[index], [times, centred(values.slice(0, times.length))], times[0], endS);
  });
  byId("traces").dataset.seconds = trace.pieces.length / 10;
  byId("traces").dataset.dozes = dozes.length;
}

function noteTraceAge() {
  const quietS = Math.floor((Date.now() - trace.heardAt) / 1000);
  let note = "";
  if (!trace.pieces.length) note = "Waiting for samples.";
  else if (quietS > 3) note = `STALE: no samples for ${quietS} s.`;
  else if (trace.behindS > 4) note = `Detection is ${trace.behindS} s behind these traces.`;
  byId("trace-note").textContent = note;
  byId("trace-note").hidden = !note;
}

const fleetStream = stream(drawFleet);
const traceStream = stream(drawTrace);

function choose(key) {
  chosen = key && idOf(key);
  byId("detail").hidden = !key;
  if (!key) return traceStream.stop();
  byId("chosen").textContent = `${key.subject} · ${key.session}`;
  trace.plots ??= ["VEOG (µV)", "O2 (µV)"].map((title) =>
    chart(byId("traces"), { title, height: 135, series: [{ stroke: "#17202b" }], decorate: (u) => shade(u, trace.dozes) }));
  trace.pieces = [];
  drawTrace({ pieces: [], judged: { untilS: 0, dozes: [] } });
  noteTraceAge();
  traceStream.start("events/trace", key);
  byId("detail").scrollIntoView({ block: "nearest" });
}

const followFleet = () => fleetStream.start("events/fleet", { search: byId("search").value, rows: rowLimit });

byId("search").oninput = () => {
  rowLimit = PAGE_ROWS;
  followFleet();
};
byId("more").onclick = () => {
  rowLimit *= 3;
  followFleet();
};
byId("close").onclick = () => choose(null);
setInterval(() => {
  const quietMs = Date.now() - heardAt;
  if (quietMs > OFFLINE_MS) warn(`No connection for ${Math.round(quietMs / 1000)} s. Everything below is stale.`);
  noteTraceAge();
}, 1000);
history.replaceState(null, "", location.pathname);
followFleet();
