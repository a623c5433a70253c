// One run of Python: its worker, and the link between its Bokeh document and the one in this page.

const SILENCE_SECONDS = 120;
const STAGES = { python: 0.65, packages: 0.8, page: 0.95 }; // Where each stage stands on the progress bar.

class Python {
  // `libraries` resolves once Bokeh and Panel are loaded. `ended` is called, once, with the reason if this run dies.
  constructor({ workerUrl, packs, libraries, ended }) {
    this.ended = ended;
    this.lifeLock = `quakemag ${Math.random()}`;
    this.worker = new Worker(workerUrl);
    this.worker.onerror = (event) => this.end(event.message ?? phrase("worker_failed"));
    let queue = libraries;
    this.worker.onmessage = ({ data }) => {
      this.lastHeard = performance.now();
      queue = queue
        .then(() => this.ended && this[data.type](data))
        .catch((error) => {
          console.error(error);
          this.end(error.message ?? String(error));
        });
    };
    this.send({ type: "start", packs, kept, language: root.lang.slice(0, 2), lifeLock: this.lifeLock });
    this.stage({ stage: "python" });
    // Counted in ticks, so that a sleeping device or a tab in the background does not use up the time.
    let silentSeconds = 0;
    let heard;
    this.watchdog = setInterval(() => {
      const awaited = root.dataset.state === "loading" || root.hasAttribute("data-busy") || byId("task");
      silentSeconds = awaited && heard === this.lastHeard ? silentSeconds + 1 : 0;
      heard = this.lastHeard;
      if (silentSeconds >= SILENCE_SECONDS) this.end(phrase("silent", { seconds: SILENCE_SECONDS }));
    }, 1000);
  }

  send(message) {
    this.worker.postMessage(message);
  }

  end(reason) {
    const { ended } = this;
    if (!ended) return;
    this.ended = null;
    clearInterval(this.watchdog);
    this.worker.terminate();
    this.views?.clear();
    if (this.bokehDocument) Bokeh.documents.splice(Bokeh.documents.indexOf(this.bokehDocument), 1);
    ended(reason);
  }

  // The methods below take the worker's messages of the same names.

  alive() {
    navigator.locks.request(this.lifeLock, () => this.end(phrase("died")));
  }

  stage({ stage }) {
    showProgress(STAGES[stage], phrase(stage));
  }

  async document({ json }) {
    this.stage({ stage: "page" });
    this.bokehDocument = Bokeh.require("document").Document.from_json(JSON.parse(json));
    this.bokehDocument.on_change((event) => {
      // Only requests concern Python; sizes, ranges and hovering stay here.
      if (event.attr !== "request") return;
      this.send({ type: "patch", patch: JSON.stringify(this.bokehDocument.create_json_patch([event])) });
    });
    this.views = await Bokeh.embed.add_document_standalone(this.bokehDocument, byId("plot-holder"));
  }

  patch({ patch, buffers }) {
    this.bokehDocument.apply_json_patch(patch, buffers);
  }

  download(file) {
    return saveFile(file);
  }

  store(part) {
    keepWork(part);
  }

  uploaded() {
    quakemagScreen.countUploads(-1);
  }

  failed({ reason }) {
    this.end(reason === "damaged" ? phrase("damaged") : reason);
  }
}
