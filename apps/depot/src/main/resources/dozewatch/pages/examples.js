// Two drawn clips, for a reviewer who has never seen one.

const SHUT = [4, 9];
const times = Array.from({ length: 13 * RATE_HZ }, (_, i) => i / RATE_HZ);
const step = (t, atS) => 1 / (1 + Math.exp((atS - t) / 0.06));
const during = (t, delayS = 0) => step(t, SHUT[0] + delayS) - step(t, SHUT[1]);
const blinks = (t, at) => at.reduce((sum, atS) => sum + 170 * Math.exp(-(((t - atS) / 0.09) ** 2)), 0);
const background = (t) => [2.3, 4.1, 6.7, 13.9, 17.3, 23.1].reduce((sum, hz) => sum + Math.sin(2 * Math.PI * hz * t + hz * hz) * 3, 0);

const EXAMPLES = {
  "real-example": [
    (t) => blinks(t, [1, 2.8, 10.4, 12]) + 150 * during(t),
    (t) => 24 * during(t, 0.5) * Math.sin(2 * Math.PI * 10 * t) * (1 + 0.25 * Math.sin(4 * t)),
  ],
  "false-example": [(t) => blinks(t, [1, 2.8, 5.6, 7.7, 10.4, 12]) + 110 * during(t), () => 0],
};

for (const [id, channels] of Object.entries(EXAMPLES)) {
  channels.forEach((signal, i) => {
    const plot = chart(byId(id), {
      title: ["Eyelids (VEOG, µV)", "Back of the head (O2, µV)"][i],
      height: 110,
      range: i ? [-50, 50] : [-30, 310],
      decorate: (u) => shade(u, [{ sd: SHUT[0], ed: SHUT[1] }], false),
    });
    show(plot, [times, times.map((t) => signal(t) + background(t + i) / (i ? 1 : 2))], 0, times.at(-1));
  });
}
