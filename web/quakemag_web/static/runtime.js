// Starts Python from the packs that site/bundle.py makes.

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

// `packs` holds each pack as a Blob, by its file name.
async function bootPython(packs, onStage) {
  const [runtime, ...packages] = ["pyodide.pack", "packages.pack", "quakemag.pack"].map((name) => unpack(packs[name]));
  const [pyodide, ...unpacked] = await Promise.all([runtime.then(startPyodide), ...packages]);
  onStage("packages");
  for (const files of unpacked) install(pyodide, files);
  return pyodide;
}
