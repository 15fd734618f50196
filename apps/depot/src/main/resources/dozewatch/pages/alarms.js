// The alarms, above every view: a row for each doze, and a banner when nobody is watched.

const OFFLINE_MS = 4000;
const HUSH_MS = 300_000;
/** Longer than a hanging store takes to be noticed. */
const REFUSAL_STAYS_MS = 10_000;
const LONG_S = 6;
const ENDS = {
  EYES_OPENED: "", OPENING_INFERRED: "",
  SIGNAL_LOST: "; signal lost, not seen to wake", SESSION_ENDED: "; drive ended, not seen to wake",
};

/** A doze's length and its worst level, and the class of its badge. */
function describe({ kind, reason, shutS, slept }) {
  const isLost = kind === "SIGNAL_LOST" || reason === "SIGNAL_LOST";
  const isSerious = slept || isLost || shutS >= LONG_S;
  const length = shutSpan(shutS);
  const text = kind === "CLEARED"
    ? `${slept ? "Fell asleep; eyes" : "Eyes"} were shut for ${length}${ENDS[reason] ?? "; not seen to wake"}`
    : `${slept ? "Asleep; eyes" : "Eyes"} shut ${isLost ? `for ${length}, then the signal was lost` : `now, for ${length}`}`;
  return [`${isSerious ? "■" : "▲"} ${text}`, `${isSerious ? "ASLEEP" : "DOZING"}${kind === "CLEARED" ? " over" : ""}`];
}

/** Its time, driver and description, which `drawDoze` fills. */
function dozeParts({ key, replay }) {
  const name = el("button", { className: "plain", onclick: () => showDriver(key, name) }, bdi(key.subject));
  return [el("time"), el("span", { className: "who" }, name, " ", replay ? replayTag() : null), el("span", { className: "what" })];
}

function drawDoze(row, doze) {
  const [what, look] = describe(doze);
  row.querySelector("time").textContent = timeOfDay(doze.beganMs);
  row.querySelector(".what").replaceChildren(badge(look, what),
    ...(doze.unanswered ? [" ", unansweredTag()] : []),
    doze.lateS ? el("small", {}, ` arrived ${span(doze.lateS)} late`) : "");
}

/** What went wrong with an acknowledgement. With a time, it goes once the dashboard and its store answer again. */
let refusal = null;
let hasStore = false;

/** Returns whether it was done. A note is locked while it is on its way, so that it goes once and no later words are lost. */
async function acknowledge(which, note) {
  if (note?.readOnly) return false;
  if (note) note.readOnly = true;
  try {
    const { recorded, stored } = await post("api/acknowledgements", { ...which, note: note?.value ?? "", name: byId("name").value });
    if (note?.value && !recorded) refusal = { text: "That alarm is no longer known, so its note was not saved." };
    else refusal = hasStore && !stored ? { text: "Silenced, but not stored yet. It is lost if the dashboard stops before its store is back.", atMs: Date.now() } : null;
    if (note) note.value = "";
    return true;
  } catch (error) {
    refusal = { text: `Not acknowledged. ${error.message}`, atMs: Date.now() };
    return false;
  } finally {
    if (note) note.readOnly = false;
  }
}

const noteOf = (row) => row.querySelector(".note");
const noteField = (subject) => el("input", { className: "note", maxLength: 500, placeholder: "Note: what was done", ariaLabel: `Note on ${subject}` });
const isBeingHandled = (row) => isUnderPointer(row) || noteOf(row).value || noteOf(row) === document.activeElement;
const asShown = ({ doze }) => ({ doze: doze.dozeId, seenS: doze.worsenedS });
const acknowledgeRow = (row) => acknowledge(asShown(row), noteOf(row));

function createAlarm(doze) {
  const note = noteField(doze.key.subject);
  const button = el("button", { className: "acknowledge" }, "Acknowledge");
  const row = el("li", {}, ...dozeParts(doze), note, button);
  button.onclick = (click) => hasSettled(button, click) && acknowledgeRow(row);
  note.onkeydown = async (event) => {
    if (event.key !== "Enter" || event.isComposing || event.repeat) return;
    // The focus in a note would hold the row.
    if ((await acknowledgeRow(row)) && note === document.activeElement) focusOn(row);
  };
  return row;
}

function drawPending({ count, live, first }) {
  reconcile(byId("pending"), first, {
    keyOf: (doze) => doze.dozeId,
    create: createAlarm,
    update: (row, doze) => drawDoze(row, (row.doze = doze)),
    isInUse: isBeingHandled,
  });
  const rows = [...byId("pending").children];
  for (const row of rows) {
    const isDone = row.classList.contains("gone") && count <= first.length;
    row.lastChild.disabled = isDone && !noteOf(row).value;
    setText(row.lastChild, !isDone ? "Acknowledge" : noteOf(row).value ? "Add the note" : "✓ Done");
  }
  byId("alarms").hidden = !rows.length;
  byId("alarms").classList.toggle("live", live > 0);
  setText(byId("waiting"), `${plural(count, "alarm")} to acknowledge`);
  offerAll(rows, count);
  byId("alarms").querySelectorAll(".acknowledge, #all").forEach(notePlace);
}

/** An alarm is seen once its driver and description have stood on the screen for a moment, until it grows worse. */
function noteSight(row) {
  const news = row.classList.contains("gone") ? null : row.doze.worsenedS;
  if (row.sight?.news !== news) row.sight = { news, sinceMs: null, isSeen: false };
  const { sight } = row;
  const shows = news !== null && [...row.querySelectorAll(".who, .what")].every(isOnScreen);
  sight.sinceMs = shows ? sight.sinceMs ?? Date.now() : null;
  sight.isSeen ||= shows && Date.now() - sight.sinceMs >= SETTLED_MS;
}

function offerAll(rows, count) {
  rows.forEach(noteSight);
  const shown = rows.filter(({ sight }) => sight.isSeen || sight.sinceMs).length;
  setText(byId("all"), shown < count ? `Acknowledge the ${shown} seen` : "Acknowledge all");
  byId("all").disabled = !count;
  byId("all").onclick = async (click) => {
    if (!hasSettled(byId("all"), click)) return;
    rows.forEach(noteSight);
    const seen = rows.filter(({ sight }) => sight.isSeen);
    const dozes = seen.filter((row) => !noteOf(row).value).map(asShown);
    const noted = seen.filter((row) => noteOf(row).value).map((row) => [asShown(row), noteOf(row)]);
    if (dozes.length) await acknowledge({ dozes });
    for (const [doze, note] of noted) await acknowledge(doze, note);
  };
}

const UNWATCHED = {
  UNREACHABLE: "Kafka is unreachable. Nobody is being watched from here, and what is shown is stale.",
  DEAD: "The detection job is not answering. Nobody is being watched, and no alarm will come.",
};
const CAUTIONS = {
  CATCHING_UP: "Reading recent history. The view is not current yet.",
  LAGGING: "Detection is behind for the drivers marked STALE. Their alarms will come late.",
};

let hushedUntilMs = 0;

/** `update` is the last one that came, at `heardMs`; there may have been none. */
function drawAlarms(update, heardMs, isSignedOut) {
  const quietMs = Date.now() - heardMs;
  const isOffline = isSignedOut || quietMs > OFFLINE_MS;
  const unwatched = isOffline
    ? `${isSignedOut ? "Signed out: this page's token has changed" : `No connection for ${span(quietMs / 1000)}`}. No alarm will come, and what is shown is stale.`
    : UNWATCHED[update?.link] ?? UNWATCHED[update?.job];
  const caution = CAUTIONS[update?.link] ?? CAUTIONS[update?.job]
    ?? (update?.storeFails && "History is not being stored. It will catch up when the store is back.");
  const trouble = [unwatched ?? caution, ...(isOffline ? [] : [update?.trouble, viewFault])].filter(Boolean).join(" ");
  setText(byId("trouble"), trouble);
  byId("banner").hidden = !trouble;
  byId("banner").classList.toggle("serious", Boolean(unwatched));
  byId("signed-out").hidden = !isSignedOut;
  document.body.classList.toggle("offline", isOffline || update?.link !== "CONNECTED");

  // A pause covers this outage, and not the next.
  if (!unwatched && update?.link === "CONNECTED") hushedUntilMs = 0;
  const isHushed = Date.now() < hushedUntilMs;
  byId("hush").hidden = !unwatched || isHushed;
  // With no connection nothing can be acknowledged, so the pause must cover the dozes too.
  const dozes = isOffline && isHushed ? [] : (update?.alarms.first ?? []).filter((doze) => !doze.replay);
  const warns = unwatched && !isHushed;
  // While nobody at all is watched, the banner speaks for each driver.
  const lapses = unwatched ? 0 : update?.unwatched.sounding;
  siren.set(dozes.length ? "doze" : warns || lapses ? "unwatched" : "");
  offerSound();
  notify([
    ...(warns ? [{ tag: "unwatched", title: "Nobody is being watched", body: unwatched }] : []),
    ...(lapses ? [{ tag: "lapses", title: "Unwatched", body: nameUnwatched(update.unwatched) }] : []),
    ...dozes.map((doze) => ({ tag: `${doze.dozeId} ${doze.worsenedS}`, title: doze.key.subject, body: describe(doze)[0] })),
  ]);
  const mark = dozes.length ? `(${update.alarms.live}) ` : unwatched ? "(!) " : update?.unwatched.count ? `(!) ${update.unwatched.count} unwatched: ` : "";
  document.title = `${mark}${isMute() ? "SOUND OFF: " : ""}dozewatch`;

  if (update) {
    hasStore = update.hasStore;
    drawPending(update.alarms);
    drawUnwatched(update.unwatched);
  }
  if (!isOffline && !update?.storeFails && heardMs - refusal?.atMs > REFUSAL_STAYS_MS) refusal = null;
  setText(byId("refusal"), refusal?.text ?? "");
  byId("refusal").hidden = !refusal;
}

byId("hush").onclick = () => (hushedUntilMs = Date.now() + HUSH_MS);
try {
  byId("name").value = localStorage.getItem("dispatcher") ?? "";
  byId("name").oninput = () => localStorage.setItem("dispatcher", byId("name").value);
} catch {
  // Without storage, the name lasts as long as the page.
}
