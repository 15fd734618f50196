const STATES = {
  ASLEEP: "■ Asleep", DOZING: "▲ Dozing", AWAKE: "○ Awake", NO_SIGNAL: "✕ No signal",
  SILENT: "✕ Silent", ENDED: "– Ended", UNKNOWN: "? Unknown",
};

const LINKS = {
  CATCHING_UP: "Reading recent history. The view is not current yet.",
  UNREACHABLE: "Kafka is unreachable. Everything below is stale.",
};
const JOBS = {
  DEAD: "The detection job is not answering. Nobody is being watched, and no alarm will come.",
  LAGGING: "Detection is behind for the drivers marked STALE. Their alarms will come late.",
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
  const stale = driver.staleS !== null;
  // Old news of open eyes says nothing about now.
  const state = stale && driver.state === "AWAKE" ? "UNKNOWN" : driver.state;
  const seen = ["ASLEEP", "DOZING"].includes(state);
  const shut = driver.shutS === null ? "" : seen ? ` ${Math.floor(driver.shutS)}\u00a0s` : ", eyes shut";
  const label = driver.red && state === "DOZING" ? "■ Eyes shut" : STATES[state];
  const look = driver.red ? "ASLEEP" : state;
  const dozes = [[driver.recentDoze2, "Doze2"], [driver.recentDoze1, "Doze1"], [driver.recentUntyped, "with no alpha"]]
    .filter(([count]) => count);
  const unheard = ["SILENT", "ENDED"].includes(driver.state);
  while (row.children.length > 1) row.lastChild.remove();
  row.classList.toggle("stale", stale);
  row.append(
    el("td", {}, el("span", { className: `badge ${look}` }, label + shut),
      stale ? el("small", {}, el("b", {}, `STALE, ${driver.staleS} s old`)) : null),
    cell("Signal", unheard ? "–" : driver.faults.join(", ") || "good"),
    cell("PERCLOS", `${Math.round(driver.perclos * 100)}%`),
    cell("10 min:", dozes.map(([count, type]) => `${count}\u00a0${type}`).join(", ") || "no dozes"),
    el("td", { className: "level" }, ...driver.levels.map(({ estimator, percent }) =>
      el("small", {}, el("meter", { max: 100, value: percent }), " ", el("b", {}, String(percent)), ` ${estimator}`))),
  );
}

function drawFleet({ link, job, replays, replayCount, counts, matching, drivers, alerts, alarms, hasStore, storeFails, trouble }) {
  heardAt = Date.now();
  const fault = LINKS[link] ?? JOBS[job] ?? (storeFails && "History is not being stored. It will catch up when the store is back.");
  warn([fault, trouble].filter(Boolean).join(" ") || null);
  document.body.classList.toggle("offline", link !== "CONNECTED");
  document.querySelector("nav").hidden = byId("shifts").hidden = !hasStore;
  byId("replays").checked = replays;
  byId("replay-count").textContent = replayCount ? ` (${replayCount})` : "";
  drawAlarms(alarms, replays, choose);
  drawFeed(alerts, choose);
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
  byId("shifts").href = shiftsOf(key.subject);
  trace.plots ??= ["VEOG (µV)", "O2 (µV)"].map((title) =>
    chart(byId("traces"), { title, height: 135, series: [{ stroke: "#17202b" }], decorate: (u) => shade(u, trace.dozes) }));
  trace.pieces = [];
  drawTrace({ pieces: [], judged: { untilS: 0, dozes: [] } });
  noteTraceAge();
  traceStream.start("events/trace", key);
  byId("detail").scrollIntoView({ block: "nearest" });
}

const followFleet = () =>
  fleetStream.start("events/fleet", { search: byId("search").value, rows: rowLimit, replays: wantsReplays });

onReplays(followFleet);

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
  if (quietMs > OFFLINE_MS) {
    warn(`No connection for ${Math.round(quietMs / 1000)} s. Everything below is stale.`);
    document.body.classList.add("offline");
  }
  noteTraceAge();
}, 1000);
followFleet();
