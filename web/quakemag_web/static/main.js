// Starts the worker, and links its Bokeh document to the one in this page.

const SILENCE_SECONDS = 120;
const STAGES = { python: 0.65, packages: 0.8, page: 0.95 }; // Where each stage stands on the progress bar.

function chooseLanguage() {
  const asked = new URLSearchParams(location.search).get("lang") ?? navigator.language;
  return asked.toLowerCase().startsWith("zh") ? "zh" : "en";
}

async function linkDocument(json, worker) {
  const bokehDocument = Bokeh.require("document").Document.from_json(JSON.parse(json));
  bokehDocument.on_change((event) => {
    // Only requests concern Python; sizes, ranges and hovering stay here.
    if (event.attr !== "request") return;
    worker.postMessage({ type: "patch", patch: JSON.stringify(bokehDocument.create_json_patch([event])) });
  });
  await Bokeh.embed.add_document_standalone(bokehDocument, byId("plot-holder"));
  return bokehDocument;
}

async function start() {
  const language = chooseLanguage();
  const frame = settings.frames[language];
  root.lang = frame.language;
  for (const [id, markup] of Object.entries(frame.regions)) byId(id).innerHTML = markup;
  checkBrowser();

  const { "worker.js": workerScript, "libraries.js": libraries, ...packs } = await downloadAssets();
  const worker = new Worker(URL.createObjectURL(workerScript));
  worker.onerror = (event) => fail(event.message ?? phrase("worker_failed"));
  worker.postMessage({ type: "start", packs, language });

  let bokehDocument;
  let silence;
  const handlers = {
    stage({ stage }) {
      showProgress(STAGES[stage], phrase(stage));
      clearTimeout(silence);
      const giveUp = () => root.dataset.state === "loading" && fail(phrase("silent", { seconds: SILENCE_SECONDS }));
      silence = setTimeout(giveUp, SILENCE_SECONDS * 1000);
    },
    async document({ json }) {
      handlers.stage({ stage: "page" });
      bokehDocument = await linkDocument(json, worker);
    },
    patch: ({ patch, buffers }) => bokehDocument.apply_json_patch(patch, buffers),
    download: saveFile,
    uploaded: () => quakemagScreen.countUploads(-1),
    failed: ({ reason }) => fail(reason === "damaged" ? phrase("damaged") : reason),
  };
  handlers.stage({ stage: "python" });

  // Messages are handled in order, and only once Bokeh and Panel are loaded.
  let queue = runScript(libraries);
  worker.onmessage = ({ data }) => {
    queue = queue.then(() => handlers[data.type](data)).catch(crash);
  };
  window.quakemagScreen = new Screen();
  listenForFiles((name, files) => {
    quakemagScreen.countUploads(+1);
    worker.postMessage({ type: "upload", name, files });
  });
}

function crash(error) {
  console.error(error);
  fail(error.message ?? String(error));
}

start().catch((error) => fail(error.message));
