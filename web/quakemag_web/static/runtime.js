// Starts Python from the packs that site/bundle.py makes. Nothing is imported: the interpreter is restored from a
// snapshot of its memory, which site/snapshot.mjs took once NumPy, Bokeh, Panel and the calculator were loaded.
// Where that fails, the page gives another worker the fallback pack instead, and those are imported the slow way.

const LIBRARY = "/lib/python3.12";
const EMPTY_ZIP = Uint8Array.of(0x50, 0x4b, 5, 6, ...new Uint8Array(18));

// The files of a pack (see site/pack.py), as views of its bytes.
function splitFiles(bytes) {
  let offset = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const index = JSON.parse(new TextDecoder().decode(bytes.subarray(4, offset)));
  return new Map(index.map(([path, size]) => [path, bytes.subarray(offset, (offset += size))]));
}

async function unpack(packed) {
  const stream = new Response(packed).body.pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(stream).arrayBuffer().catch(() => Promise.reject(new Error("damaged")));
  return splitFiles(new Uint8Array(buffer));
}

// Each pack gets a decoder of its own, whose memory then lives only as long as the files are used.
function unpackDense(packed, decoder) {
  const [size, content] = [new DataView(packed).getUint32(0, true), new Uint8Array(packed, 4)];
  const { exports } = new WebAssembly.Instance(decoder, { env: { emscripten_notify_memory_growth() {} } });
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
// `prepare` is given the Emscripten module before any Python runs. `slots` are the snapshot's, if there is one.
function startPyodide(wasm, options, prepare, slots = []) {
  // Stack switching is not used, and only some engines have it.
  for (const name of ["Suspending", "Suspender"]) delete WebAssembly[name];
  // Pyodide counts a function's arguments with WebAssembly's garbage collection, which crashes some releases of WebKit.
  // It spares only what calls itself an iPhone or iPad, and iPads do not. So every engine says so, and gets our counter.
  Object.defineProperty(navigator, "platform", { value: "iPhone" });
  const create = _createPyodideModule;
  // Pyodide's loader asks for its files, and is answered from memory.
  globalThis.fetch = async (url) => new Response(String(url).endsWith(".json") ? options.lock : EMPTY_ZIP);
  globalThis.WasmOffsetConverter = null; // Tells the loader to leave the WebAssembly to us.
  return new Promise((resolve, reject) => {
    globalThis._createPyodideModule = (settings) => {
      globalThis._createPyodideModule = create;
      delete globalThis.WasmOffsetConverter;
      settings.instantiateWasm = (imports, done) => {
        const link = async (code) => {
          const { exports } = await WebAssembly.instantiate(code, imports);
          done({ exports: mergeAliases(code, exports, imports.env.__indirect_function_table, slots) }, code);
        };
        wasm.then(link).catch(reject);
        return {};
      };
      settings.preRun.push(addArgumentCounter, prepare);
      return create(settings);
    };
    // The bytecode has no docstrings, and NumPy copes with that only when Python says so.
    loadPyodide({ ...options, env: { PYTHONOPTIMIZE: "2" } }).then(resolve, reject);
  });
}

// Emscripten gives a slot in the table to each exported function object that it has not seen yet. WebKit makes a new
// object for each name of a function, which would move thousands of slots. So the names that shared a slot when the
// snapshot was taken are given one object. `slots` has each export's slot, or 0.
function mergeAliases(code, exports, table, slots) {
  const bySlot = new Map();
  const merge = ({ name }, index) => {
    const slot = slots[index];
    if (!slot) return [name, exports[name]];
    if (!bySlot.has(slot)) bySlot.set(slot, slot < table.length ? table.get(slot) : exports[name]);
    return [name, bySlot.get(slot)];
  };
  return Object.fromEntries(WebAssembly.Module.exports(code).map(merge));
}

// Python must know how many arguments a C function takes. With no counter, it makes each call through JavaScript.
function addArgumentCounter(module) {
  const counts = [];
  const pointer = module.addFunction((slot) => (counts[slot] ??= module.wasmTable.get(slot).length), "ii");
  Object.defineProperty(module, "_PyEM_CountArgsPtr", { get: () => pointer, set() {} });
}

// A checksum of the table's length, and of the address that linking gave to each function and variable.
function linkChecksum(module) {
  const add = (sum, [name, { value }]) => (sum + Math.imul(value, value + name.length)) | 0;
  return Object.entries(module.GOT).reduce(add, module.wasmTable.length);
}

// Links NumPy's shared libraries where the snapshot has them, and fills the memory.
function restoreMemory(module, { runs, libraries, checksum, state }, memory) {
  function fill() {
    let offset = 0;
    for (const [address, size] of runs) module.HEAPU8.set(memory.subarray(offset, (offset += size)), address);
  }
  fill();
  // Each handle, now in memory, holds its library's code and addresses. Linking resets the library's variables.
  for (const [name, handle] of libraries) module.loadDynamicLibrary(name, { global: false, nodelete: true }, {}, handle);
  fill();
  if (linkChecksum(module) !== checksum) throw new Error("The snapshot does not fit this WebAssembly engine.");
  return state;
}

// `packs` promises each pack as an ArrayBuffer, by its file name. It has either the snapshot or the fallback.
// `takeNow` gives a pack that the snapshot does without, at the moment that Python first needs it.
async function bootPython(packs, takeNow, onStage, indexURL = "https://pyodide.invalid/") {
  const decoder = await WebAssembly.compile((await unpack(await packs["decoder.pack"])).get("zstd.wasm"));
  const engineFiles = unpackDense(await packs["pyodide.pack"], decoder);
  // The browser compiles on other threads while this one unpacks the rest.
  const wasm = WebAssembly.compile(engineFiles.get("pyodide.asm.wasm"));
  const isSlow = "fallback.pack" in packs;
  const startFiles = unpackDense(await packs[isSlow ? "fallback.pack" : "snapshot.pack"], decoder);
  const installRest = (FS) => {
    const [libraryFiles, ownFiles] = ["packages.pack", "quakemag.pack"].map((name) => unpackDense(takeNow(name), decoder));
    install(FS, LIBRARY, libraryFiles);
    install(FS, `${LIBRARY}/site-packages`, ownFiles);
  };
  const options = { indexURL, lock: engineFiles.get("lock.json") };
  const pyodide = await (isSlow ? startByImporting : startFromSnapshot)(wasm, options, startFiles, (module) => {
    onStage("packages");
    if (isSlow) installRest(module.FS);
    else install(module.FS, LIBRARY, [...startFiles].filter(([path]) => path.includes("/")));
  });
  const tryToInstall = () => {
    try {
      installRest(pyodide.FS);
      return true;
    } catch (error) {
      console.warn(error);
      return false;
    }
  };
  if (!isSlow) pyodide.pyimport("quakemag_web.runtime.boot").import_later(tryToInstall);
  // Or every start would draw the same numbers.
  pyodide.pyimport("random").seed();
  if (pyodide.runPython("float(__import__('numpy').hypot(3, 4))") !== 5) throw new Error("NumPy gives wrong answers.");
  return pyodide;
}

function startFromSnapshot(wasm, options, files, prepare) {
  const layout = JSON.parse(new TextDecoder().decode(files.get("layout.json")));
  // Of a snapshot, the loader itself looks only at the length.
  const _loadSnapshot = Object.defineProperty(new Uint8Array(), "length", { value: layout.memorySize });
  const prepareToRestore = (module) => {
    prepare(module);
    module.API.restoreSnapshot = () => {
      const memory = files.get("memory");
      files.clear(); // Pyodide keeps this function, which must not keep the snapshot.
      return restoreMemory(module, layout, memory);
    };
  };
  return startPyodide(wasm, { ...options, _loadSnapshot }, prepareToRestore, layout.slots);
}

// Does what the build did before it took the snapshot.
async function startByImporting(wasm, options, files, prepare) {
  const pyodide = await startPyodide(wasm, options, (module) => {
    prepare(module);
    install(module.FS, LIBRARY, files);
  });
  pyodide.runPython(`${new TextDecoder().decode(files.get("preload.py"))}\npreload()`, { globals: pyodide.toPy({}) });
  return pyodide;
}
