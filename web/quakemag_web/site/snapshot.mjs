// Runs preload.py in Pyodide and saves the interpreter's memory, for static/runtime.js to restore.
// Usage: node snapshot.mjs PYODIDE_FOLDER SCRATCH, which holds `library` and gets the results.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { runInThisContext } from "node:vm";

// Node would print the line at fault, and all of Pyodide is one line.
process.on("uncaughtException", (error) => (console.error(error.stack ?? error), process.exit(1)));

const BLOCK = 1024;
const [folder, scratch] = process.argv.slice(2);
const beside = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const require = createRequire(import.meta.url);
require(join(folder, "pyodide.asm.js"));
globalThis.loadPyodide = require(join(folder, "pyodide.js")).loadPyodide;
runInThisContext(beside("../static/runtime.js"));

const files = splitFiles(readFileSync(join(scratch, "library")));
const wasm = WebAssembly.compile(readFileSync(join(folder, "pyodide.asm.wasm")));
const fresh = []; // The memory before and after the C constructors run.
let module;
const stdLibURL = join(scratch, "empty.zip");
writeFileSync(stdLibURL, EMPTY_ZIP);
const options = { indexURL: folder, stdLibURL, _makeSnapshot: true, _sysExecutable: "/python" };
const pyodide = await startPyodide(wasm, options, (given) => {
  module = given;
  install(module.FS, LIBRARY, files);
  fresh.push(module.HEAPU8.slice());
  module.onRuntimeInitialized = () => fresh.push(module.HEAPU8.slice());
});
writeFileSync(join(scratch, "loaded.json"), pyodide.runPython(`${beside("preload.py")}\npreload()`, { globals: pyodide.toPy({}) }));

// What was freed is still there, and would only take room in the download.
function wipeFreeMemory() {
  // Python keeps small blocks in pools of one size each.
  for (let size = 8; size <= 512; size += 8) {
    const [blocks, top] = [[], module._sbrk(0)];
    for (let bytes = 0; bytes < 2 ** 21 && module._sbrk(0) === top; bytes += size) blocks.push(module._PyObject_Calloc(1, size));
    blocks.sort((one, other) => other - one).forEach((pointer) => module._PyObject_Free(pointer));
  }
  const end = module._sbrk(0);
  const taken = [];
  for (let size = 1 << 20; size >= 16; size >>= 1) {
    do {
      taken.push(module._PyMem_RawMalloc(size));
      module.HEAPU8.fill(0, taken.at(-1), taken.at(-1) + size);
    } while (taken.at(-1) + size < end);
  }
  taken.forEach((pointer) => module._PyMem_RawFree(pointer));
}

// The stretches of memory that a new engine does not already have. Its layout is static data, stack, heap.
function changedRuns(memory) {
  const runs = [];
  for (let address = 0; address < module._sbrk(0); address += BLOCK) {
    const block = (bytes) => bytes.subarray(address, address + BLOCK);
    if (address >= module.___stack_low && address + BLOCK <= module.___stack_high) continue;
    if (address < module.___stack_low && fresh.every((bytes) => !Buffer.compare(block(bytes), block(memory)))) continue;
    const last = runs.at(-1);
    if (last && last[0] + last[1] === address) last[1] += BLOCK;
    else runs.push([address, BLOCK]);
  }
  return runs;
}

wipeFreeMemory();
// Pyodide expects to find this list empty.
for (const name in pyodide.loadedPackages) delete pyodide.loadedPackages[name];
const state = module.API.serializeHiwireState();
const runs = changedRuns(module.HEAPU8);
const libraries = Object.entries(module.LDSO.loadedLibsByHandle)
  .filter(([, { name }]) => name !== "__main__")
  .map(([handle, { name }]) => [name, Number(handle)]);
const order = Object.keys(module.LDSO.loadedLibsByName);
libraries.sort(([one], [other]) => order.indexOf(one) - order.indexOf(other));
const slotOf = ({ name, kind }) => (kind === "function" && module.GOT[name]?.value) || 0;
const slots = WebAssembly.Module.exports(await wasm).map(slotOf);
const layout = { memorySize: module.HEAPU8.length, checksum: linkChecksum(module), slots, libraries, state, runs };
writeFileSync(join(scratch, "layout.json"), JSON.stringify(layout));
writeFileSync(join(scratch, "memory"), Buffer.concat(runs.map(([at, size]) => module.HEAPU8.subarray(at, at + size))));
