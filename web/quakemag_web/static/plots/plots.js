// The page's side of plots.py: puts each Bokeh figure in its place, gives it new data, and keeps its zoom.

const MOST_ZOOM_OUT = 4;
const MOST_ZOOM_IN = 1e6;
const VIEW_REPORT_MS = 120;

/** @typedef {{model: BokehPlot, view: BokehPlotView | null}} Figure */
/** @typedef {(name: string, value: string, options?: {replaces: boolean, reveal?: string}) => void} Send */

class Plots {
  /** @type {Map<string, Plot>} */
  byName = new Map();
  /** The document's figures by their ids. @type {Map<string, Figure>} */
  figures = new Map();

  /** @param {Send} send */
  constructor(send) {
    this.send = send;
    listenForGestures(this);
  }

  /** Draws the figures that plots.py keeps in the component's tags. @param {ComponentModel} component */
  follow(component) {
    const catchUp = () => {
      if (pageHost.signal?.aborted) return;
      for (const [id, { model }] of this.figures) {
        if (component.tags.includes(model)) continue;
        this.remove(id);
        // Bokeh keeps it in the document for a while, where it must not answer to the names of its successor.
        for (const part of model.references()) part.setv({ name: null }, { silent: true, sync: false });
      }
      for (const model of component.tags) if (!this.figures.has(model.id)) this.draw(model, component);
    };
    component.properties.tags.change.connect(catchUp);
    catchUp();
  }

  /** A figure is drawn in a holder, before or after its news has come. @param {BokehPlot} model @param {ComponentModel} component */
  async draw(model, component) {
    hastenBokeh();
    /** @type {Figure} */
    const figure = { model, view: null };
    this.figures.set(model.id, figure);
    // Its data and ranges are changed here, and must not be sent back to Python.
    for (const part of model.references()) part.setv({ syncable: false }, { silent: true, sync: false });
    this.byName.get(model.name)?.refresh();
    const view = await component.document.views_manager.build_view(model);
    if (this.figures.get(model.id) !== figure) return view.remove();
    view.build(/** @type {HTMLElement} */ (byId("plot-holder")));
    figure.view = view;
    this.byName.get(model.name)?.place();
  }

  /** @param {string} id */
  remove(id) {
    this.figures.get(id)?.view?.remove();
    this.figures.delete(id);
  }

  /** @param {Record<string, PlotNews>} news */
  show(news) {
    for (const [name, own] of Object.entries(news)) {
      const plot = this.byName.get(name) ?? new Plot(name, own, this.send, this.figures);
      this.byName.set(name, plot);
      plot.update(own);
    }
  }

  /** Python has ended, and its figures with it. */
  forget() {
    for (const id of this.figures.keys()) this.remove(id);
    this.byName.clear();
    baseMap.isHandedOver = false;
  }

  /** @param {Element | null | undefined} slot */
  in(slot) {
    const plot = slot instanceof HTMLElement ? this.byName.get(slot.dataset.plot ?? "") : undefined;
    return plot?.view ? plot : undefined;
  }
}

class Plot {
  /** What the user has zoomed or panned to. @type {Extent | null} */
  zoomed = null;
  /** @type {BokehPlotView | null} */
  view = null;
  /** @type {string | undefined} */
  subject;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  reportTimer;
  /** New data that wait for their figure, which a server may send after them. @type {PlotNews["changes"]} */
  changes = [];

  /** @param {string} name @param {PlotNews} news @param {Send} send @param {Map<string, Figure>} figures */
  constructor(name, news, send, figures) {
    this.figures = figures;
    this.name = name;
    this.news = news;
    this.send = send;
  }

  get slot() {
    return byId(`plot-${this.name}`);
  }

  get model() {
    return this.figures.get(this.news.id)?.model;
  }

  /** @returns {Extent} */
  get home() {
    return this.news.isMap && this.view ? equalScale(this.news.limits, this.view.frame.bbox, true) : this.news.limits;
  }

  /** @returns {Extent} */
  get extent() {
    if (!this.zoomed) return this.home;
    return this.news.isMap && this.view ? equalScale(this.zoomed, this.view.frame.bbox, false) : this.zoomed;
  }

  /** @param {PlotNews} news */
  update(news) {
    const before = this.news;
    this.news = news;
    if (news.id !== before.id) [this.view, this.changes] = [null, []];
    this.changes.push(...news.changes);
    this.refresh(before);
  }

  /** @param {PlotNews} before */
  refresh(before = this.news) {
    const { model, slot, zoomed, news } = this;
    if (!model) return;
    for (const [index, columns] of this.changes.splice(0)) setColumns(model.renderers[index].data_source, columns);
    const subject = `${slot?.dataset.subject} ${model.x_scale.type} ${model.y_scale.type}`;
    // Other rows, or another part of the Earth, are another subject too.
    const hasLeft = zoomed?.some((span, axis) => {
      const hasMoved = this.zooms(axis) && String(news.limits[axis]) !== String(before.limits[axis]);
      return hasMoved && (news.isMap || news.categories[axis] || !spansMeet(span, news.limits[axis]));
    });
    if (zoomed && (subject !== this.subject || hasLeft)) this.moveTo(null);
    this.subject = subject;
    this.place();
    this.apply();
  }

  place() {
    const { slot } = this;
    if (!slot) return;
    if (!this.view) {
      this.view = this.figures.get(this.news.id)?.view ?? null;
      if (this.view) listenOnFigure(this, this.view.el);
      if (this.view && this.news.isMap) paintAsMap(this, this.view);
    }
    if (this.view && this.view.el.parentNode !== slot) slot.replaceChildren(this.view.el);
    if (this.view && this.news.isMap) baseMap.ask(this.view);
  }

  /** @param {number} axis */
  zooms(axis) {
    return this.news.zoom.includes("xy"[axis]);
  }

  apply() {
    const { model, extent, home } = this;
    [model?.x_range, model?.y_range].forEach((range, axis) => {
      const [start, end] = (this.zooms(axis) ? extent : home)[axis];
      range?.setv({ start, end });
    });
    this.slot?.toggleAttribute("data-zoomed", this.zoomed !== null);
  }

  /** @param {Extent | null} extent */
  moveTo(extent) {
    this.zoomed = extent;
    this.apply();
    clearTimeout(this.reportTimer);
    if (!this.slot?.hasAttribute("data-view")) return;
    const report = () => this.send(`${this.name}:view`, JSON.stringify(this.zoomed?.[0] ?? null));
    this.reportTimer = setTimeout(report, VIEW_REPORT_MS);
  }

  /**
   * Brings what is at `from` to `to`, magnified. Places are shares of the frame, from its lower left corner.
   * @param {number[]} from @param {number[]} to @param {number[]} factors
   */
  move(from, to, factors) {
    const { extent, home, model, news } = this;
    let isHome = true;
    const moved = [model?.x_scale, model?.y_scale].map((scale, axis) => {
      if (!this.zooms(axis)) return home[axis];
      const isLog = scale?.type === "LogScale";
      const [[start, end], [first, last]] = [extent, home].map((spans) => spans[axis].map(isLog ? Math.log10 : Number));
      const whole = Math.abs(last - first);
      const isCategories = news.categories[axis];
      let [least, most] = isCategories ? [Math.min(2, whole), whole] : [whole / MOST_ZOOM_IN, whole * MOST_ZOOM_OUT];
      if (news.isMap) [least, most] = axis ? [LEAST_MAP_DEGREES, Math.max(180, whole)] : [0, Infinity];
      const size = Math.sign(end - start) * clamp(Math.abs(end - start) / factors[axis], least, most);
      const wanted = start + from[axis] * (end - start) + (0.5 - to[axis]) * size;
      // The middle of the view stays over the data, or on the Earth.
      const reach = isCategories ? (whole - Math.abs(size)) / 2 : whole / 2;
      const bounds = news.isMap ? (axis ? [-89, 89] : [-720, 720]) : [(first + last) / 2 - reach, (first + last) / 2 + reach];
      const middle = clamp(wanted, bounds[0], bounds[1]);
      const span = [middle - size / 2, middle + size / 2];
      isHome &&= Math.abs(span[0] - first) + Math.abs(span[1] - last) < 1e-6 * whole;
      return span.map((value) => (isLog ? 10 ** value : value));
    });
    this.moveTo(isHome ? null : /** @type {Extent} */ (moved));
  }
}

/** @param {number} value @param {number} low @param {number} high */
function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** @param {Span} one @param {Span} other */
function spansMeet(one, other) {
  return Math.min(...one) < Math.max(...other) && Math.min(...other) < Math.max(...one);
}

/** @param {BokehRenderer["data_source"]} source @param {PlotNews["changes"][0][1]} columns */
function setColumns(source, columns) {
  const entries = Object.entries(columns).map(([key, cells]) => {
    if (typeof cells !== "string") return [key, cells ?? source.get_column(key)];
    const text = atob(cells);
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
    return [key, new Float64Array(bytes.buffer)];
  });
  source.data = Object.fromEntries(entries);
}

/** New markup knows nothing of what these scripts have set on a plot's place. @param {Element} shown @param {Element} next */
function keepPlotState(shown, next) {
  for (const name of ["style", "data-zoomed", "data-docked", "data-on-link"]) {
    const value = shown.getAttribute(name);
    if (value !== null) next.setAttribute(name, value);
  }
}
