// Keeps the parts of the user's work (see saved.py) in IndexedDB. A copy in memory serves a restarted worker.

const STORAGE_PATIENCE_MS = 3000;
const kept = {};
// Two sites on one host share their storage, so each has its own database.
const DATABASE = isSingleFile ? "quakemag" : `quakemag ${new URL(".", location).pathname}`;
let database;

function settled(request, success = "success") {
  return new Promise((resolve, reject) => {
    request.addEventListener(success, () => resolve(request.result));
    for (const failure of ["error", "abort"]) request.addEventListener(failure, () => reject(request.error));
  });
}

async function workStore(mode) {
  database ??= settled(
    Object.assign(indexedDB.open(DATABASE, 1), { onupgradeneeded: ({ target }) => target.result.createObjectStore("work") }),
  );
  return (await database).transaction("work", mode).objectStore("work");
}

// Fills `kept`. Storage that never answers must not hold up the start.
async function recallWork() {
  const read = async (part) => [part, await settled((await workStore("readonly")).get(part))];
  const parts = Promise.all(["inputs", "files"].map(read));
  const patience = new Promise((resolve) => setTimeout(resolve, STORAGE_PATIENCE_MS));
  try {
    // Once the database has opened, a large file may take as long as it needs.
    if (!(await Promise.race([database, patience]))) throw new Error("no answer");
    for (const [part, content] of await parts) if (content) kept[part] = new Blob([content]);
  } catch {
    parts.catch(() => {});
    showNote("no_storage");
  }
}

let writing = Promise.resolve();

// Bytes are stored rather than Blobs, which private windows may refuse.
function keepWork({ part, content }) {
  if (content.size) kept[part] = content;
  else delete kept[part];
  const write = async (bytes) => {
    const store = await workStore("readwrite");
    const done = settled(store.transaction, "complete");
    if (bytes?.byteLength) store.put(bytes, part);
    else store.delete(part);
    return done;
  };
  writing = writing
    .then(async () => (kept[part] ?? content) === content && write(await content.arrayBuffer()))
    .catch(() => {
      showNote("no_storage");
      // An older file must not come back under the newer settings.
      if (part === "files") return write(null).catch(() => {});
    });
  return writing;
}

async function forgetWork() {
  for (const part of ["inputs", "files"]) await keepWork({ part, content: new Blob() });
}

async function keptLanguage() {
  try {
    return JSON.parse(await kept.inputs.text()).language;
  } catch {
    return null;
  }
}
