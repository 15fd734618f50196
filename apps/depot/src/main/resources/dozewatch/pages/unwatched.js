// The one alarm for all drivers who have been unwatched for too long.

const NAMED = 3;
const CONFIRM_MS = 5000;

function whyUnwatched({ state, lost, staleS, red }) {
  const why = lost ? "Lost" : staleS !== null ? "No current news" : { SILENT: "Silent", NO_SIGNAL: "No signal" }[state] ?? "Cannot be judged";
  return red ? [`■ ${why}; eyes were shut`, "ASLEEP"] : [`✕ ${why}`, "SILENT"];
}

const sinceText = (ms) => `since ${Date.now() - ms < 12 * 3_600_000 ? timeOfDay(ms) : when(ms)}`;

function nameUnwatched({ count, sinceMs, first }) {
  // Between these marks, a name cannot turn the text around it.
  const names = first.slice(0, NAMED).map(({ driver }) => `\u2068${driver.key.subject}\u2069`).join(", ");
  if (count === 1) return `${names} has been unwatched ${sinceText(sinceMs)}`;
  return `${plural(count, "driver")} are unwatched, the first ${sinceText(sinceMs)}: ${names}${count > NAMED ? ` and ${count - NAMED} more` : ""}`;
}

/** Closing takes a driver out of watch, so it takes two clicks. A dialog would stop the page's alarms. */
const isConfirming = (row) => Date.now() - row.askedMs < CONFIRM_MS;

function createLapse({ id, driver }) {
  const note = Object.assign(noteField(driver.key.subject), { placeholder: "Note: why it is closed" });
  const button = el("button", { className: "close-drive" });
  const row = el("li", {}, ...dozeParts(driver), note, button);
  button.onclick = (click) => {
    if (!hasSettled(button, click)) return;
    if (!isConfirming(row)) row.askedMs = Date.now();
    else if (Date.now() - row.askedMs >= SETTLED_MS) acknowledge({ close: id }, note).then(() => (row.askedMs = 0));
  };
  return row;
}

function updateLapse(row, { driver, sinceMs, pausedUntilMs }) {
  const [why, look] = whyUnwatched(driver);
  row.querySelector("time").textContent = sinceText(sinceMs);
  row.querySelector(".what").replaceChildren(badge(look, why),
    pausedUntilMs ? el("small", {}, ` silenced until ${timeOfDay(pausedUntilMs).slice(0, 5)}`) : "");
}

const seenUnwatchedAtMs = lately();

function drawUnwatched(alarm) {
  const { count, sounding, atMs, first } = alarm;
  const lapses = first.map(({ id, driver, sinceMs, soundsFromMs }) => ({ id, driver, sinceMs, pausedUntilMs: soundsFromMs > atMs ? soundsFromMs : 0 }));
  reconcile(byId("lapses"), lapses, { keyOf: (lapse) => lapse.id, create: createLapse, update: updateLapse, isInUse: isBeingHandled });
  const rows = [...byId("lapses").children];
  for (const row of rows) {
    row.lastChild.disabled = row.classList.contains("gone");
    setText(row.lastChild, row.lastChild.disabled ? "✓ Done" : isConfirming(row) ? "Stop watching?" : "Close drive");
    // There is nothing left to add a note to, so it must not hold the row.
    if (row.lastChild.disabled && noteOf(row) !== document.activeElement) noteOf(row).value = "";
  }
  byId("unwatched").hidden = !rows.length;
  byId("unwatched").classList.toggle("live", sounding > 0);
  setText(byId("whom"), count ? nameUnwatched(alarm) : "Nobody is unwatched now");
  const seen = seenUnwatchedAtMs(atMs);
  byId("pause").disabled = !sounding;
  byId("pause").onclick = (click) => hasSettled(byId("pause"), click) && acknowledge({ unwatchedAtMs: seen });
  byId("unwatched").querySelectorAll(".close-drive, #pause").forEach(notePlace);
}
