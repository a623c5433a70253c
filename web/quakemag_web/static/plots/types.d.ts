// What plots.py sends, and the parts of BokehJS that the scripts of this folder use.

type Span = [number, number];
/** The x and y of a view, in the units of each axis. A y may run downwards. */
type Extent = [Span, Span];
type Column = Float64Array | string[];

interface PlotNews {
  id: string;
  limits: Extent;
  zoom: "xy" | "x" | "y";
  isMap: boolean;
  categories: [boolean, boolean];
  /** Places among the series. */
  tappable: number[];
  linked: number[];
  changes: [series: number, columns: Record<string, string | string[] | null>][];
}

interface BokehScale {
  compute(value: number): number;
  invert(pixel: number): number;
}

interface BokehRenderer {
  visible: boolean;
  glyph: { type: string; text_font_size: { value: string }; text_color: { value?: string; field?: string } };
  data_source: { data: Record<string, Column>; columns(): string[]; get_column(key: string): Column };
}

/** The Bokeh model of the component `Workbench`. */
interface ComponentModel {
  id: string;
  tags: BokehPlot[];
  properties: { tags: { change: { connect(act: () => void): void } } };
  document: {
    views_manager: { build_view(model: BokehPlot): Promise<BokehPlotView> };
    on_event(name: "connection_lost", act: () => void): void;
  };
}

interface BokehPlot {
  id: string;
  name: string;
  references(): Set<{ setv(values: object, options: object): void }>;
  x_range: { setv(values: { start: number; end: number }): void };
  y_range: BokehPlot["x_range"];
  x_scale: { type: string };
  y_scale: { type: string };
  renderers: BokehRenderer[];
  min_border_left: number | null;
}

interface BokehBox {
  left: number;
  top: number;
  right: number;
  bottom: number;
  width: number;
  height: number;
}

interface BokehPlotView {
  el: HTMLElement;
  model: BokehPlot;
  frame: { bbox: BokehBox; x_scale: BokehScale; y_scale: BokehScale };
  build(target: HTMLElement): void;
  remove(): void;
  request_repaint(): void;
  _paint_primary(context: CanvasRenderingContext2D): void;
}

declare const Bokeh: {
  require(module: string): any;
};
