// Runs Python. The build puts Pyodide's own two scripts in front of this one.

const PYODIDE_URL = "https://pyodide.invalid/"; // Never contacted: `fetch` is answered from memory.
const SITE_PACKAGES = "/lib/python3.12/site-packages";

// The files of a pack (see site/pack.py), as views of one buffer.
async function unpack(blob) {
  const stream = blob.stream().pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(stream).arrayBuffer().catch(() => Promise.reject(new Error("damaged")));
  let offset = 4 + new DataView(buffer).getUint32(0, true);
  const index = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, offset - 4)));
  return new Map(index.map(([path, size]) => [path, new Uint8Array(buffer, (offset += size) - size, size)]));
}

async function startPyodide(files) {
  self.fetch = async (url) =>
    new Response(files.get(String(url).slice(PYODIDE_URL.length)), { headers: { "Content-Type": "application/wasm" } });
  // Pyodide only logs a failure to instantiate, and then waits for ever.
  const instantiate = WebAssembly.instantiateStreaming;
  const refused = new Promise((_, reject) => {
    WebAssembly.instantiateStreaming = (...parts) => instantiate(...parts).catch(reject);
  });
  // The bytecode has no docstrings, and NumPy copes with that only when Python says so.
  return Promise.race([loadPyodide({ indexURL: PYODIDE_URL, env: { PYTHONOPTIMIZE: "2" } }), refused]);
}

function install({ FS }, files) {
  const folders = new Set();
  for (const [path, content] of files) {
    const file = `${SITE_PACKAGES}/${path}`;
    const folder = file.slice(0, file.lastIndexOf("/"));
    if (!folders.has(folder)) FS.mkdirTree(folder);
    folders.add(folder);
    FS.writeFile(file, content, { canOwn: true });
  }
}

async function start({ packs, language }) {
  const [runtime, ...packages] = ["pyodide.pack", "packages.pack", "quakemag.pack"].map((name) => unpack(packs[name]));
  const [pyodide, ...unpacked] = await Promise.all([runtime.then(startPyodide), ...packages]);
  postMessage({ type: "stage", stage: "packages" });
  for (const files of unpacked) install(pyodide, files);
  const link = pyodide.pyimport("quakemag_web.boot").start(
    language,
    (patch, buffers) => postMessage({ type: "patch", patch, buffers }),
    (name, content, mediaType) => postMessage({ type: "download", name, content, mediaType }, [content.buffer]),
  );
  postMessage({ type: "document", json: await link.document_json() });
  return link;
}

let link;
const handlers = {
  start: async (message) => (link = await start(message)),
  patch: ({ patch }) => link.apply_patch(patch),
  // Python reads a file only after it has seen its size.
  upload({ name, files }) {
    link.upload(name, files.map((file) => [file.name, file.size, () => new FileReaderSync().readAsArrayBuffer(file)]));
    postMessage({ type: "uploaded" });
  },
};

let queue = Promise.resolve();
onmessage = ({ data }) => {
  queue = queue
    .then(() => handlers[data.type](data))
    .catch((error) => {
      console.error(error);
      postMessage({ type: "failed", reason: String(error.message ?? error).trim().split("\n").at(-1) });
    });
};
