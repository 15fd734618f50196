/** A rate over less than this would be mostly chance. */
const RATE_FROM_S = 300;
const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

const subject = address.get("subject") ?? "";
const nothing = () => ({ watchedS: 0, unwatchedS: 0, dozes: 0 });
const rateOf = ({ dozes, watchedS }) => (watchedS < RATE_FROM_S ? null : (3600 * dozes) / watchedS);
const perHour = (sums) => rateOf(sums)?.toFixed(1) ?? "–";
const count = (number) => number.toLocaleString();

function span(seconds) {
  if (seconds < 90) return `${Math.round(seconds)} s`;
  if (seconds < 3600) return `${Math.round(seconds / 60)} min`;
  return `${seconds < 360_000 ? (seconds / 3600).toFixed(1) : count(Math.round(seconds / 3600))} h`;
}

function addUp(sums, slot) {
  for (const key of Object.keys(nothing())) sums[key] += slot[key];
  return sums;
}

/** A bar for each label. One with too little driving is left empty, which is not the same as no dozes. */
function drawBars(parent, labels, slots, labelOf) {
  const groups = new Map(labels.map((label) => [label, nothing()]));
  for (const slot of slots) addUp(groups.get(labelOf(slot.slotMs)) ?? nothing(), slot);
  const top = Math.max(0.1, ...[...groups.values()].map((sums) => rateOf(sums) ?? 0));
  const every = Math.ceil(groups.size / (labels[0].length > 2 ? 5 : 8));
  parent.replaceChildren(el("b", {}, `highest: ${top.toFixed(1)}`), ...[...groups].map(([label, sums], i) => {
    const bar = el("i", { hidden: rateOf(sums) === null });
    bar.style.height = `${(100 * rateOf(sums)) / top}%`;
    const title = `${label}: ${perHour(sums)} per hour; ${count(sums.dozes)} in ${span(sums.watchedS)} watched`;
    return el("div", { title }, bar, i % every ? null : el("small", {}, label));
  }));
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
  drawBars(byId("by-day"), [...times, toMs].map(format), slots, format);
  const hours = Array.from({ length: 24 }, (_, hour) => String(hour));
  drawBars(byId("by-hour"), hours, slots, (ms) => String(new Date(ms).getHours()));
}

function drawTable(id, header, rows) {
  const cells = (tag, row) => el("tr", {}, ...row.map((cell) => el(tag, {}, ...[cell].flat())));
  byId(id).replaceChildren(el("thead", {}, cells("th", header)), el("tbody", {}, ...rows.map((row) => cells("td", row))));
}

const SUMS = ["Dozes/h", "Dozes", "Watched", "Unwatched"];
const sumCells = (sums) => [perHour(sums), count(sums.dozes), span(sums.watchedS), span(sums.unwatchedS)];

function drawFleet({ drivers, matching, breaks }) {
  const why = ({ dozes, longestS, drivingS }) =>
    `${dozes ? `${dozes} ${dozes === 1 ? "doze" : "dozes"} in the last hour, up to ${Math.round(longestS)} s; ` : ""}${span(drivingS)} at the wheel`;
  byId("breaks").replaceChildren(...(breaks.length
    ? breaks.map((tired) => el("li", {}, driverLink(tired.subject), " ", why(tired)))
    : [el("li", { className: "dim" }, "Nobody, by these rules.")]));
  byId("shown").textContent = `${drivers.length} of ${count(matching)}`;
  drawTable("ranking", ["Driver", ...SUMS, "Shifts", "Last seen"],
    drivers.map((driver) => [driverLink(driver.subject), ...sumCells(driver), count(driver.shifts), when(driver.lastMs)]));
}

function drawDriver({ shifts, dozes }) {
  drawTable("shifts", ["Began", ...SUMS, "Session"], shifts.map((shift) =>
    [when(shift.originMs), ...sumCells(shift), [el("bdi", {}, shift.name), " ", shift.replay ? origin(true) : null]]));
  drawTable("dozes", ["When", "Type", "Eyes shut", "End", "Review", "Acknowledged"], dozes.map((doze) => [
    el("a", { href: `review?doze=${doze.dozeId}` }, when(doze.originMs + 1000 * doze.sd)),
    typeName(doze.type),
    el("span", { className: doze.ed - doze.sd >= 6 && doze.verdict !== "FALSE" ? "badge ASLEEP" : "badge" }, `${(doze.ed - doze.sd).toFixed(1)} s`),
    words(doze.endReason),
    words(doze.verdict ?? "–"),
    doze.acknowledgedMs === null ? "–" : ["✓ ", el("bdi", {}, doze.note)],
  ]));
}

let asked = 0;

async function load() {
  const turn = ++asked;
  const days = Number(byId("days").value);
  try {
    const page = await get("api/history", { subject, days, replays: wantsReplays, search: byId("search").value });
    if (turn !== asked) return;
    warn(null);
    byId("replays").checked = page.replays;
    const all = page.slots.reduce(addUp, nothing());
    byId("totals").replaceChildren(tile(span(all.watchedS), "Watched"), tile(span(all.unwatchedS), "Unwatched"),
      tile(count(all.dozes), "Dozes"), tile(perHour(all), "Dozes per hour"));
    drawTrend(page.slots, days);
    (subject ? drawDriver : drawFleet)(page);
  } catch (error) {
    warn(error.message);
  }
}

if (subject) byId("whose").replaceChildren(el("bdi", {}, subject));
document.querySelectorAll(subject ? ".fleet-only" : ".driver-only").forEach((section) => (section.hidden = true));
let typing;
byId("search").oninput = () => {
  clearTimeout(typing);
  typing = setTimeout(load, 250);
};
byId("days").onchange = load;
onReplays(load);
setInterval(() => document.hidden || load(), 30_000);
load();
