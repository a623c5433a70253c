// Back and Forward return to the place where a page was left: the same folds open, and scrolled as far.
// The browser cannot do this itself, since the page is drawn only after the address has changed.

class Places {
  /** @type {Map<string, { top: number, folds: Map<string, boolean> }>} By the key of an entry in the history. */
  left = new Map();
  /** The key of the entry whose page is on the screen. */
  shown = "";

  constructor() {
    history.scrollRestoration = "manual";
    this.arrive();
  }

  /** Call before another address's page is drawn. */
  leave() {
    const folds = new Map(foldsOnPage().map((fold) => [fold.id, fold.open]));
    this.left.set(this.shown, { top: window.scrollY, folds });
  }

  /** Call once it is drawn. An entry that is new to the history gets its key. */
  arrive() {
    if (!history.state?.place) history.replaceState({ place: `${Date.now()} ${Math.random()}` }, "");
    this.shown = history.state.place;
    const place = this.left.get(this.shown);
    if (!place) return;
    for (const fold of foldsOnPage()) fold.open = place.folds.get(fold.id) ?? fold.open;
    window.scrollTo({ top: place.top, behavior: "instant" });
  }
}

function foldsOnPage() {
  return [...document.querySelectorAll("details")].filter((fold) => fold.id);
}
