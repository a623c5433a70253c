// One run of Python: its worker, and the link between its Bokeh document and the one in this page.

const SILENCE_SECONDS = 120;
const MOST_READ_AHEAD_BYTES = 512e6; // More than Python accepts in one upload.
const STAGES = { python: 0.65, packages: 0.8, page: 0.95 }; // Where each stage stands on the progress bar.

class Python {
  // `loadLibraries` resolves once Bokeh and Panel are loaded. `ended` is called, once, with the reason if this run dies.
  constructor({ workerUrl, assets, loadLibraries, ended }) {
    this.ended = ended;
    Object.assign(this, { workerUrl, assets, loadLibraries });
    this.launch(root.dataset.start === "slow");
    // Counted in ticks, so that a sleeping device or a tab in the background does not use up the time.
    let silentSeconds = 0;
    let heard;
    this.watchdog = setInterval(() => {
      const awaited = root.dataset.state === "loading" || root.hasAttribute("data-busy") || byId("task");
      silentSeconds = awaited && !this.isDownloading && heard === this.lastHeard ? silentSeconds + 1 : 0;
      heard = this.lastHeard;
      if (silentSeconds >= SILENCE_SECONDS) {
        silentSeconds = 0;
        this.lose(phrase("silent", { seconds: SILENCE_SECONDS }));
      }
    }, 1000);
  }

  // Starts a worker, from the snapshot or the slow way. Only the newest worker is listened to.
  launch(isSlow) {
    this.worker?.terminate();
    const worker = (this.worker = new Worker(this.workerUrl));
    const isCurrent = () => this.ended && worker === this.worker;
    root.dataset.start = isSlow ? "slow" : "snapshot";
    this.canFallBack = !isSlow;
    this.lifeLock = `quakemag ${Math.random()}`;
    worker.onerror = (event) => isCurrent() && this.lose(event.message ?? phrase("worker_failed"));
    const assets = isSlow ? withoutSnapshot(this.assets) : this.assets;
    const first = Object.keys(assets).filter((name) => name.endsWith(".pack"));
    this.isDownloading = true;
    const sent = Promise.all([...first.map((name) => this.sendPack(name, assets[name])), assets["libraries.script"]]);
    const heard = new Promise((resolve) => worker.addEventListener("message", resolve, { once: true }));
    let queue = sent
      .then(() => ((this.isDownloading = false), heard))
      .then(this.loadLibraries)
      .then(() => this.stage({ stage: "python" }))
      .catch((error) => this.end(error.message));
    worker.onmessage = ({ data }) => {
      this.lastHeard = performance.now();
      queue = queue.then(() => isCurrent() && this[data.type](data)).catch((error) => this.endWith(error));
    };
    const start = async () => {
      const parts = await readBlobs(kept, () => new ArrayBuffer(0));
      const urls = Object.entries(settings.assets).map(([name, { url }]) => [name, new URL(url, location).href]);
      const details = { language: root.lang.slice(0, 2), lifeLock: this.lifeLock, probe: new Blob(["?"]) };
      worker.postMessage({ type: "start", first, urls: Object.fromEntries(urls), kept: parts, ...details }, Object.values(parts));
    };
    this.outbox = start().catch((error) => this.endWith(error));
  }

  // Each pack goes as soon as it has come, so that the worker unpacks one while the next is on its way.
  async sendPack(name, promised) {
    const { worker } = this;
    const content = await (await promised).arrayBuffer().catch(() => Promise.reject(new Error(phrase("damaged"))));
    worker.postMessage({ type: "pack", name, content }, [content]);
  }

  // Messages keep their order, although files may have to be read first.
  send(message) {
    const post = async () => {
      const contents = message.files && this.readsFiles ? await readAhead(message.files) : [];
      this.worker.postMessage({ ...message, contents }, contents.filter(Boolean));
    };
    this.outbox = this.outbox.then(post).catch((error) => this.endWith(error));
  }

  // The worker has failed. Until it has made its document, the snapshot may be to blame.
  lose(reason) {
    if (!this.canFallBack) return this.end(reason);
    console.warn(`Starting again without the snapshot: ${reason}`);
    this.launch(true);
  }

  endWith(error) {
    console.error(error);
    this.end(error.message ?? String(error));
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
    const { lifeLock } = this;
    navigator.locks.request(lifeLock, () => this.ended && lifeLock === this.lifeLock && this.lose(phrase("died")));
  }

  cannotReadFiles() {
    this.readsFiles = true;
  }

  stage({ stage }) {
    showProgress(STAGES[stage], phrase(stage));
  }

  async document({ json }) {
    this.canFallBack = false;
    this.stage({ stage: "page" });
    this.bokehDocument = Bokeh.require("document").Document.from_json(JSON.parse(json));
    this.bokehDocument.on_change((event) => {
      // Only requests concern Python; sizes, ranges and hovering stay here.
      if (event.msg_data?.event_name !== "data_event") return;
      this.send({ type: "patch", patch: JSON.stringify(this.bokehDocument.create_json_patch([event])) });
    });
    quakemagScreen.askDirectly = (request) => this.send({ type: "patch", patch: JSON.stringify({ request }) });
    this.views = await Bokeh.embed.add_document_standalone(this.bokehDocument, byId("plot-holder"));
  }

  patch({ patch }) {
    const message = JSON.parse(patch);
    if (message.view) quakemagScreen.show(message.view);
    else this.bokehDocument.apply_json_patch(message);
  }

  download(file) {
    return saveFile(file);
  }

  store({ part, content }) {
    keepWork({ part, content: new Blob([content]) });
  }

  uploaded() {
    quakemagScreen.countUploads(-1);
  }

  failed({ reason }) {
    if (reason === "damaged") this.end(phrase("damaged"));
    else this.lose(reason);
  }
}

// Each Blob's bytes, under the same name. `otherwise` answers for one that cannot be read.
async function readBlobs(blobs, otherwise) {
  const read = async ([name, blob]) => [name, await blob.arrayBuffer().catch(otherwise)];
  return Object.fromEntries(await Promise.all(Object.entries(blobs).map(read)));
}

// For a worker that cannot read files. What is left unread here, Python reports as too large or unreadable.
async function readAhead(files) {
  if (files.reduce((sum, { size }) => sum + size, 0) > MOST_READ_AHEAD_BYTES) return [];
  return Promise.all(files.map((file) => file.arrayBuffer().catch(() => null)));
}
