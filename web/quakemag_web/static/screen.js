// The browser half of the Panel component `Workbench`: shows the markup that Python renders and reports what the user does.
// One request is under way at a time, and newer values of a control replace older ones, so dragging builds no backlog.

const ROUTE = "#"; // The name under which the address is reported, like a control's value.
const PAPER_PIXELS = 680;

class Screen {
  waiting = [];
  underWay = [];
  uploads = 0;
  serial = 0;
  lastChanged = null;
  plots = new Plots((name, value, options) => this.send(name, value, options));
  dock = new Dock();
  typing = new Typing((name, value) => this.send(name, value));
  places = pageHost.ownsWindow ? new Places() : null;
  drawn = {};
  touched = new Set();

  constructor() {
    const changed = (event) => {
      const { target, type, isTrusted } = event;
      // A real change repeats an input, perhaps much later; only scripts send one alone.
      if (!target.name || target.type === "file" || (type === "change" && isTrusted)) return;
      if (this.typing.holds(event)) return this.flush();
      this.send(target.name, target.type === "checkbox" ? (target.checked ? "1" : "") : target.value);
    };
    scope.addEventListener("input", changed);
    scope.addEventListener("change", changed);
    scope.addEventListener("click", (event) => {
      const control = event.target.closest("[data-action]");
      if (!control || !this.ask) return;
      event.preventDefault();
      this.send(control.dataset.action, control.dataset.value ?? "", { replaces: false, reveal: control.dataset.reveal });
      // At once, since a phone opens its keyboard only for a focus that the tap itself gave.
      const next = byId(control.dataset.focuses ?? "");
      for (let fold = next?.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
      next?.focus();
      next?.select?.();
    });
    scope.addEventListener("click", ({ target }) => {
      const field = target.dataset.negates && byId(target.dataset.negates);
      if (!field) return;
      field.value = /^\s*[-−]/.test(field.value) ? field.value.trim().slice(1) : `-${field.value.trim()}`;
      field.focus();
      this.send(field.name, field.value);
    });
    scope.addEventListener("keydown", ({ key, target, isComposing }) => {
      if (key !== "Enter" || isComposing || target.type !== "text") return;
      byId(target.closest("[data-enter]")?.dataset.enter ?? "")?.click();
    });
    const { ownsWindow, signal } = pageHost;
    const addressChanged = () => {
      clearTimeout(this.addressTimer);
      this.send(ROUTE, location.hash);
    };
    const linkClicked = (event) => {
      const link = event.target.closest('a[href^="#"]');
      if (!link || event.defaultPrevented) return;
      event.preventDefault();
      event.stopPropagation();
      this.send(ROUTE, link.getAttribute("href"), { replaces: false });
    };
    if (ownsWindow) window.addEventListener("hashchange", addressChanged, { signal });
    else scope.addEventListener("click", linkClicked);
    // A plot cannot be drawn again for paper, so it is shrunk to fit.
    window.addEventListener("beforeprint", () => {
      for (const plot of scope.querySelectorAll("[data-plot]")) {
        plot.parentNode.style.setProperty("--print-zoom", Math.min(1, PAPER_PIXELS / plot.offsetWidth));
      }
    }, { signal });
  }

  // Called by each new worker's document. Values that the last one never answered are sent again, but not presses.
  connect(ask, events = [[ROUTE, location.hash]]) {
    this.waiting = [...this.underWay, ...this.waiting].filter(([name, , isValue]) => isValue && name !== ROUTE);
    this.underWay = events;
    this.uploads = 0;
    this.ask = ask;
    ask({ serial: ++this.serial, events: this.underWay });
  }

  disconnect() {
    this.ask = null;
    this.plots.forget();
  }

  send(name, value, { replaces = true, reveal } = {}) {
    this.typing.release();
    this.revealed ??= reveal;
    if (replaces && this.waiting.at(-1)?.[0] === name) this.waiting.pop();
    this.waiting.push([name, value, replaces]);
    this.lastChanged = name;
    this.touched.add(name);
    this.flush();
  }

  flush() {
    if (this.ask && !this.underWay.length && this.waiting.length) {
      this.underWay = this.waiting.splice(0);
      const isMove = this.underWay.every(([name]) => controlsNamed(name)[0]?.type === "range");
      ((isMove && this.askDirectly) || this.ask)({ serial: ++this.serial, events: this.underWay });
    }
    root.toggleAttribute("data-busy", this.underWay.length + this.uploads > 0 || Boolean(this.typing.held));
  }

  countUploads(change) {
    this.uploads += change;
    this.flush();
  }

  isUnanswered(name) {
    return this.typing.held?.name === name || [...this.underWay, ...this.waiting].some(([other]) => other === name);
  }

  show(view) {
    if (!view.page) return this.draw(view.regions); // Only how far a long job is.
    const hadFocus = Boolean(scope.activeElement);
    const wasAsked = this.isUnanswered(ROUTE);
    if (view.serial === this.serial) this.underWay = [];
    const turnedPage = this.page !== undefined && this.page !== view.page;
    const hasMoved = turnedPage || (wasAsked && !this.isUnanswered(ROUTE));
    if (hasMoved) this.places?.leave();
    this.page = view.page;
    const hasNewLanguage = root.lang !== view.language;
    if (hasNewLanguage) root.lang = view.language;
    if (pageHost.ownsWindow) document.title = view.title;
    this.draw(view.regions);
    this.plots.show(view.plots);
    this.dock.refresh();
    if (turnedPage && !pageHost.ownsWindow) {
      // Code may have turned it, which must move neither the focus nor the page around it.
      if (hadFocus) byId("page").querySelector("h1")?.focus({ preventScroll: true });
      if (hadFocus && root.getBoundingClientRect().top < 0) root.scrollIntoView();
    } else if (turnedPage) {
      // A tap on a plot or a dropped file has turned it, and Back should return.
      const isElsewhere = !wasAsked && location.hash.slice(1).split("?")[0] !== view.page;
      if (isElsewhere) history.pushState(null, "", `#${view.address}`);
      byId("page").querySelector("h1")?.focus({ preventScroll: true });
      window.scrollTo(0, 0);
    }
    if (hasMoved) this.places?.arrive();
    if (this.revealed && !this.underWay.length && !this.waiting.length) {
      byId(this.revealed)?.scrollIntoView({ block: "start" });
      byId(this.revealed)?.focus({ preventScroll: true });
      this.revealed = null;
    }
    if (pageHost.ownsWindow) this.showAddress(view);
    this.flush();
    pageHost.shown(hasNewLanguage);
  }

  draw(regions) {
    // A control that the user has changed may differ from its markup.
    const touched = [...this.touched].flatMap((name) => [...controlsNamed(name)]);
    const isSame = (shown, next) => shown.isEqualNode(next) && !touched.some((control) => shown.contains(control));
    for (const [id, markup] of Object.entries(regions)) {
      if (id !== "page" && markup === this.drawn[id]) continue;
      this.drawn[id] = markup;
      const fresh = document.createElement("div");
      fresh.innerHTML = markup;
      morphdom(byId(id), fresh, {
        childrenOnly: true,
        onBeforeElUpdated: (shown, next) => !isSame(shown, next) && this.keepUserState(shown, next),
        onBeforeElChildrenUpdated: (shown) => !shown.dataset.plot && !shown.hasAttribute("data-filled"),
      });
    }
  }

  // Returns false to leave an element exactly as it is.
  keepUserState(shown, next) {
    if (shown.tagName === "DETAILS" && shown.id === next.id) {
      next.open = shown.open || (next.open && !shown.hasAttribute("data-opened"));
    }
    if (shown.dataset?.plot) keepPlotState(shown, next);
    if (!shown.name || shown.name !== next.name) return true;
    if (this.isUnanswered(shown.name)) return false;
    // Python rounds a slider's value, which must not pull the thumb from under the pointer.
    if (shown.type === "range" && shown.name === this.lastChanged) next.value = shown.value;
    return true;
  }

  // Delayed, because browsers limit how often the address may change.
  showAddress({ address, chosenLanguage }) {
    clearTimeout(this.addressTimer);
    if (this.isUnanswered(ROUTE)) return;
    const from = location.hash;
    rememberAddress(address);
    this.addressTimer = setTimeout(() => {
      const url = Object.assign(new URL(location), { hash: address });
      if (chosenLanguage) url.searchParams.set("lang", chosenLanguage);
      if (location.hash === from && url.href !== location.href) history.replaceState(history.state, "", url);
    }, 150);
  }
}

function controlsNamed(name) {
  return scope.getElementsByName?.(name) ?? scope.querySelectorAll(`[name="${CSS.escape(name)}"]`);
}

// A reload that comes before the delay has run out would otherwise bring back an older link's values.
function rememberAddress(address) {
  try {
    sessionStorage.setItem(`quakemag ${location.pathname}`, address);
  } catch {}
}

function recallAddress() {
  try {
    const address = sessionStorage.getItem(`quakemag ${location.pathname}`);
    const samePage = address?.split("?")[0] === location.hash.slice(1).split("?")[0];
    const reloaded = performance.getEntriesByType("navigation")[0].type === "reload";
    if (samePage && reloaded) history.replaceState(null, "", `#${address}`);
  } catch {}
}
