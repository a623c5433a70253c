// Runs Python. The build puts Pyodide's own two scripts and runtime.js in front of this one.

const page = {
  patch: (patch) => postMessage({ type: "patch", patch }),
  download: (name, content, mediaType) => postMessage({ type: "download", name, content, mediaType }, [content.buffer]),
  store: (part, content) => postMessage({ type: "store", part, content }, [content.buffer]),
};

const arrived = {};
const awaited = {};

// Python's import cannot wait for a message. If the page has not sent a pack yet, the worker gets it itself.
function downloadNow(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error(`HTTP ${request.status}`);
  return request.response;
}

// `first` names the packs to wait for, and `urls` has the addresses of all.
async function start({ first, urls, language, kept, lifeLock, probe }) {
  // The lock is released only when this worker ends, which no event would tell the page.
  const hold = () => new Promise(() => postMessage({ type: "alive" }));
  navigator.locks?.request(lifeLock, hold).catch(() => {});
  // In a page opened from file://, WebKit lets a worker read no Blob.
  await probe.arrayBuffer().catch(() => postMessage({ type: "cannotReadFiles" }));
  const packs = Object.fromEntries(first.map((name) => [name, arrived[name] ?? new Promise((done) => (awaited[name] = done))]));
  const takeNow = (name) => (arrived[name] ??= downloadNow(urls[name]));
  if (first.includes("quakemag.pack")) await Promise.all(Object.values(packs));
  const pyodide = await bootPython(packs, takeNow, (stage) => postMessage({ type: "stage", stage }));
  for (const name of ["pyodide.pack", "snapshot.pack", "fallback.pack"]) delete arrived[name], delete awaited[name];
  self.heapBytes = () => pyodide._module.HEAPU8.length; // Read by the benchmarks. WebAssembly memory never shrinks.
  const link = pyodide.pyimport("quakemag_web.runtime.boot").start(language, page, kept);
  postMessage({ type: "document", json: link.document_json() });
  return link;
}

let link;
const handlers = {
  start: async (message) => (link = await start(message)),
  patch: ({ patch }) => link.apply_patch(patch),
  // Python reads a file only after it has seen its size.
  upload({ name, files, contents = [] }) {
    const reader = (file, index) => (start, stop) =>
      contents[index]?.slice(start, stop) ?? new FileReaderSync().readAsArrayBuffer(file.slice(start, stop));
    link.upload(name, files.map((file, index) => [file.webkitRelativePath || file.name, file.size, reader(file, index)]));
    postMessage({ type: "uploaded" });
  },
};

let queue = Promise.resolve();
onmessage = ({ data }) => {
  if (data.type === "pack") {
    arrived[data.name] = data.content;
    return awaited[data.name]?.(data.content);
  }
  queue = queue
    .then(() => handlers[data.type](data))
    .catch((error) => {
      console.error(error);
      postMessage({ type: "failed", reason: String(error.message ?? error).trim().split("\n").at(-1) });
    });
};
