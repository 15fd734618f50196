// The live view: tiles, drivers, who needs a break, and the latest dozes.

const STATES = {
  ASLEEP: "■ Asleep", DOZING: "▲ Dozing", AWAKE: "○ Awake", NO_SIGNAL: "✕ No signal",
  SILENT: "✕ Silent", ENDED: "– Ended", UNKNOWN: "? Unknown", UNSURE: "◌ Unsure", LOST: "✕ Lost", CLOSED: "– Closed",
};
const PAGE_ROWS = 60;

let rowLimit = PAGE_ROWS;

function createRow({ key, replay }) {
  const name = el("button", { className: "plain" }, bdi(key.subject));
  return el("tr", { onclick: () => showDriver(key, name) }, el("td", {}, name, " ", replay ? replayTag() : null, el("small", { className: "caution" })));
}

function updateRow(row, driver) {
  const cell = (label, text) => {
    const node = el("td", {}, text);
    node.dataset.label = label;
    return node;
  };
  const stale = driver.staleS !== null;
  // Old news of open eyes says nothing about now.
  const state = driver.lost ? "LOST" : driver.closed ? "CLOSED" : driver.unsure ? "UNSURE" : stale && driver.state === "AWAKE" ? "UNKNOWN" : driver.state;
  const seen = ["ASLEEP", "DOZING"].includes(state);
  const shut = !seen && driver.red ? ", eyes shut" : driver.shutS === null ? "" : ` ${shutSpan(driver.shutS)}`;
  const label = driver.red && state === "DOZING" ? "■ Eyes shut" : STATES[state];
  const look = driver.red ? "ASLEEP" : state;
  const dozes = driver.recentDoze1 + driver.recentDoze2 + driver.recentUntyped;
  const unheard = ["SILENT", "ENDED"].includes(driver.state);
  const faults = driver.faults.map((fault) => fault.replace("VEOG", "eye lead").replace("O2", "head lead"));
  row.querySelector(".caution").textContent = driver.sharesName ? `⚠ Another vehicle uses this name. This is ${driver.key.session}.` : "";
  while (row.children.length > 1) row.lastChild.remove();
  row.classList.toggle("stale", stale);
  row.append(
    el("td", {}, badge(look, label + shut),
      stale ? el("small", {}, el("b", {}, `STALE, ${driver.staleS} s old`)) : null,
      driver.closed ? el("small", {}, ...signed("", driver.closed)) : null),
    cell("Signal", unheard ? "–" : faults.join(", ") || "good"),
    cell("10 min:", dozes ? plural(dozes, "doze") : "no dozes"),
    el("td", { className: "level" }, ...driver.levels.map(({ estimator, percent }) =>
      el("small", {}, el("meter", { max: 100, value: percent }), " ", el("b", {}, String(percent)), ` ${estimator}`))),
  );
}

function drawDrivers({ drivers, matching }) {
  byId("drivers").classList.toggle("with-levels", drivers.some((driver) => driver.levels.length));
  reconcile(byId("drivers").tBodies[0], drivers, { keyOf: (driver) => idOf(driver.key), create: createRow, update: updateRow });
  const none = byId("search").value ? "No driver matches" : "No driver is sending";
  byId("shown").textContent = matching ? `${drivers.length} of ${matching}` : none;
  byId("more").hidden = drivers.length >= matching;
}

function drawBreaks(breaks) {
  const why = ({ dozes, longestS, drivingS }) =>
    ` ${dozes ? `${plural(dozes, "doze")} in the last hour, up to ${shutSpan(longestS)}; ` : ""}${span(drivingS)} at the wheel`;
  byId("tired").hidden = !breaks.length;
  reconcile(byId("breaks"), breaks, {
    keyOf: (tired) => tired.subject,
    create: (tired) => el("li", {}, driverLink(tired.subject), el("span")),
    update: (row, tired) => (row.lastChild.textContent = why(tired)),
  });
}

function drawFeed(dozes) {
  reconcile(byId("feed"), dozes, {
    keyOf: (doze) => doze.dozeId,
    create: (doze) => el("li", {}, ...dozeParts(doze), el("small", { className: "done" })),
    update: (row, doze) => {
      drawDoze(row, doze);
      row.lastChild.replaceChildren(...(doze.acknowledged ? signed("✓ Acknowledged ", doze.acknowledged) : []));
    },
  });
}

views.live = {
  wants: () => ({ name: byId("search").value, rows: rowLimit }),
  show() {},
  draw(update) {
    const { counts } = update;
    byId("replays").checked = update.replays;
    byId("counts").replaceChildren(
      tile(counts.asleep, STATES.ASLEEP, counts.asleep ? "ASLEEP" : ""),
      tile(counts.dozing, STATES.DOZING, counts.dozing ? "DOZING" : ""),
      tile(counts.unwatched, "✕ Unwatched", counts.unwatched ? "SILENT" : ""),
      tile(counts.unsure, STATES.UNSURE),
      tile(counts.awake, STATES.AWAKE),
    );
    drawDrivers(update);
    drawBreaks(update.breaks);
    drawFeed(update.dozes);
    byId("to-shifts").hidden = !update.hasStore;
    for (const row of byId("drivers").tBodies[0].rows) row.classList.toggle("chosen", row.dataset.key === detail.shownId());
  },
};

byId("search").oninput = () => (rowLimit = PAGE_ROWS);
byId("more").onclick = () => (rowLimit *= 3);
