/** A rate over less than this would be mostly chance. */
const RATE_FROM_S = 300;
const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

let subject = "";
const nothing = () => ({ watchedS: 0, unwatchedS: 0, dozes: 0 });
const rateOf = ({ dozes, watchedS }) => (watchedS < RATE_FROM_S ? null : (3600 * dozes) / watchedS);
const perHour = (sums) => rateOf(sums)?.toFixed(1) ?? "–";

function addUp(sums, slot) {
  for (const key of Object.keys(nothing())) sums[key] += slot[key];
  return sums;
}

/** A bar whose value is null is left empty, which is not the same as zero. */
function drawBars(parent, bars) {
  const top = Math.max(0.1, ...bars.map(({ value }) => value ?? 0));
  const every = Math.ceil(bars.length / (bars[0].label.length > 2 ? 5 : 8));
  parent.replaceChildren(el("b", {}, `highest: ${top.toFixed(1)}`), ...bars.map(({ label, value, title }, i) => {
    const bar = el("i", { hidden: value === null });
    bar.style.height = `${(100 * value) / top}%`;
    return el("div", { title: `${label}: ${title}` }, bar, i % every ? null : el("small", {}, label));
  }));
}

function drawRates(parent, labels, slots, labelOf) {
  const groups = new Map(labels.map((label) => [label, nothing()]));
  for (const slot of slots) addUp(groups.get(labelOf(slot.slotMs)) ?? nothing(), slot);
  drawBars(parent, [...groups].map(([label, sums]) =>
    ({ label, value: rateOf(sums), title: `${perHour(sums)} per hour; ${count(sums.dozes)} in ${span(sums.watchedS)} watched` })));
}

function drawTrend(slots, days) {
  const fromMs = days > 365 ? (slots[0]?.slotMs ?? Date.now()) : Date.now() - days * DAY_MS;
  const toMs = Math.max(Date.now(), slots.at(-1)?.slotMs ?? 0);
  const [step, stepMs, options] =
    toMs - fromMs < 2 * DAY_MS ? ["hour", HOUR_MS, { weekday: "short", hour: "numeric" }]
    : toMs - fromMs < 62 * DAY_MS ? ["day", DAY_MS / 2, { month: "short", day: "numeric" }]
    : ["month", 14 * DAY_MS, { year: "numeric", month: "short" }];
  const { format } = new Intl.DateTimeFormat([], options);
  const times = Array.from({ length: (toMs - fromMs) / stepMs + 1 }, (_, i) => fromMs + i * stepMs);
  byId("step").textContent = `by ${step}`;
  drawRates(byId("by-day"), [...times, toMs].map(format), slots, format);
  const hours = Array.from({ length: 24 }, (_, hour) => String(hour));
  drawRates(byId("by-hour"), hours, slots, (ms) => String(new Date(ms).getHours()));
}

function drawTable(id, header, rows) {
  const cells = (tag, row) => el("tr", {}, ...row.map((cell) => el(tag, {}, ...[cell].flat())));
  byId(id).replaceChildren(el("thead", {}, cells("th", header)), el("tbody", {}, ...rows.map((row) => cells("td", row))));
}

const SUMS = ["Dozes/h", "Dozes", "Watched", "Unwatched"];
const sumCells = (sums) => [perHour(sums), count(sums.dozes), span(sums.watchedS), span(sums.unwatchedS)];

function drawFleet({ drivers, matching }) {
  const name = (driver) => [driverLink(driver.subject), driver.clockWasWrong ? el("small", { className: "caution" }, "⚠ A vehicle's clock was wrong") : null];
  byId("ranked").textContent = `${drivers.length} of ${count(matching)}`;
  drawTable("ranking", ["Driver", ...SUMS, "Shifts", "Last seen"],
    drivers.map((driver) => [name(driver), ...sumCells(driver), count(driver.shifts), when(driver.lastMs)]));
}

function clockCaution({ clockAheadS, clockWasMended }) {
  if (!clockAheadS) return null;
  return el("small", { className: "caution" }, clockWasMended
    ? "⚠ The vehicle's clock was wrong, so this is when its samples arrived"
    : `⚠ The vehicle's clock was ${span(Math.abs(clockAheadS))} ${clockAheadS > 0 ? "ahead" : "behind"}, and so are this shift's times`);
}

const shiftId = ({ name, originMs }) => `${originMs} ${name}`;
const CAUSES = { WEAK_EVIDENCE: "the eyes may have been shut", NO_SIGN: "no sign of open eyes", CAB: "the cab's own" };
const LONGEST_SHIFT_HALF_HOURS = 96;

function askedCell(halfHours) {
  const [asked, unanswered] = ["asked", "unanswered"].map((key) => halfHours.reduce((sum, own) => sum + own[key], 0));
  return asked ? `${count(asked)}${unanswered ? `, ${count(unanswered)} not answered` : ""}` : "–";
}

function drawAnswerTrend(halfHours) {
  const last = halfHours.at(-1).number;
  const first = Math.max(0, last + 1 - LONGEST_SHIFT_HALF_HOURS);
  drawBars(byId("answer-trend"), Array.from({ length: Math.max(8, last + 1 - first) }, (_, i) => {
    const own = halfHours.find(({ number }) => number === first + i);
    const title = own ? `${own.answerS?.toFixed(1) ?? "–"} s; questions: ${askedCell([own])}` : "no questions";
    return { label: `${(first + i) / 2} h`, value: own?.answerS ?? null, title };
  }));
}

function drawQuestions(latest, byShift) {
  byId("answers").hidden = !byShift.size;
  if (!byShift.size) return;
  const choice = byId("answer-shift");
  const chosen = choice.value;
  choice.replaceChildren(...[...byShift].reverse().map(([id, [{ originMs }]]) => new Option(`Shift of ${when(originMs)}`, id, false, id === chosen)));
  choice.onchange = () => drawAnswerTrend(byShift.get(choice.value));
  choice.onchange();
  drawTable("stored-questions", ["When", "Why", "Outcome"], latest.map((question) => [
    when(question.atMs),
    CAUSES[question.cause] ?? words(question.cause),
    question.dozeId ? el("a", { href: `review?doze=${question.dozeId}` }, outcomeOf(question)) : outcomeOf(question),
  ]));
}

function endCell({ state, lost, closedMs, closedBy, note }) {
  const end = lost ? badge("LOST", "Lost") : state === "ENDED" ? "Ended" : "Not ended";
  return [end, closedMs === null ? null : el("small", {}, ...signed("Closed ", { atMs: closedMs, name: closedBy, note }))];
}

function drawDriver({ shifts, dozes, questions }) {
  const byShift = new Map();
  for (const own of questions.trend) byShift.set(shiftId(own), [...(byShift.get(shiftId(own)) ?? []), own]);
  drawQuestions(questions.latest, byShift);
  drawTable("shifts", ["Began", "End", ...SUMS, "Questions", "Session"], shifts.map((shift) =>
    [[when(shift.originMs), clockCaution(shift)], endCell(shift), ...sumCells(shift), askedCell(byShift.get(shiftId(shift)) ?? []),
      [bdi(shift.name), " ", shift.replay ? replayTag() : null]]));
  drawTable("dozes", ["When", "Type", "Eyes shut", "End", "Review", "Acknowledged"], dozes.map((doze) => [
    el("a", { href: `review?doze=${doze.dozeId}` }, when(doze.originMs + 1000 * doze.sd)),
    [typeName(doze.type), " ", doze.unanswered ? unansweredTag() : null],
    badge(doze.ed - doze.sd >= LONG_S && doze.verdict !== "FALSE" ? "ASLEEP" : "", `${(doze.ed - doze.sd).toFixed(1)} s`),
    words(doze.endReason),
    words(doze.verdict ?? "–"),
    doze.acknowledgedMs === null ? "–" : ["✓ ", bdi(doze.acknowledgedBy), doze.acknowledgedBy && doze.note && ": ", bdi(doze.note)],
  ]));
}

const RELOAD_MS = 30_000;
const RETRY_MS = 2000;
let asked = 0;
let dueMs = 0;

async function load() {
  const turn = ++asked;
  const days = Number(byId("days").value);
  const isCurrent = () => turn === asked && !byId("history").hidden;
  dueMs = Infinity;
  try {
    const page = await get("api/history", { subject, days, replays: wantsReplays, name: byId("history-search").value }, STORE_ANSWER_MS);
    if (!isCurrent()) return;
    viewFault = "";
    dueMs = Date.now() + RELOAD_MS;
    byId("replays").checked = page.replays;
    byId("csv").href = `api/history.csv?${new URLSearchParams({ subject, days, replays: page.replays })}`;
    const all = page.slots.reduce(addUp, nothing());
    byId("totals").replaceChildren(tile(span(all.watchedS), "Watched"), tile(span(all.unwatchedS), "Unwatched"),
      tile(count(all.dozes), "Dozes"), tile(perHour(all), "Dozes per hour"));
    drawTrend(page.slots, days);
    (subject ? drawDriver : drawFleet)(page);
  } catch (error) {
    if (!isCurrent()) return;
    viewFault = error.message;
    dueMs = Date.now() + RETRY_MS;
  }
}

views.history = {
  show(address) {
    subject = address.get("subject") ?? "";
    byId("whose").replaceChildren(subject ? bdi(subject) : "The fleet");
    // Another driver's figures must not stand under this name while it loads.
    for (const id of ["totals", "by-day", "by-hour", "shifts", "dozes"]) byId(id).replaceChildren();
    byId("answers").hidden = true;
    byId("csv").removeAttribute("href");
    for (const section of document.querySelectorAll(".fleet-only, .driver-only")) section.hidden = section.matches(subject ? ".fleet-only" : ".driver-only");
    load();
  },
  draw: () => document.hidden || Date.now() < dueMs || load(),
};

byId("history-search").oninput = () => {
  // An answer that is on its way is to the old search, and must not put off the new one.
  asked++;
  dueMs = Date.now() + 250;
};
byId("days").onchange = load;
