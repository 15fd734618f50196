// What the three views share. They are one page, so that no link interrupts an alarm.

const ANSWER_MS = 4000;
const STORE_ANSWER_MS = 20_000;

/** By the name of its <main>: `show(address)` opens it, and `draw(update)` may take each update of the fleet. */
const views = {};

/** Until the user chooses, the server does. */
let wantsReplays = "";

/** What the open view could not load. */
let viewFault = "";

async function answerOf(path, patienceMs, options) {
  let response, text;
  try {
    response = await fetch(path, { ...options, signal: AbortSignal.timeout(patienceMs) });
    text = await response.text();
  } catch {
    throw new Error("The dashboard does not answer.");
  }
  if (response.ok) return JSON.parse(text);
  const { status } = response;
  throw Object.assign(new Error(text.startsWith("<") ? `The dashboard does not answer (${status}).` : text), { status });
}

const get = (path, parameters, patienceMs = ANSWER_MS) => answerOf(`${path}?${new URLSearchParams(parameters)}`, patienceMs);
const post = (path, body, patienceMs = ANSWER_MS) =>
  answerOf(path, patienceMs, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });

const ticks = new Worker("tick.js");

/** Runs `work` at each tick, but never twice at once: a tab must not hold more than a connection or two. */
function repeat(work) {
  let busy = false;
  ticks.addEventListener("message", async () => {
    if (busy) return;
    busy = true;
    try {
      await work();
    } finally {
      busy = false;
    }
  });
}

/** A screen reader would read an alert out again at every change. */
function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Keeps a name in another script from turning the text around it. */
const bdi = (text) => el("bdi", {}, text);
const badge = (look, text) => el("span", { className: `badge ${look}` }, text);
const replayTag = () => el("span", { className: "tag replay" }, "REPLAY");
const unansweredTag = () => el("span", { className: "tag" }, "NO ANSWER TO THE CHIME");
const shiftsOf = (subject) => `history?${new URLSearchParams({ subject })}`;
const driverLink = (subject) => el("a", { href: shiftsOf(subject) }, bdi(subject));
const when = (ms) => new Date(ms).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
const timeOfDay = (ms) => new Date(ms).toTimeString().slice(0, 8);
/** What a dispatcher did, with when, who and their note. */
const signed = (what, { atMs, name, note }) =>
  [`${what}at ${timeOfDay(atMs).slice(0, 5)}${name && " by "}`, bdi(name), note && ": ", bdi(note)];
const words = (symbol) => symbol.toLowerCase().replaceAll("_", " ");
const count = (number) => number.toLocaleString();
const plural = (number, noun) => `${count(number)}\u00a0${noun}${number === 1 ? "" : "s"}`;

function span(seconds) {
  if (seconds < 90) return `${Math.round(seconds)}\u00a0s`;
  if (seconds < 3600) return `${Math.round(seconds / 60)}\u00a0min`;
  return `${seconds < 360_000 ? (seconds / 3600).toFixed(1) : count(Math.round(seconds / 3600))}\u00a0h`;
}

/** Rounded down, so that it reads 6 s only when the eyes were shut that long. */
const shutSpan = (seconds) => span(Math.max(1, Math.floor(seconds)));
const idOf = (key) => JSON.stringify([key.subject, key.session, key.startMs]);

function outcomeOf({ outcome, waitedS }) {
  const by = { ANSWERED_BY_KEY: "a key", ANSWERED_BY_BLINKS: "blinks" }[outcome];
  if (by) return `answered by ${by} after ${waitedS.toFixed(1)}\u00a0s`;
  return { PENDING: "waiting for the answer", UNANSWERED: "not answered" }[outcome] ?? words(outcome);
}

/** The live view's panel for one driver, which an alarm on any view can open. */
const detail = {};

function showDriver(key, opener) {
  const place = placeOf(opener);
  if (byId("live").hidden) go("./");
  detail.open(key, place);
}
