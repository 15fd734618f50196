const SCORE_HZ = 10;
const MAX_POINTS = 6000;
const MIN_SPAN_S = 2;

const drive = JSON.parse(byId("data").textContent);
const { episodes, durationS } = drive;
const marks = drive.marks ?? [];
let view = { from: 0, to: 0 };

function floats(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float32Array(bytes.buffer);
}

const signals = Object.fromEntries(Object.entries(drive.signals).map(([name, data]) => [name, floats(data)]));

/** The visible part. A long one is cut down to each bucket's least and greatest, so no peak is lost. */
function visible(arrays, rateHz) {
  const first = Math.max(0, Math.floor(view.from * rateHz));
  const end = Math.min(arrays[0].length, Math.ceil(view.to * rateHz) + 1);
  const step = Math.ceil((end - first) / MAX_POINTS) * 2;
  const data = [[], ...arrays.map(() => [])];
  for (let at = first; at < end; at += step) {
    data[0].push(at / rateHz, (at + step / 2) / rateHz);
    arrays.forEach((values, index) => {
      let low = at;
      let high = at;
      for (let i = at + 1; i < Math.min(end, at + step); i++) {
        if (values[i] < values[low]) low = i;
        if (values[i] >= values[high]) high = i;
      }
      const pair = [values[Math.min(low, high)], values[Math.max(low, high)]];
      data[index + 1].push(...pair.map((value) => (Number.isNaN(value) ? null : value)));
    });
  }
  return data;
}

function decorate(times) {
  return (u) => {
    const { ctx, bbox } = u;
    const x = (seconds) => u.valToPos(seconds, "x", true);
    const inView = (span) => (span.ed ?? durationS) >= view.from && span.sd <= view.to;
    shade(u, episodes, !times.includes("sa"));
    ctx.fillStyle = SHADES.mark;
    for (const { sd, ed } of marks.filter(inView)) {
      ctx.fillRect(x(sd), bbox.top + bbox.height - 4 * devicePixelRatio, Math.max(1, x(ed ?? durationS) - x(sd)), 99);
    }
    if (view.to - view.from > 90) return;
    ctx.fillStyle = INK;
    for (const episode of episodes.filter(inView)) {
      if (episode.type === "UNKNOWN" && times.includes("sa")) continue;
      times.forEach((name, index) => {
        ctx.fillRect(x(episode[name]), bbox.top, 1, bbox.height);
        ctx.textAlign = index ? "left" : "right";
        ctx.fillText(` ${name} `, x(episode[name]), bbox.top + (index ? 16 : 2) * devicePixelRatio);
      });
    }
  };
}

const panel = (options) => chart(byId("traces"), { height: 150, onZoom: zoom, ...options });
const veogPlot = panel({ title: `${drive.veog} (µV)`, decorate: decorate(["sd", "ed"]) });
const eegPlot = panel({ title: `${drive.eeg}, ${drive.eegBandHz.join(" to ")} Hz (µV)`, decorate: decorate(["sa", "ea"]) });
const trackerPlot = panel({
  title: "Eye tracker: how likely the eyes are shut",
  height: 110,
  range: [-0.05, 1.05],
  decorate: (u) => shade(u, episodes, false),
  series: [{ stroke: INK, width: 2 }],
});
const scorePlot = panel({
  title: "Model scores",
  range: [0, 1.25],
  decorate: decorate([]),
  series: [
    { label: "alpha (solid)", stroke: "#12753a", width: 1.6 },
    { label: "rising (dashed)", stroke: "#b3151f", dash: [6, 3], width: 1.6 },
    { label: "falling (dotted)", stroke: "#17559e", dash: [2, 2], width: 1.6 },
  ],
});

function zoom(from, to) {
  const span = Math.min(durationS, Math.max(MIN_SPAN_S, to - from));
  const start = Math.max(0, Math.min(durationS - span, (from + to - span) / 2));
  view = { from: start, to: start + span };
  for (const [plot, values] of [[veogPlot, signals.veog], [eegPlot, signals.eeg]]) {
    const [times, line] = visible([values], RATE_HZ);
    show(plot, [times, centred(line)], view.from, view.to);
  }
  show(trackerPlot, visible([signals.shut], SCORE_HZ), view.from, view.to);
  show(scorePlot, visible([signals.alpha, signals.rising, signals.falling], SCORE_HZ), view.from, view.to);
  byId("span").textContent = `${clock(view.from)} to ${clock(view.to)}`;
  drawTimeline();
}

function goTo({ sd, ed }) {
  zoom(sd - 5, (ed ?? durationS) + 5);
  byId("zoom").scrollIntoView({ block: "nearest" });
}

const LABEL_PX = 56;
const ofType = (type) => episodes.filter((episode) => episode.type === type);

function drawTimeline() {
  const canvas = byId("timeline");
  const { clientWidth: width, clientHeight: height } = canvas;
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const ctx = canvas.getContext("2d");
  ctx.scale(devicePixelRatio, devicePixelRatio);
  ctx.font = "12px system-ui, sans-serif";
  const x = (seconds) => LABEL_PX + (seconds / durationS) * (width - LABEL_PX - 1);
  const lanes = [["Doze1", "#d99400", ofType("Doze1")], ["Doze2", "#b3151f", ofType("Doze2")]];
  if (ofType("UNKNOWN").length) lanes.push([typeName("UNKNOWN"), "#6a3fa0", ofType("UNKNOWN")]);
  if (drive.marks) lanes.push(["Marks", "#17559e", marks]);
  const laneHeight = (height - 20) / lanes.length;
  lanes.forEach(([label, colour, spans], lane) => {
    const top = 2 + lane * laneHeight;
    ctx.fillStyle = "#f3f5f8";
    ctx.fillRect(LABEL_PX, top, width, laneHeight - 3);
    ctx.fillStyle = INK;
    ctx.fillText(label, 0, top + laneHeight / 2 + 2);
    ctx.fillStyle = colour;
    spans.forEach(({ sd, ed }) => ctx.fillRect(x(sd), top, Math.max(1, x(ed ?? durationS) - x(sd)), laneHeight - 3));
  });
  ctx.fillStyle = "#566273";
  ["left", "center", "center", "center", "right"].forEach((align, quarter) => {
    ctx.textAlign = align;
    ctx.fillText(clock(Math.round((durationS * quarter) / 4)), x((durationS * quarter) / 4), height - 3);
  });
  ctx.lineWidth = 2;
  ctx.strokeRect(x(view.from), 1, Math.max(2, x(view.to) - x(view.from)), height - 21);
}

const COLUMNS = [
  ["Type", (e) => typeName(e.type)],
  ...["sd", "sa", "ea", "ed"].map((name) => [name, (e) => e[name], 1]),
  ["Length", (e) => e.ed - e.sd, 1],
  ["Confidence", (e) => e.confidence, 2],
  ["Ended", (e) => e.end_reason.toLowerCase().replace("_", " ")],
  ...(drive.marks ? [["Against marks", (e) => e.verdict]] : []),
];

function drawTable(sortedBy, direction) {
  const [, key] = COLUMNS[sortedBy];
  const sorted = [...episodes].sort((a, b) => direction * ((key(a) > key(b)) - (key(a) < key(b))));
  byId("episodes").tHead.rows[0].replaceChildren(
    ...COLUMNS.map(([title], column) =>
      el("th", { ariaSort: column !== sortedBy ? null : direction > 0 ? "ascending" : "descending" },
        el("button", { className: "plain", onclick: () => drawTable(column, column === sortedBy ? -direction : 1) }, title))),
  );
  byId("episodes").tBodies[0].replaceChildren(
    ...sorted.map((episode) =>
      el("tr", { onclick: () => goTo(episode) },
        ...COLUMNS.map(([, value, digits], column) => {
          const text = digits ? value(episode).toFixed(digits) : value(episode);
          return el("td", {}, column ? text : el("button", { className: "plain" }, text));
        }))),
  );
}

function drawSummary() {
  const lengths = episodes.map(({ sd, ed }) => ed - sd);
  const types = ["Doze1", "Doze2", ...(ofType("UNKNOWN").length ? ["UNKNOWN"] : [])];
  const tiles = [
    tile(clock(Math.round(durationS)), "min:s"),
    ...types.map((type) => tile(ofType(type).length, typeName(type))),
    tile(`${((100 * lengths.reduce((a, b) => a + b, 0)) / durationS).toFixed(1)}%`, "in dozes"),
    tile(`${lengths.reduce((a, b) => Math.max(a, b), 0).toFixed(1)} s`, "longest"),
  ];
  if (drive.marks) {
    const falseDozes = episodes.filter(({ verdict }) => verdict === "false");
    tiles.push(tile(drive.f1?.toFixed(2) ?? "–", "F1"), tile(drive.misses.length, "missed"), tile(falseDozes.length, "false"));
    for (const [label, spans] of [["Missed", drive.misses], ["False", falseDozes]].filter(([, spans]) => spans.length)) {
      byId("errors").append(el("div", { className: "bar" }, el("b", {}, `${label}:`),
        ...spans.map((span) => el("button", { onclick: () => goTo(span) }, clock(span.sd)))));
    }
    byId("key").append(" The blue bar along the bottom is a mark.");
  }
  byId("summary").append(...tiles);
  byId("warnings").append(...drive.warnings.map((warning) => el("div", {}, `⚠ ${warning}`)));
  byId("warnings").hidden = !drive.warnings.length;
  byId("name").textContent = drive.name;
  byId("about").textContent = `${drive.rateHz} Hz · models ${drive.modelVersion}`;
  document.title = `${drive.name} · dozewatch`;
}

/** Each estimator's windows in grey under their half-minute mean; or its estimate with its interval. */
function drawLevels() {
  byId("levels").hidden = !drive.levels.length;
  for (const name of new Set(drive.levels.map(({ estimator }) => estimator))) {
    const own = drive.levels.filter(({ estimator }) => estimator === name);
    let first = 0;
    const means = own.map(({ at }, last) => {
      while (own[first].at <= at - 30) first++;
      return own.slice(first, last + 1).reduce((sum, { level }) => sum + level, 0) / (last + 1 - first);
    });
    const faint = (own[0].low === null ? ["level"] : ["low", "high"]).map((field) => own.map((level) => level[field]));
    const plot = chart(byId("levels").lastChild, {
      title: `${name}: ${faint.length > 1 ? "estimate and 95% interval" : "each window, and the mean over 30 s"}`,
      height: 110,
      range: [0, 1],
      legend: false,
      series: [...faint.map(() => ({ stroke: "#b9c2ce" })), { stroke: INK, width: 2 }],
      decorate: (u) => shade(u, episodes, false),
      onZoom: zoom,
    });
    show(plot, [own.map(({ at }) => at), ...faint, means], 0, durationS);
  }
}

const move = (shift, scale) => () => {
  const span = view.to - view.from;
  const centre = view.from + span * (0.5 + shift);
  zoom(centre - (span * scale) / 2, centre + (span * scale) / 2);
};
byId("earlier").onclick = move(-0.7, 1);
byId("later").onclick = move(0.7, 1);
byId("in").onclick = move(0, 0.5);
byId("out").onclick = move(0, 2);
byId("all").onclick = () => zoom(0, durationS);
byId("timeline").onclick = ({ offsetX, target }) => {
  const centre = ((offsetX - LABEL_PX) / (target.clientWidth - LABEL_PX)) * durationS;
  const half = Math.min(view.to - view.from, 60) / 2;
  zoom(centre - half, centre + half);
};
addEventListener("resize", drawTimeline);

drawSummary();
drawLevels();
drawTable(1, 1);
const firstS = episodes[0]?.sd ?? 0;
zoom(firstS - 5, firstS + (innerWidth < 600 ? 12 : 35));
