// Paints the first view, starts Python, and starts it again if it dies.

const MOST_RESTARTS = 2;
const RESTART_WINDOW_MS = 120_000;

const pageHost = {
  ownsWindow: true,
  shown(hasNewLanguage) {
    if (hasNewLanguage) translatePhrases();
    showDevice();
    if (root.dataset.state === "loading") setState("ready");
  },
  baseMap: async () => Object.values(await loadAssets(settings.forMaps))[0],
  shareBaseMap: (blob) => uploadFiles("#basemap", [new File([blob], "#basemap")]),
};

// Panel loads a component's module through this, which elsewhere is a library that adds import maps.
window.importShim = Object.assign((url) => import(url), { addImportMap() {} });
window.quakemagRender = ({ model, view }) => {
  model.on("msg:custom", (text) => quakemagScreen.show(JSON.parse(text).view));
  quakemagScreen.plots.follow(view.model);
  quakemagScreen.connect((request) => model.send_msg(JSON.stringify({ type: "request", from: view.model.id, request })));
};

function paintFirstView(keptChoice) {
  const asked = new URLSearchParams(location.search).get("lang") ?? keptChoice ?? navigator.language;
  const { language, regions } = settings.firstViews[asked.toLowerCase().startsWith("zh") ? "zh" : "en"];
  const isExample = /^#?(calculator(\?v=1)?)?$/.test(location.hash);
  root.lang = language;
  for (const [id, markup] of Object.entries(regions)) byId(id).innerHTML = id !== "page" || isExample ? markup : "";
  showProgress(byId("loading-bar").value, byId("loading-text").textContent);
  translatePhrases();
}

function checkBrowser() {
  if (location.protocol === "file:" && !isSingleFile) throw new Error(phrase("needs_server"));
  if (root.dataset.inside === "wechat") showNote("wechat");
}

async function start() {
  recallAddress();
  paintFirstView();
  checkBrowser();
  const recalled = recallWork().then(keptLanguage).then((language) => language && paintFirstView(language));
  // The single file's assets take a moment to decode, so let the first view show.
  if (isSingleFile) await new Promise((resolve) => setTimeout(resolve, 20));
  // The snapshot alone runs the calculator, so a first visit to it gets the other Python modules afterwards.
  const { "packages.pack": _, "quakemag.pack": __, ...forCalculator } = settings.assets;
  const isLight = !isSingleFile && !navigator.serviceWorker?.controller && /^#?(calculator(\?.*)?)?$/.test(location.hash);
  const assets = requestAssets(isLight ? forCalculator : settings.assets);
  const arrived = whenAll(assets);
  arrived.catch((error) => fail(error.message));
  const [workerUrl] = await Promise.all([assets["worker.script"].then(scriptUrl), recalled]);

  window.quakemagScreen = new Screen();
  let restarts = [];
  // Bokeh's scripts hold up this thread, so they wait until the worker is running and has its packs.
  let libraries;
  const loadLibraries = () => (libraries ??= assets["libraries.script"].then(scriptUrl).then(runScript));
  const run = { workerUrl, assets, loadLibraries, ended };
  let python = new Python(run);

  function ended(reason) {
    quakemagScreen.disconnect();
    restarts = restarts.filter((time) => Date.now() - time < RESTART_WINDOW_MS);
    if (root.dataset.state === "loading") return fail(reason);
    if (restarts.push(Date.now()) > MOST_RESTARTS) return fail(reason, "stopped");
    showNote("restarted");
    setState("loading");
    python = new Python(run);
  }

  let changes = 0;
  tab.restartAround = async (change) => {
    changes++;
    if (python.ended) python.ended = () => quakemagScreen.disconnect();
    python.end();
    // What was typed into the work before must not be sent to the next.
    quakemagScreen.waiting = [];
    quakemagScreen.underWay = [];
    setState("loading");
    await change();
    if (!--changes) python = new Python(run);
  };

  listenForFiles((name, files) => {
    quakemagScreen.countUploads(+1);
    python.send({ type: "upload", name, files });
  });
  async function getTheRest() {
    await Promise.allSettled(Object.entries(requestRest(assets)).map(([name, blob]) => python.sendPack(name, blob)));
    goOffline(await whenAll(assets).catch(() => arrived));
  }
  if (!isSingleFile) return root.addEventListener("ready", () => setTimeout(getTheRest), { once: true });
  document.addEventListener("click", ({ target }) => {
    if (target.id === "licences") target.href = URL.createObjectURL(embeddedFile("licences.txt"));
  });
}

// support.js has already turned away a browser that is too old.
if (root.dataset.state !== "failed") start().catch((error) => fail(error.message));
