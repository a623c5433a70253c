// Zooming, panning and tapping on plots. The plain wheel and one finger moving up or down are left to the page.

const ZOOM_STEP = 2;
const PAN_STEP = 0.2;
const MIDDLE = [0.5, 0.5];
const DRAG_PIXELS = 6;
const REACH_PIXELS = { mouse: 12, finger: 22 };
/** @type {Record<string, string | undefined>} */
const ZOOM_KEYS = { "+": "in", "=": "in", "-": "out", 0: "reset", Escape: "reset" };
/** @type {Record<string, number[] | undefined>} */
const PAN_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @typedef {{clientX: number, clientY: number}} Spot */

/** @param {Plots} plots */
function listenForGestures(plots) {
  const page = /** @type {HTMLElement} */ (byId("page"));
  /** @param {Event} event @param {string} selector */
  const around = ({ target }, selector) => (target instanceof Element ? target.closest(selector) : null);
  /** @param {Event} event */
  const plotUnder = (event) => plots.in(around(event, "[data-plot]"));
  /** @param {Event} event */
  const plotOfTools = (event) => plots.in(around(event, ".zoom")?.closest(".chart")?.querySelector("[data-plot]"));

  page.addEventListener("click", (event) => {
    const plot = plotOfTools(event);
    if (plot) zoomPlot(plot, around(event, "[data-zoom]")?.getAttribute("data-zoom"));
  });
  page.addEventListener("keydown", (event) => {
    const [plot, way, step] = [plotOfTools(event), ZOOM_KEYS[event.key], PAN_KEYS[event.key]];
    if (!plot || event.ctrlKey || event.metaKey || event.altKey) return;
    if (way) zoomPlot(plot, way);
    else if (step && plot.zoomed && plot.zooms(step[0] ? 0 : 1)) plot.move(step.map((sign) => 0.5 + sign * PAN_STEP), MIDDLE, [1, 1]);
    else return;
    event.preventDefault();
  });

  page.addEventListener("pointerdown", (event) => {
    const plot = plotUnder(event);
    if (plot && event.isPrimary && event.button === 0) followPointer(plot, event);
  });
  page.addEventListener("pointermove", (event) => {
    const plot = plotUnder(event);
    if (!plot?.news.linked.length || event.buttons) return;
    const { series } = nearestMark(plot, event, REACH_PIXELS.mouse);
    plot.slot?.toggleAttribute("data-on-link", series !== null && plot.news.linked.includes(series));
  });
}

/** Listeners that may cancel a scroll make the browser wait for them, so only figures get those. @param {Plot} plot @param {HTMLElement} figure */
function listenOnFigure(plot, figure) {
  figure.addEventListener("wheel", (event) => wheelOnPlot(plot, event), { passive: false });
  followFingers(plot, figure);
}

/** @param {Plot} plot @param {string | null | undefined} way */
function zoomPlot(plot, way) {
  const factor = way === "in" ? ZOOM_STEP : 1 / ZOOM_STEP;
  if (way === "reset") plot.moveTo(null);
  else if (way) plot.move(MIDDLE, MIDDLE, [factor, factor]);
}

/** A touchpad's pinch arrives as the wheel with Ctrl. @param {Plot} plot @param {WheelEvent} event */
function wheelOnPlot(plot, event) {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  const factor = Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -40, 40) / 120);
  const at = shareOfFrame(plot, event);
  plot.move(at, at, [factor, factor]);
}

/** From a press until its release: a tap, a drag of the mouse or pen, or a box. @param {Plot} plot @param {PointerEvent} down */
function followPointer(plot, down) {
  const [listening, isFinger] = [new AbortController(), down.pointerType === "touch"];
  const box = down.shiftKey ? Object.assign(document.createElement("div"), { className: "zoom-box" }) : null;
  /** @type {Spot} */
  let last = down;
  /** @param {"pointermove" | "pointerup" | "pointerdown" | "pointercancel"} type @param {(event: PointerEvent) => void} act */
  const on = (type, act) => window.addEventListener(type, act, { signal: listening.signal, capture: true });
  const stop = () => {
    listening.abort();
    box?.remove();
  };
  on("pointercancel", stop);
  on("pointerdown", stop);
  on("pointermove", (event) => {
    if (last === down && pixelsApart(event, down) < DRAG_PIXELS * (isFinger ? 2 : 1)) return;
    if (isFinger || !plot.view) return stop();
    if (box) {
      const [left, top] = [Math.min(down.clientX, event.clientX), Math.min(down.clientY, event.clientY)];
      const [width, height] = [Math.abs(down.clientX - event.clientX), Math.abs(down.clientY - event.clientY)];
      const corner = plot.view.el.getBoundingClientRect();
      box.style.cssText = `left:${left - corner.left}px;top:${top - corner.top}px;width:${width}px;height:${height}px`;
      plot.slot?.append(box);
    } else plot.move(shareOfFrame(plot, last), shareOfFrame(plot, event), [1, 1]);
    last = event;
  });
  on("pointerup", (event) => {
    stop();
    if (last === down) return tapPlot(plot, event, isFinger ? REACH_PIXELS.finger : REACH_PIXELS.mouse);
    if (!box || !plot.view) return;
    const [from, to] = [shareOfFrame(plot, down), shareOfFrame(plot, event)];
    const sizes = from.map((share, axis) => Math.max(Math.abs(to[axis] - share), 0.01));
    const factors = sizes.map((size) => 1 / (plot.news.isMap ? Math.max(...sizes) : size));
    plot.move(from.map((share, axis) => (share + to[axis]) / 2), MIDDLE, factors);
  });
}

/** Two fingers zoom and pan. One pans a zoomed plot, if it sets off sideways. @param {Plot} plot @param {HTMLElement} figure */
function followFingers(plot, figure) {
  /** @type {Spot[]} */
  let last = [];
  /** @type {boolean | undefined} */
  let isOurs;
  /** @param {TouchEvent} event */
  const fingers = (event) => Array.from(event.touches, ({ clientX, clientY }) => ({ clientX, clientY })).slice(0, 2);
  /** @param {TouchEvent} event */
  const count = (event) => {
    last = fingers(event);
    if (event.type === "touchstart") isOurs = last.length > 1 || undefined;
    if (event.type === "touchstart" && isOurs && event.cancelable) event.preventDefault();
  };
  /** @param {TouchEvent} event */
  const move = (event) => {
    const now = fingers(event);
    if (!plot.view || now.length !== last.length) return;
    const [across, up] = [Math.abs(now[0].clientX - last[0].clientX), Math.abs(now[0].clientY - last[0].clientY)];
    if (isOurs === undefined && across + up < DRAG_PIXELS) return;
    isOurs ??= plot.zoomed !== null && across > up;
    if (!isOurs || !event.cancelable) return;
    event.preventDefault();
    const factor = now.length > 1 ? Math.max(pixelsApart(now[0], now[1]), 1) / Math.max(pixelsApart(last[0], last[1]), 1) : 1;
    const [from, to] = [last, now].map(([one, other = one]) =>
      shareOfFrame(plot, { clientX: (one.clientX + other.clientX) / 2, clientY: (one.clientY + other.clientY) / 2 }),
    );
    plot.move(from, to, [factor, factor]);
    last = now;
  };
  figure.addEventListener("touchstart", count, { passive: false });
  figure.addEventListener("touchend", count);
  figure.addEventListener("touchmove", move, { passive: false });
}

/** @param {Spot} one @param {Spot} other */
function pixelsApart(one, other) {
  return Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
}

/** @param {Plot} plot @param {Spot} spot */
function shareOfFrame(plot, spot) {
  const { x, y, frame } = onCanvas(plot, spot);
  return [(x - frame.bbox.left) / frame.bbox.width, (frame.bbox.bottom - y) / frame.bbox.height];
}

/** @param {Plot} plot @param {Spot} spot */
function onCanvas(plot, { clientX, clientY }) {
  const { el, frame } = /** @type {BokehPlotView} */ (plot.view);
  const { left, top } = el.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top, frame };
}
