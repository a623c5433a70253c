// Spares BokehJS work that it would do at every paint, for features that our figures do not use.
// These are its internals, so a new version of Bokeh needs them checked: see benchmarks/sliders.py.
// The changes reach every figure in the window, so they are made only where all of those are ours.

let isBokehHastened = false;

function hastenBokeh() {
  if (isBokehHastened || !pageHost.ownsWindow) return;
  isBokehHastened = true;
  // Every colour and font may be overridden in CSS, and looking makes the browser work out the page's styles.
  Bokeh.require("core/visuals/visual").VisualProperties.prototype._get_css_value = () => "";
  // Every renderer has an empty element, which is moved by rewriting a stylesheet.
  Bokeh.require("models/renderers/renderer").RendererView.prototype.update_position = () => {};

  // An axis measures all its labels several times for each paint.
  const axis = Bokeh.require("models/axes/axis").AxisView.prototype;
  const measure = Object.getOwnPropertyDescriptor(axis, "extents")?.get;
  Object.defineProperty(axis, "extents", {
    get() {
      const { start, end } = this.ranges[0];
      const key = [start, end, this._axis_label_view, this.model.ticker.ticks, ...this._major_label_views.values()];
      const isKnown = this.measuredFor?.length === key.length && key.every((part, index) => part === this.measuredFor[index]);
      if (!isKnown) [this.measuredFor, this.measured] = [key, measure?.call(this)];
      return this.measured;
    },
  });

  // Each series has four more glyphs, for when it is selected, muted or thinned, and all are given its data.
  const series = Bokeh.require("models/renderers/glyph_renderer").GlyphRendererView.prototype;
  const setData = series.set_data;
  series.set_data = function (/** @type {unknown} */ indices) {
    for (const name of ["decimated_glyph", "selection_glyph", "nonselection_glyph", "muted_glyph"]) {
      for (const step of ["set_data", "set_visuals", "after_visuals", "after_lazy_visuals", "map_data"]) this[name][step] = doNothing;
    }
    return setData.call(this, indices);
  };
}

function doNothing() {}
