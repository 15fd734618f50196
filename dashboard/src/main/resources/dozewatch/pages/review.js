const judged = [];
let current = null;
let busy = false;
let plots = null;

function decorate(u, marks) {
  if (!current?.clip) return;
  const { doze, nearby } = current;
  const { ctx, bbox } = u;
  shade(u, nearby, false);
  const x = (seconds) => u.valToPos(seconds, "x", true);
  ctx.fillStyle = ctx.strokeStyle = SHADES.mark;
  ctx.lineWidth = 2 * devicePixelRatio;
  ctx.strokeRect(x(doze.sd), bbox.top + 1, x(doze.ed) - x(doze.sd), bbox.height - 2);
  if (doze[marks[0]] === doze[marks[1]]) return;
  marks.forEach((mark, i) => {
    ctx.textAlign = i ? "left" : "right";
    ctx.fillText(i ? `| ${mark}` : `${mark} |`, x(doze[mark]) + (i ? -2 : 2), bbox.top + 4);
  });
}

/** Less its running mean, since drift would hide the alpha. */
function steadied(values) {
  return values.map((value, i) => {
    const near = values.slice(Math.max(0, i - 25), i + 26).filter(Number.isFinite);
    return value - near.reduce((sum, other) => sum + other, 0) / near.length;
  });
}

function drawClip(fromS = current.clip.fromS, toS = fromS + current.clip.veog.length / RATE_HZ) {
  const { clip } = current;
  plots ??= [["VEOG (µV)", ["sd", "ed"]], ["O2, without drift (µV)", ["sa", "ea"]]].map(([title, marks]) =>
    chart(byId("traces"), { title, height: 190, series: [{ stroke: "#17202b" }], decorate: (u) => decorate(u, marks), onZoom: drawClip }));
  const times = clip.veog.map((_, i) => clip.fromS + i / RATE_HZ);
  [clip.veog, steadied(clip.eeg)].forEach((values, i) => show(plots[i], [times, centred(values)], fromS, toS));
}

function drawCase() {
  const { doze, clip, alerts } = current;
  byId("who").replaceChildren(driverLink(doze.subject), ` · ${when(doze.originMs + 1000 * doze.sd)} `, doze.replay ? origin(true) : "");
  const facts = [
    `${typeName(doze.type)}, ${(doze.ed - doze.sd).toFixed(1)} s, ${words(doze.endReason)}.`,
    alerts.length && `First alert after ${(alerts[0].atS - doze.sd).toFixed(1)} s.`,
    doze.verdict && `Reviewed as ${words(doze.verdict)}.`,
    clip ? "Drag to zoom, double-click to see all." : "There is no clip: it is too old, not cut yet, or its samples were gone.",
    doze.note && "Note: ",
  ];
  byId("facts").replaceChildren(facts.filter(Boolean).join(" "), el("bdi", {}, doze.note ?? ""));
  byId("traces").hidden = !clip;
  if (clip) drawClip();
}

async function load(doze = "") {
  const queue = await get("api/review", { doze, replays: wantsReplays });
  const { waiting, real, wrong, unsure } = queue.progress;
  current = queue.current;
  byId("replays").checked = queue.replays;
  byId("progress").replaceChildren(
    tile(waiting, "To review"),
    tile(real + wrong ? `${Math.round((100 * real) / (real + wrong))}%` : "–", "Confirmed"),
    tile(real, "Real"), tile(wrong, "False"), tile(unsure, "Unsure"));
  byId("case").hidden = !current;
  byId("done").hidden = Boolean(current);
  byId("back").disabled = !judged.length;
  if (current) drawCase();
}

/** One step at a time, so that a second key press cannot judge a clip that nobody saw. */
async function step(work) {
  if (busy) return;
  busy = true;
  try {
    await work();
    warn(null);
  } catch (error) {
    warn(error.message);
  }
  busy = false;
}

for (const button of byId("verdicts").children) {
  button.onclick = () => current && step(async () => {
    await post("api/verdicts", { doze: current.doze.dozeId, verdict: button.dataset.verdict });
    judged.push(current.doze.dozeId);
    await load();
  });
}
byId("back").onclick = () => step(() => load(judged.pop()));
byId("traces").ondblclick = () => drawClip();
addEventListener("keydown", (event) => {
  if (event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  [...document.querySelectorAll("[data-key]")].find((button) => button.dataset.key === event.key.toLowerCase())?.click();
});
onReplays(() => step(load));
setInterval(() => current || step(load), 2000);
step(() => load(address.get("doze") ?? ""));
