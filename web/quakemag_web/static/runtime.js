// Starts Python from the packs that site/bundle.py makes. Nothing is imported but quakemag itself: the interpreter is
// restored from a snapshot of its memory, which site/snapshot.mjs took once NumPy, Bokeh and Panel were loaded.

const LIBRARY = "/lib/python3.12";
const EMPTY_ZIP = Uint8Array.of(0x50, 0x4b, 5, 6, ...new Uint8Array(18));

// Stands in for a function that Panel makes with eval, since a snapshot can refer only to JavaScript that has a name.
globalThis.entriesToObject = (entries) => Object.fromEntries(Array.from(entries, ([key, value]) => [key, value ?? null]));

// The files of a pack (see site/pack.py), as views of its bytes.
function splitFiles(bytes) {
  let offset = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const index = JSON.parse(new TextDecoder().decode(bytes.subarray(4, offset)));
  return new Map(index.map(([path, size]) => [path, bytes.subarray(offset, (offset += size))]));
}

async function unpack(blob) {
  const stream = blob.stream().pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(stream).arrayBuffer().catch(() => Promise.reject(new Error("damaged")));
  return splitFiles(new Uint8Array(buffer));
}

// Each pack gets a decoder of its own, whose memory then lives only as long as the files are used.
async function unpackDense(blob, decoder) {
  const packed = await blob.arrayBuffer();
  const [size, content] = [new DataView(packed).getUint32(0, true), new Uint8Array(packed, 4)];
  const { exports } = await WebAssembly.instantiate(decoder, { env: { emscripten_notify_memory_growth() {} } });
  const [source, target] = [exports.malloc(content.length), exports.malloc(size)];
  new Uint8Array(exports.memory.buffer).set(content, source);
  if (!target || exports.ZSTD_decompress(target, size, source, content.length) !== size) throw new Error("damaged");
  return splitFiles(new Uint8Array(exports.memory.buffer, target, size));
}

function install(FS, root, files) {
  const folders = new Set();
  for (const [path, content] of files) {
    const file = `${root}/${path}`;
    const folder = file.slice(0, file.lastIndexOf("/"));
    if (!folders.has(folder)) FS.mkdirTree(folder);
    folders.add(folder);
    FS.writeFile(file, content, { canOwn: true });
  }
}

// Starts Pyodide so that its table of functions is the same in every engine, because a snapshot points into it.
// `prepare` is given the Emscripten module before any Python runs.
function startPyodide(wasm, options, prepare) {
  // Stack switching is not used, and only some engines have it.
  for (const name of ["Suspending", "Suspender"]) delete WebAssembly[name];
  const create = _createPyodideModule;
  // Pyodide's loader asks for its files, and is answered from memory.
  globalThis.fetch = async (url) => new Response(String(url).endsWith(".json") ? options.lock : EMPTY_ZIP);
  globalThis.WasmOffsetConverter = null; // Tells the loader to leave the WebAssembly to us.
  return new Promise((resolve, reject) => {
    globalThis._createPyodideModule = (settings) => {
      globalThis._createPyodideModule = create;
      delete globalThis.WasmOffsetConverter;
      settings.instantiateWasm = (imports, done) => {
        wasm.then(async (code) => done(await WebAssembly.instantiate(code, imports), code)).catch(reject);
        return {};
      };
      settings.preRun.push(keepCountingSlot, prepare);
      return create(settings);
    };
    // The bytecode has no docstrings, and NumPy copes with that only when Python says so.
    loadPyodide({ ...options, env: { PYTHONOPTIMIZE: "2" } }).then(resolve, reject);
  });
}

// Pyodide adds a function that counts arguments, except on iOS and where WebAssembly has no garbage collection.
function keepCountingSlot(module) {
  let pointer;
  Object.defineProperty(module, "_PyEM_CountArgsPtr", {
    get: () => pointer,
    set: (value) => (pointer = value) || module.wasmTable.grow(1),
  });
}

// Links NumPy's shared libraries where the snapshot has them, and fills the memory.
function restoreMemory(module, { runs, libraries, tableLength, state }, memory) {
  function fill() {
    let offset = 0;
    for (const [address, size] of runs) module.HEAPU8.set(memory.subarray(offset, (offset += size)), address);
  }
  fill();
  // Each handle, now in memory, holds its library's code and addresses. Linking resets the library's variables.
  for (const [name, handle] of libraries) module.loadDynamicLibrary(name, { global: false, nodelete: true }, {}, handle);
  fill();
  if (module.wasmTable.length !== tableLength) throw new Error("The snapshot does not fit this WebAssembly engine.");
  const countingField = module.__PyRuntime + module.HEAP32[module.__PyEM_EMSCRIPTEN_COUNT_ARGS_OFFSET / 4];
  module.HEAP32[countingField / 4] = module._PyEM_CountArgsPtr;
  return state;
}

// `packs` holds each pack as a Blob, by its file name.
async function bootPython(packs, onStage, indexURL = "https://pyodide.invalid/") {
  const decoder = await WebAssembly.compile((await unpack(packs["decoder.pack"])).get("zstd.wasm"));
  const engineFiles = await unpackDense(packs["pyodide.pack"], decoder);
  // The browser compiles on other threads while this one unpacks the rest.
  const wasm = WebAssembly.compile(engineFiles.get("pyodide.asm.wasm"));
  const [snapshotFiles, libraryFiles, ownFiles] = await Promise.all([
    unpackDense(packs["snapshot.pack"], decoder),
    unpackDense(packs["packages.pack"], decoder),
    unpack(packs["quakemag.pack"]),
  ]);
  const layout = JSON.parse(new TextDecoder().decode(snapshotFiles.get("layout.json")));
  // Of a snapshot, the loader itself looks only at the length.
  const _loadSnapshot = Object.defineProperty(new Uint8Array(), "length", { value: layout.memorySize });
  const lock = engineFiles.get("lock.json");
  const pyodide = await startPyodide(wasm, { indexURL, lock, _loadSnapshot }, (module) => {
    onStage("packages");
    install(module.FS, LIBRARY, libraryFiles);
    install(module.FS, `${LIBRARY}/site-packages`, ownFiles);
    module.API.restoreSnapshot = () => {
      const memory = snapshotFiles.get("memory");
      snapshotFiles.clear(); // Pyodide keeps this function, which must not keep the snapshot.
      return restoreMemory(module, layout, memory);
    };
  });
  // Or every start would draw the same numbers.
  pyodide.pyimport("random").seed();
  return pyodide;
}
