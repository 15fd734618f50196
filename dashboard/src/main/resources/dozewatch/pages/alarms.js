const ALERTS = {
  EYES_CLOSED: ["▲ Eyes closed", "DOZING"], CLOSED_3S: ["▲ Closed 3 s", "DOZING"], CLOSED_6S: ["■ Closed 6 s", "ASLEEP"],
  SLEEP_ONSET: ["■ Sleep onset", "ASLEEP"], SIGNAL_LOST: ["✕ Signal lost, eyes shut", "ASLEEP"], UNKNOWN: ["? Alert", "UNKNOWN"],
};
const ENDS = {
  SIGNAL_LOST: ["✕ Signal lost; eyes not seen to open", "ASLEEP"],
  SESSION_ENDED: ["✕ Ended; eyes not seen to open", "UNKNOWN"],
};
const NOTIFIED_AT_ONCE = 3;

function describe({ kind, reason }) {
  if (kind !== "CLEARED") return ALERTS[kind];
  if (reason === "EYES_OPENED" || reason === "OPENING_INFERRED") return ["○ Eyes opened", ""];
  return ENDS[reason] ?? ["? Over; eyes not seen to open", "UNKNOWN"];
}

function alertParts(alert, choose) {
  const [what, look] = describe(alert);
  const name = el("button", { className: "plain", onclick: () => choose(alert.key) }, el("bdi", {}, alert.key.subject));
  return [
    el("time", {}, new Date(alert.atMs).toTimeString().slice(0, 8)),
    el("span", {}, name, " ", alert.replay ? origin(true) : null),
    el("span", { className: "what" }, el("span", { className: `badge ${look}` }, what)),
  ];
}

/** A loop that the audio thread plays, since timers nearly stop in a hidden tab. */
const siren = (() => {
  const audio = new AudioContext();
  const loop = audio.createBuffer(1, 1.5 * audio.sampleRate, audio.sampleRate);
  const samples = loop.getChannelData(0);
  for (let i = 0; i < 0.6 * audio.sampleRate; i++) {
    const t = i / audio.sampleRate;
    samples[i] = 0.5 * Math.sin((Math.PI * t) / 0.2) ** 2 * Math.sin(2 * Math.PI * 880 * t);
  }
  let playing = null;
  return {
    audio,
    set(on) {
      if (on && !playing && audio.state === "running") {
        playing = new AudioBufferSourceNode(audio, { buffer: loop, loop: true });
        playing.connect(audio.destination);
        playing.start();
      } else if (!on && playing) {
        playing.stop();
        playing = null;
      }
      document.body.dataset.siren = playing ? audio.state : "off";
    },
  };
})();

const mayNotify = () => window.Notification?.permission;

/** Browsers allow sound and notifications only after a click. */
function offerSound() {
  const muted = siren.audio.state !== "running";
  byId("sound").hidden = !muted && mayNotify() !== "default";
  byId("sound").textContent = muted ? "Sound is off: turn on" : "Allow notifications";
}

const notices = new Map();

function notify(alarms) {
  for (const [id, notice] of notices) {
    if (!alarms.some((alarm) => alarm.dozeId === id)) {
      notice?.close();
      notices.delete(id);
    }
  }
  if (mayNotify() !== "granted") return;
  alarms.filter((alarm) => !notices.has(alarm.dozeId)).forEach((alarm, i) => {
    notices.set(alarm.dozeId, null);
    if (i >= NOTIFIED_AT_ONCE) return;
    try {
      const notice = new Notification(alarm.key.subject, { body: describe(alarm)[0], tag: alarm.dozeId, requireInteraction: true });
      notice.onclick = () => window.focus();
      notices.set(alarm.dozeId, notice);
    } catch {
      // Phones allow them only from a service worker. The sound remains.
    }
  });
}

async function acknowledge(which) {
  let refusal = "";
  try {
    const { acknowledged } = await post("api/acknowledgements", { ...which, note: byId("note").value });
    if (acknowledged) byId("note").value = "";
    else if (byId("note").value) refusal = "Somebody else was quicker, so this note was not saved.";
  } catch (error) {
    refusal = `Not acknowledged. ${error.message}`;
  }
  byId("refusal").textContent = refusal;
  byId("refusal").hidden = !refusal;
}

function drawAlarms({ count, live, upTo, first }, replays, choose) {
  siren.set(live > 0);
  offerSound();
  notify(first.filter((alarm) => !alarm.replay));
  byId("alarms").hidden = !count;
  byId("alarms").classList.toggle("live", live > 0);
  const heading = `${count} ${count === 1 ? "alarm" : "alarms"} to acknowledge`;
  if (byId("waiting").textContent !== heading) byId("waiting").textContent = heading;
  byId("all").onclick = () => acknowledge({ upTo, replays });
  // The button outlives the alarm's changes, so that a click on it is never lost.
  reconcile(byId("pending"), first, (alarm) => alarm.dozeId,
    (alarm) => el("li", {}, el("button", { className: "acknowledge", onclick: () => acknowledge({ doze: alarm.dozeId }) }, "Acknowledge")),
    (item, alarm) => {
      while (item.children.length > 1) item.firstChild.remove();
      item.prepend(...alertParts(alarm, choose));
    });
}

function drawFeed(alerts, choose) {
  const newest = new Map([...alerts].reverse().map((alert) => [alert.dozeId, alert]));
  const items = alerts.map((alert) => (newest.get(alert.dozeId) === alert ? alert : { ...alert, acknowledged: null }));
  reconcile(byId("feed"), items, (alert) => `${alert.number} ${alert.atMs}`, () => el("li"), (item, alert) => {
    item.replaceChildren(...alertParts(alert, choose));
    if (!alert.acknowledged) return;
    const { atMs, note } = alert.acknowledged;
    item.append(el("small", {}, `✓ Acknowledged at ${new Date(atMs).toTimeString().slice(0, 5)} `, el("bdi", {}, note)));
  });
}

addEventListener("click", () => siren.audio.resume());
byId("sound").onclick = () => window.Notification?.requestPermission();
