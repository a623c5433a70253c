// Back and Forward return to the place where a page was left: the same folds open, and scrolled as far.
// The browser cannot do this itself, since the page is drawn only after the address has changed.

class Places {
  /** @type {Map<string, { top: number, folds: Map<string, boolean> }>} By the key of an entry in the history. */
  left = new Map();
  /** The key of the entry whose page is on the screen. */
  shown = "";
  /** How far it was scrolled while it was the present entry. WebKit scrolls for the next one before that is drawn. */
  top = 0;

  constructor() {
    window.addEventListener("scroll", () => this.noteScroll(), { passive: true, signal: pageHost.signal });
    this.arrive();
  }

  noteScroll() {
    const present = history.state?.place ?? this.shown;
    if (present === this.shown) this.top = window.scrollY;
  }

  /** Call before another address's page is drawn. */
  leave() {
    const folds = new Map(foldsOnPage().map((fold) => [fold.id, fold.open]));
    this.noteScroll();
    this.left.set(this.shown, { top: this.top, folds });
  }

  /** Call once it is drawn. An entry that is new to the history gets its key. */
  arrive() {
    if (!history.state?.place) history.replaceState({ place: `${Date.now()} ${Math.random()}` }, "");
    history.scrollRestoration = "manual";
    this.shown = history.state.place;
    const place = this.left.get(this.shown);
    this.top = place?.top ?? window.scrollY;
    if (!place) return;
    for (const fold of foldsOnPage()) fold.open = place.folds.get(fold.id) ?? fold.open;
    window.scrollTo({ top: place.top, behavior: "instant" });
  }
}

function foldsOnPage() {
  return [...scope.querySelectorAll("details")].filter((fold) => fold.id);
}
