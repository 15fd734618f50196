// One driver's figures and live traces, beside the fleet.

const TRACE_S = 20;

/** The session that was opened, and from where. */
let chosen = null;
/** That one, or the one that has taken over its row. */
let shownId = "";
const trace = { pieces: [], dozes: [], behindS: 0, heardAt: 0, fault: "", plots: null };

function drawTrace({ pieces, judged: { untilS, dozes }, driver, questions = [] }) {
  drawQuestions(questions, untilS);
  byId("figures").lastChild.textContent = driver ? figures(driver) : "";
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

function drawQuestions(questions, untilS) {
  byId("asked").hidden = !questions.length;
  byId("questions").replaceChildren(...questions.map((question) =>
    el("li", {}, `${span(Math.max(0, untilS - question.atS))} ago: ${outcomeOf(question)}`)));
}

function noteTraceAge() {
  const quietS = Math.floor((Date.now() - trace.heardAt) / 1000);
  let note = "";
  if (trace.fault) note = trace.fault;
  else if (!trace.pieces.length) note = "Waiting for samples.";
  else if (quietS > 3) note = `STALE: no samples for ${quietS} s.`;
  else if (trace.behindS > 4) note = `Detection is ${trace.behindS} s behind these traces.`;
  byId("trace-note").textContent = note;
  byId("trace-note").hidden = !note;
}

function figures(driver) {
  const types = [[driver.recentDoze1, "Doze1"], [driver.recentDoze2, "Doze2"], [driver.recentUntyped, "with no alpha"]];
  const dozes = types.filter(([number]) => number).map(([number, type]) => `${number}\u00a0${type}`).join(", ");
  return ` · PERCLOS ${Math.round(driver.perclos * 100)}% · last 10 min: ${dozes || "no dozes"}`;
}

function beginSession(key) {
  shownId = idOf(key);
  byId("figures").replaceChildren("Session ", bdi(key.session), el("span"));
  trace.pieces = [];
  drawTrace({ pieces: [], judged: { untilS: 0, dozes: [] } });
}

detail.open = (key, opener) => {
  chosen = { key, opener };
  byId("detail").hidden = false;
  byId("chosen").replaceChildren(bdi(key.subject));
  byId("to-shifts").href = shiftsOf(key.subject);
  trace.plots ??= ["Eyelids (VEOG, µV)", "Back of the head (O2, µV)"].map((title) =>
    chart(byId("traces"), { title, height: 135, decorate: (u) => shade(u, trace.dozes) }));
  beginSession(key);
  noteTraceAge();
  focusOn(byId("detail"), { preventScroll: true });
  byId("detail").scrollIntoView({ block: "nearest" });
};

detail.close = () => {
  if (byId("detail").contains(document.activeElement)) focusOn(heirOf(chosen.opener));
  byId("detail").hidden = true;
  chosen = null;
  shownId = "";
};

detail.shownId = () => shownId;

byId("close").onclick = detail.close;
repeat(async () => {
  const asked = chosen;
  if (!asked || document.hidden || byId("live").hidden) return;
  try {
    const news = await get("api/trace", { ...asked.key, follow: true, afterMs: Math.round(1000 * (trace.pieces.at(-1)?.fromS ?? -1)) });
    if (asked !== chosen) return;
    // Another session counts its seconds anew, so its samples are asked for again.
    if (idOf(news.key) === shownId) drawTrace(news);
    else beginSession(news.key);
    trace.fault = "";
  } catch (error) {
    trace.fault = error.message;
  }
  noteTraceAge();
});
