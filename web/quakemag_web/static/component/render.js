// The component on a server or in a notebook. The app stands in a shadow root of its own, inside Panel's, since
// Panel puts the page's theme and styles into that one.

const FRAME = `<header id="masthead"></header>
<main><div id="page"></div><div id="toasts"><div id="notes"></div><div id="status"></div></div></main>
<footer><div id="footer"></div></footer>
<div id="plot-holder" aria-hidden="true"></div>`;

/** Panel renders a view again when its layout changes, which must not lose the page. @type {WeakMap<object, Mount>} */
const mounts = new WeakMap();

/** @param {{model: PanelModel, view: {model: ComponentModel}}} given */
function render({ model, view }) {
  const mount = mounts.get(view) ?? new Mount(model, view.model);
  mounts.set(view, mount);
  model.on("remove", () => mount.lifetime.abort());
  return mount.element;
}

class Mount {
  element = document.createElement("div");
  scope = this.element.attachShadow({ mode: "open" });
  root = Object.assign(document.createElement("div"), { className: "root", innerHTML: FRAME });
  lifetime = new AbortController();
  uploading = Promise.resolve();

  /** @param {PanelModel} model @param {ComponentModel} component Its Bokeh model. */
  constructor(model, component) {
    const { element, scope, root } = this;
    const { signal } = this.lifetime;
    root.dataset.state = "loading";
    root.classList.toggle("fills-window", model.fills_window);
    scope.append(root);
    addStyles(scope, element, signal);
    // Or JupyterLab takes what is typed for its shortcuts: it cannot see that a field has the focus.
    element.addEventListener("keydown", (event) => event.stopPropagation());

    /** @param {object} message */
    const post = (message) => model.send_msg(JSON.stringify({ ...message, from: component.id }));
    this.transfers = new Transfers(post);
    const scripts = screenScripts(scope, root, (id) => scope.getElementById(id), {
      ownsWindow: model.fills_window,
      signal,
      shown() {
        root.dataset.state = "ready";
        scope.getElementById("note-connection_lost")?.remove();
      },
      baseMap: () => this.transfers.baseMap(),
    });
    const screen = (this.screen = new scripts.Screen());
    screen.plots.follow(component);
    scripts.listenForFiles((picker, files) => this.upload(picker, files));
    model.on("msg:custom", (text) => {
      /** @type {Answer} */
      const answer = JSON.parse(text);
      if (answer.to !== component.id || signal.aborted) return;
      if (answer.type === "view") screen.show(answer.view);
      else if (answer.type === "download") scripts.saveFile({ ...answer, content: fromBase64(answer.content) });
      else this.transfers.answered(answer);
    });
    signal.addEventListener("abort", () => screen.disconnect());
    component.document.on_event("connection_lost", () => this.lose());

    let requests = 0;
    const events = model.fills_window && location.hash ? [["#", location.hash]] : [["", ""]];
    screen.connect((request) => post({ type: "request", request, isFirst: !requests++ }), events);
  }

  /** @param {string} picker @param {File[]} files */
  upload(picker, files) {
    const { screen } = this;
    const { page } = screen;
    const bar = Object.assign(document.createElement("progress"), { value: 0 });
    // The user may turn the page meanwhile. The picker is then gone, and the files go where a drop would.
    const send = async () => {
      const note = this.note("sending", bar);
      await this.transfers.upload(() => (screen.page === page ? picker : "#drop"), files, (share) => (bar.value = share));
      note.remove();
      screen.countUploads(-1);
    };
    screen.countUploads(+1);
    this.uploading = this.uploading.then(send);
  }

  lose() {
    if (this.root.dataset.state === "failed") return;
    this.root.dataset.state = "failed";
    this.scope.getElementById("notes")?.replaceChildren();
    this.scope.getElementById("status")?.replaceChildren();
    this.note("connection_lost").classList.add("error");
  }

  /** @param {string} name Of a phrase. @param {Node[]} more */
  note(name, ...more) {
    const note = Object.assign(document.createElement("div"), { id: `note-${name}`, className: "toast", role: "status" });
    const textContent = PHRASES[this.root.lang.slice(0, 2) || "en"][name];
    note.append(Object.assign(document.createElement("p"), { textContent }), ...more);
    this.scope.getElementById("notes")?.append(note);
    return note;
  }
}

/**
 * The rules for narrow windows follow the component's own width here. Container queries would do that too, but in
 * some browsers they also take fixed elements out of the window.
 * @param {ShadowRoot} scope @param {HTMLElement} element @param {AbortSignal} signal
 */
function addStyles(scope, element, signal) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  scope.adoptedStyleSheets = [sheet];
  const queries = [...sheet.cssRules].filter((rule) => rule instanceof CSSMediaRule).map(({ media }) => ({ media, text: media.mediaText }));
  const fit = () => {
    const width = element.offsetWidth;
    for (const { media, text } of width ? queries : []) {
      const fitted = text.replace(/\((min|max)-width: ([\d.]+)px\)/g, (_, end, limit) => {
        const holds = end === "min" ? width >= Number(limit) : width <= Number(limit);
        return holds ? "(min-width: 0px)" : "(max-width: 0px)";
      });
      if (media.mediaText !== fitted) media.mediaText = fitted;
    }
  };
  // In the next frame, since new rules change the height of what is observed.
  const observer = new ResizeObserver(() => requestAnimationFrame(fit));
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
}
