const RATE_HZ = 100;
const INK = "#17202b";
const SHADES = {
  Doze1: "rgba(255,190,40,.28)", Doze2: "rgba(179,21,31,.17)", UNKNOWN: "rgba(106,63,160,.17)", mark: "rgba(23,85,158,.75)",
};

/** A doze whose type is unknown had no alpha to tell it by. */
const typeName = (type) => (type === "UNKNOWN" ? "No alpha" : type);

const byId = (id) => document.getElementById(id);

/** Strings become text nodes, so no name is ever parsed as markup. */
function el(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== null));
  return node;
}

function tile(value, label, className = "") {
  return el("div", { className: `tile ${className}` }, el("b", {}, String(value)), label);
}

function clock(seconds) {
  const tenths = Math.round(Math.max(0, seconds) * 10);
  const rest = String((tenths % 600) / 10).replace(/^\d(\.|$)/, "0$&");
  return `${Math.floor(tenths / 600)}:${rest}`;
}

/** Leaves room above a trace for the dozes' labels. */
function withHeadroom(_, low, high) {
  const span = high - low || 1;
  return low === null ? [-1, 1] : [low - 0.08 * span, high + 0.22 * span];
}

/** A chart as wide as its parent. `decorate` draws under the lines. */
function chart(parent, { title, series = [{ stroke: INK }], height, range, decorate, onZoom, legend = series.length > 1 }) {
  const plot = new uPlot(
    {
      title,
      width: parent.clientWidth,
      height,
      legend: { show: legend },
      cursor: { show: Boolean(onZoom), y: false, points: { show: false }, drag: { x: true, setScale: false } },
      scales: { x: { time: false, auto: false }, y: { range: range ?? withHeadroom } },
      axes: [
        { size: 26, space: 70, values: (_, ticks) => ticks.map(clock), grid: { show: false } },
        { size: 60, space: 24, grid: { width: 1 } },
      ],
      series: [{}, ...series.map((line) => ({ width: 1.2, points: { show: false }, ...line }))],
      hooks: {
        drawAxes: [(u) => clipped(u, () => decorate(u))],
        setSelect: [
          (u) => {
            const { left, width } = u.select;
            u.setSelect({ width: 0, height: 0 }, false);
            if (width > 4) onZoom(u.posToVal(left, "x"), u.posToVal(left + width, "x"));
          },
        ],
      },
    },
    [[], ...series.map(() => [])],
    parent,
  );
  new ResizeObserver(() => parent.clientWidth && plot.setSize({ width: parent.clientWidth, height })).observe(parent);
  return plot;
}

function show(plot, data, from, to) {
  plot.batch(() => {
    plot.setData(data, false);
    plot.setScale("x", { min: from, max: to });
  });
}

function clipped(u, draw) {
  const { ctx, bbox } = u;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.font = `${12 * devicePixelRatio}px system-ui, sans-serif`;
  ctx.textAlign = "left";
  ctx.textBaseline = "top";
  draw();
  ctx.restore();
}

/** Shades each doze and writes its type, so that colour is not the only cue. */
function shade(u, dozes, labelled = true) {
  const { ctx, bbox } = u;
  for (const { sd, ed, type } of dozes) {
    const left = Math.max(bbox.left, u.valToPos(sd, "x", true));
    const right = u.valToPos(ed, "x", true);
    if (right < bbox.left || left > bbox.left + bbox.width) continue;
    ctx.fillStyle = SHADES[type] ?? SHADES.Doze1;
    ctx.fillRect(left, bbox.top, Math.max(1, right - left), bbox.height);
    if (labelled && right - left > 20 * devicePixelRatio) {
      ctx.fillStyle = INK;
      const fits = right - left > ctx.measureText(typeName(type)).width + 6;
      ctx.fillText(fits ? typeName(type) : type.replace("oze", "").replace("UNKNOWN", "?"), left + 3, bbox.top + 2);
    }
  }
}

/** Less their mean, since electrodes have offsets of many millivolts. Gaps become null. */
function centred(values) {
  const present = values.filter(Number.isFinite);
  const mean = present.reduce((sum, value) => sum + value, 0) / present.length;
  return values.map((value) => (Number.isFinite(value) ? value - mean : null));
}
