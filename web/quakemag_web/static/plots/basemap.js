// Natural Earth's land, lakes and rivers, fetched at the first map. quakemag/charts/basemap.py describes the file.

const STEPS_PER_DEGREE = 400;

/** @typedef {{kind: number, points: Float32Array, west: number, east: number, south: number, north: number}} Outline */

const baseMap = {
  /** @type {Outline[]} */
  outlines: [],
  /** @type {Promise<Blob | null> | null} */
  file: null,
  isHandedOver: false,
  /** Those drawn before it came. @type {Set<BokehPlotView>} */
  waiting: new Set(),

  /** A map works without it, and a failure is tried again at the next view. @param {BokehPlotView} view */
  async ask(view) {
    if (!this.outlines.length) this.waiting.add(view);
    const blob = await (this.file ??= this.load().catch(() => (this.file = null)));
    if (!blob || this.isHandedOver) return;
    this.isHandedOver = true;
    pageHost.shareBaseMap?.(blob);
  },

  async load() {
    const blob = await pageHost.baseMap();
    if (!blob) return null;
    const planes = await new Response(blob.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
    this.outlines = decodeOutlines(new Uint8Array(planes));
    for (const view of this.waiting) if (view.el.isConnected) view.request_repaint();
    this.waiting.clear();
    return blob;
  },
};

/** @param {Uint8Array} planes */
function decodeOutlines(planes) {
  const size = planes.length / 4;
  /** @param {number} index */
  const number = (index) => {
    const folded = planes[index] | (planes[size + index] << 8) | (planes[2 * size + index] << 16) | (planes[3 * size + index] << 24);
    return (folded >>> 1) ^ -(folded & 1);
  };
  let [next, east, north] = [1 + 2 * number(0), 0, 0];
  return Array.from({ length: number(0) }, (_, index) => {
    const points = new Float32Array(2 * number(2 + 2 * index));
    const outline = { kind: number(1 + 2 * index), points, west: Infinity, east: -Infinity, south: Infinity, north: -Infinity };
    for (let at = 0; at < points.length; at += 2) {
      const x = (points[at] = (east += number(next++)) / STEPS_PER_DEGREE);
      const y = (points[at + 1] = (north += number(next++)) / STEPS_PER_DEGREE);
      outline.west = Math.min(outline.west, x);
      outline.east = Math.max(outline.east, x);
      outline.south = Math.min(outline.south, y);
      outline.north = Math.max(outline.north, y);
    }
    return outline;
  });
}

/** All outlines of a kind, a point to a pixel, flattened onto a margin round the frame. @param {number} kind @param {BokehPlotView["frame"]} frame */
function outlinePath(kind, { bbox, x_scale: across, y_scale: up }) {
  const path = new Path2D();
  const [left, right, top, bottom] = [bbox.left - 8, bbox.right + 8, bbox.top - 8, bbox.bottom + 8];
  const [west, east, north, south] = [across.invert(left), across.invert(right), up.invert(top), up.invert(bottom)];
  const [xRate, yRate] = [(right - left) / (east - west), (bottom - top) / (south - north)];
  for (const outline of baseMap.outlines) {
    const isSpeck = (outline.east - outline.west) * xRate + (outline.south - outline.north) * yRate < 1.5;
    if (outline.kind !== kind || outline.north < south || outline.south > north || isSpeck) continue;
    const { points } = outline;
    for (let turn = Math.ceil((west - outline.east) / 360); turn <= (east - outline.west) / 360; turn++) {
      let [lastX, lastY] = [NaN, NaN];
      for (let at = 0; at < points.length; at += 2) {
        const x = clamp(left + (points[at] + 360 * turn - west) * xRate, left, right);
        const y = clamp(top + (points[at + 1] - north) * yRate, top, bottom);
        if (Math.abs(x - lastX) + Math.abs(y - lastY) < 1.5 && at < points.length - 2) continue;
        if (at) path.lineTo(x, y);
        else path.moveTo(x, y);
        lastX = x;
        lastY = y;
      }
    }
  }
  return path;
}
