// Downloads the runtime with real progress, and explains a failure.

const settings = JSON.parse(document.getElementById("settings").textContent);
const root = document.documentElement;
const byId = (id) => document.getElementById(id);
const STALL_SECONDS = 30;
const DOWNLOAD_SHARE = 0.6; // of the progress bar

function phrase(name, values = {}) {
  const template = settings.phrases[root.lang.slice(0, 2)][name];
  return template.replace(/\{(\w+)\}/g, (_, key) => values[key]);
}

function showProgress(share, text) {
  if (root.dataset.state !== "loading") return;
  byId("loading-title").textContent = phrase("title");
  byId("loading-bar").value = share;
  byId("loading-text").textContent = text;
}

function fail(reason) {
  if (root.dataset.state === "failed") return;
  byId("loading-title").textContent = phrase(root.dataset.state === "ready" ? "stopped" : "failed");
  root.dataset.state = "failed";
  byId("loading-text").textContent = reason;
  Object.assign(byId("retry"), { hidden: false, textContent: phrase("retry"), onclick: () => location.reload() });
}

function checkBrowser() {
  if (location.protocol === "file:") throw new Error(phrase("needs_server"));
  const missing = ["WebAssembly", "Worker", "DecompressionStream"].filter((name) => !(name in window));
  if (missing.length) throw new Error(phrase("old_browser", { missing: missing.join(", ") }));
}

// Every asset as a Blob, by name.
async function downloadAssets() {
  const assets = Object.entries(settings.assets);
  const total = assets.reduce((sum, [, { size }]) => sum + size, 0);
  const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
  const stall = new AbortController();
  let received = 0;
  let timer;

  function advance(bytes) {
    received += bytes;
    clearTimeout(timer);
    timer = setTimeout(() => stall.abort(), STALL_SECONDS * 1000);
    const text = phrase("downloading", { done: megabytes(received), total: megabytes(total) });
    showProgress((DOWNLOAD_SHARE * received) / total, text);
  }

  async function download([name, { url, size }]) {
    try {
      const response = await fetch(url, { signal: stall.signal });
      if (!response.ok) throw new Error(`HTTP ${response.status}`);
      const chunks = [];
      for (const reader = response.body.getReader(); ; ) {
        const { done, value } = await reader.read();
        if (done) break;
        chunks.push(value);
        advance(value.length);
      }
      const blob = new Blob(chunks, { type: name.endsWith(".js") ? "text/javascript" : "" });
      if (blob.size !== size) throw new Error(phrase("damaged"));
      return [name, blob];
    } catch (error) {
      const reason = stall.signal.aborted ? phrase("stalled", { seconds: STALL_SECONDS }) : error.message;
      throw new Error(phrase("download_failed", { file: url, reason }));
    }
  }

  advance(0);
  try {
    return Object.fromEntries(await Promise.all(assets.map(download)));
  } finally {
    clearTimeout(timer);
  }
}

function runScript(blob) {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src: URL.createObjectURL(blob), onload, onerror }));
  });
}
