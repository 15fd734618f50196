const judged = [];
let current = null;
/** The doze that the address asks for, until it has been shown. */
let named = "";
let busy = false;
let steppedMs = 0;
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
  plots ??= [["Eyelids (VEOG, µV)", ["sd", "ed"]], ["Back of the head (O2 without drift, µV)", ["sa", "ea"]]].map(([title, marks]) =>
    chart(byId("clip"), { title, height: 190, decorate: (u) => decorate(u, marks), onZoom: drawClip }));
  const times = clip.veog.map((_, i) => clip.fromS + i / RATE_HZ);
  [clip.veog, steadied(clip.eeg)].forEach((values, i) => show(plots[i], [times, centred(values)], fromS, toS));
}

function firstAlert(detectedS, lateS) {
  return lateS
    ? `The first alert reached the desk after ${span(detectedS + lateS)}: it was held up for ${span(lateS)} on the way.`
    : `First alert after ${detectedS.toFixed(1)} s.`;
}

function drawCase() {
  const { doze, clip, alerts } = current;
  byId("who").replaceChildren(driverLink(doze.subject), ` · ${when(doze.originMs + 1000 * doze.sd)} `, doze.replay ? replayTag() : "");
  const facts = [
    `${typeName(doze.type)}, ${(doze.ed - doze.sd).toFixed(1)} s, ${words(doze.endReason)}.`,
    doze.unanswered && "It began with a chime that was not answered.",
    alerts.length && firstAlert(alerts[0].atS - doze.sd, alerts[0].lateS),
    doze.verdict && `Reviewed as ${words(doze.verdict)}.`,
    clip ? "Drag to zoom, double-click to see all." : "There is no clip: it is too old, not cut yet, or its samples were gone.",
    doze.note && "Note: ",
  ];
  byId("facts").replaceChildren(facts.filter(Boolean).join(" "), bdi(doze.note ?? ""));
  byId("clip").hidden = !clip;
  if (clip) drawClip();
}

async function load(doze = "") {
  const queue = await get("api/review", { doze, replays: wantsReplays }, STORE_ANSWER_MS);
  const { waiting, real, wrong, unsure } = queue.progress;
  current = queue.current;
  named = "";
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
async function step(work, failure = "") {
  if (busy) return;
  busy = true;
  try {
    await work();
    viewFault = "";
  } catch (error) {
    if (!byId("review").hidden) viewFault = failure + error.message;
  }
  busy = false;
  steppedMs = Date.now();
}

for (const button of byId("verdicts").children) {
  button.onclick = () => current && step(async () => {
    await post("api/verdicts", { doze: current.doze.dozeId, verdict: button.dataset.verdict }, STORE_ANSWER_MS);
    judged.push(current.doze.dozeId);
    await load();
  }, "The verdict may not be saved. ");
}
byId("back").onclick = () => step(() => load(judged.pop()));
byId("clip").ondblclick = () => drawClip();
addEventListener("keydown", (event) => {
  if (byId("review").hidden || event.target.matches("input") || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  [...document.querySelectorAll("[data-shortcut]")].find((button) => button.dataset.shortcut === event.key.toLowerCase())?.click();
});

views.review = {
  show(address) {
    current = null;
    named = address.get("doze") ?? "";
    byId("case").hidden = true;
    step(() => load(named));
  },
  draw() {
    if (Date.now() - steppedMs > 2000 && (viewFault || !current)) step(() => load(current?.doze.dozeId ?? named));
  },
};
