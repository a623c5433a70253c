// Starts Python from the packs as the worker does, and runs in_bundle.py with the given arguments.
// Usage: node in_bundle.mjs SCRATCH PYODIDE_FOLDER START ARGUMENTS..., where START is "snapshot" or "fallback".
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runInThisContext } from "node:vm";

process.on("uncaughtException", (error) => (console.error(error.stack ?? error), process.exit(1)));

const [scratch, folder, start, ...rest] = process.argv.slice(2);
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const require = createRequire(import.meta.url);
require(join(folder, "pyodide.asm.js"));
globalThis.loadPyodide = require(join(folder, "pyodide.js")).loadPyodide;
runInThisContext(readFileSync(beside("../../web/quakemag_web/static/runtime.js"), "utf8"));

const unused = start === "snapshot" ? "fallback.pack" : "snapshot.pack";
const names = readdirSync(scratch).filter((name) => name.endsWith(".pack") && name !== unused);
const packs = Object.fromEntries(names.map((name) => [name, new Uint8Array(readFileSync(join(scratch, name))).buffer]));
const pyodide = await bootPython(packs, (name) => packs[name], () => {}, folder);
pyodide.mountNodeFS("/tools", join(scratch, "tools"));
pyodide.mountNodeFS("/project/tests", beside(".."));
await pyodide.runPythonAsync(readFileSync(beside("in_bundle.py"), "utf8"));
process.exit(await pyodide.globals.get(rest[0])(...rest.slice(1)));
