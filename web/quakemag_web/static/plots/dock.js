// The one rule for pages with sliders: while one moves, its plot is in view. A plot that would not be is held at the
// edge of the window, clear of the slider, until the user turns to something else.

const DOCK_GAP_PIXELS = 8;
const DOCK_READOUT_PIXELS = 24;
const DOCK_LEAST_PIXELS = 220;
const DOCK_SHIFT_PIXELS = 16;

class Dock {
  /** @type {HTMLElement | null} */
  slot = null;
  /** @type {HTMLElement | null} */
  slider = null;
  sliderTop = 0;

  constructor() {
    /** @param {Event} event */
    const follow = ({ target, type }) => {
      if (target instanceof HTMLInputElement && target.type === "range") {
        if (type !== "focusin" && target !== this.slider) this.hold(target);
        else if (target !== this.slider) this.release();
      } else if (!(target instanceof Node && this.slot?.contains(target))) this.release();
    };
    for (const type of ["pointerdown", "focusin", "input"]) scope.addEventListener(type, follow);
    const { signal } = pageHost;
    window.addEventListener("scroll", () => this.hasShifted() && this.release(), { signal, capture: true });
    let width = innerWidth;
    window.addEventListener("resize", () => {
      // A phone's address bar changes the height by itself.
      if (innerWidth !== width) this.release();
      width = innerWidth;
    }, { signal });
  }

  /** A slider's plot is the first in its workbench, or else in the page. @param {HTMLElement} slider */
  hold(slider) {
    this.release();
    [this.slider, this.sliderTop] = [slider, slider.getBoundingClientRect().top];
    const slot = slider.closest(".workbench")?.querySelector("[data-plot]") ?? byId("page")?.querySelector("[data-plot]");
    if (!(slot instanceof HTMLElement)) return;
    const [plot, field] = [slot, slider.closest(".field") ?? slider].map((part) => part.getBoundingClientRect());
    if (!plot.width || (plot.top >= 0 && plot.bottom <= innerHeight)) return;
    const isBeside = plot.left >= field.right || plot.right <= field.left;
    const [above, below] = isBeside ? [innerHeight, innerHeight] : [field.top, innerHeight - field.bottom];
    const trim = 4 * DOCK_GAP_PIXELS + (readout() ? DOCK_READOUT_PIXELS : 0);
    // Above the slider if there is room, since the hand covers what is below.
    const atTop = isBeside ? plot.top < 0 : above >= Math.min(below, trim + Math.min(plot.height, DOCK_LEAST_PIXELS));
    const height = Math.min(plot.height, Math.min(atTop ? above : below, innerHeight) - trim);
    slot.style.cssText = `${atTop ? "top" : "bottom"}:${DOCK_GAP_PIXELS}px;left:${plot.left}px;width:${plot.width}px;height:${height}px`;
    this.slot = slot;
    // A notebook's cell keeps what is fixed inside itself, so there the plot stays where it is.
    if (isCaptive()) [this.slot, slot.style.cssText] = [null, ""];
    this.refresh();
  }

  /** After each view. */
  refresh() {
    if (this.slider && !this.slider.isConnected) this.release();
    this.slot?.setAttribute("data-docked", readout());
    if (this.slot && this.slider && this.hasShifted()) this.hold(this.slider);
  }

  /** The page also scrolls by itself, to keep the slider where it is when a note appears above it. */
  hasShifted() {
    return this.slider && Math.abs(this.slider.getBoundingClientRect().top - this.sliderTop) > DOCK_SHIFT_PIXELS;
  }

  release() {
    this.slot?.removeAttribute("data-docked");
    this.slot?.removeAttribute("style");
    this.slot = this.slider = null;
  }
}

/** Whether fixed elements are placed by some ancestor, and not by the window. The holder is fixed two widths to its left. */
function isCaptive() {
  return Math.abs((byId("plot-holder")?.getBoundingClientRect().left ?? 0) + 2 * innerWidth) > 2 * DOCK_SHIFT_PIXELS;
}

/** The page's answer, which a held plot may cover. */
function readout() {
  const answer = byId("page")?.querySelector(".headline output");
  return answer ? `${answer.parentElement?.querySelector(".symbol")?.textContent ?? ""} ${answer.textContent}`.trim() : "";
}
