// How an alarm reaches someone who is not looking.

const NOTIFIED_AT_ONCE = 3;

/** Loops that the audio thread plays. Three high beeps are a doze, and one low tone is that nobody is watched. */
const siren = (() => {
  const audio = new AudioContext();
  function tone(hz, beeps, beepS, everyS, volume) {
    const loop = audio.createBuffer(1, everyS * audio.sampleRate, audio.sampleRate);
    const samples = loop.getChannelData(0);
    for (let i = 0; i < beeps * beepS * audio.sampleRate; i++) {
      const t = i / audio.sampleRate;
      samples[i] = volume * Math.sin((Math.PI * t) / beepS) ** 2 * Math.sin(2 * Math.PI * hz * t);
    }
    return loop;
  }
  const loops = { doze: tone(880, 3, 0.2, 1.5, 0.5), unwatched: tone(440, 1, 0.7, 4, 0.35) };
  let playing = null;
  return {
    audio,
    set(name) {
      const buffer = audio.state === "running" ? loops[name] : undefined;
      if (playing?.buffer !== buffer) {
        playing?.stop();
        playing = buffer && new AudioBufferSourceNode(audio, { buffer, loop: true });
        playing?.connect(audio.destination);
        playing?.start();
      }
      document.body.dataset.siren = playing ? audio.state : "off";
      document.body.dataset.tone = playing ? name : "";
    },
  };
})();

const mayNotify = () => window.Notification?.permission;

const isMute = () => siren.audio.state !== "running";

/** Browsers allow both only after a click. Lack of sound is an alarm of its own, and notifications are a mere offer. */
function offerSound() {
  const offer = { default: "Allow notifications", denied: "Notifications are blocked" }[mayNotify()];
  byId("mute").hidden = !isMute();
  byId("notifications").hidden = !offer;
  byId("notifications").disabled = mayNotify() === "denied";
  setText(byId("notifications"), offer ?? "");
}

const notices = new Map();

/** Shows each of `wanted` once, and withdraws the others. */
function notify(wanted) {
  for (const [tag, notice] of notices) {
    if (!wanted.some((one) => one.tag === tag)) {
      notice?.close();
      notices.delete(tag);
    }
  }
  if (mayNotify() !== "granted") return;
  wanted.filter(({ tag }) => !notices.has(tag)).forEach(({ tag, title, body }, i) => {
    notices.set(tag, null);
    if (i >= NOTIFIED_AT_ONCE) return;
    try {
      const notice = new Notification(title, { body, tag, requireInteraction: true });
      notice.onclick = () => window.focus();
      notices.set(tag, notice);
    } catch {
      // Phones allow them only from a service worker. The sound remains.
    }
  });
}

// Shift, Escape and the like do not count as a gesture.
for (const type of ["click", "keydown"]) addEventListener(type, () => navigator.userActivation?.isActive === false || siren.audio.resume());
byId("notifications").onclick = () => window.Notification?.requestPermission();
