// Gets the runtime's files: from the host, with real progress, or from inside the single file.

const STALL_SECONDS = 30;
const DOWNLOAD_SHARE = 0.6; // of the progress bar

// A promise of each asset as a Blob, by name.
function requestAssets(wanted) {
  if (!isSingleFile) return downloadAssets(wanted);
  const embedded = async (name, size) => embeddedFile(name, size);
  return Object.fromEntries(Object.entries(wanted).map(([name, { size }]) => [name, embedded(name, size)]));
}

async function whenAll(promises) {
  return Object.fromEntries(await Promise.all(Object.entries(promises).map(async ([name, value]) => [name, await value])));
}

function loadAssets(wanted) {
  return whenAll(requestAssets(wanted));
}

// Asks for those of the site's assets that `assets` lacks, and adds them to it unless they fail.
function requestRest(assets) {
  const rest = requestAssets(Object.fromEntries(Object.entries(settings.assets).filter(([name]) => !(name in assets))));
  for (const [name, blob] of Object.entries(rest)) (assets[name] = blob).catch(() => delete assets[name]);
  return rest;
}

// The assets with which Python starts the slow way.
function withoutSnapshot(assets) {
  requestRest(assets);
  const { "snapshot.pack": _, ...others } = assets;
  return { ...others, ...requestAssets({ "fallback.pack": settings.assets["snapshot.pack"].fallback }) };
}

function embeddedFile(name, size) {
  try {
    const text = byId(`file:${name}`).textContent;
    const bytes = Uint8Array.fromBase64?.(text) ?? decodeBase64(text);
    if (!size || bytes.length === size) return new Blob([bytes], { type: name.endsWith(".txt") ? "text/plain" : "" });
  } catch {}
  throw new Error(phrase("damaged"));
}

function decodeBase64(text) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}

function downloadAssets(wanted) {
  const assets = Object.entries(wanted);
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

  async function download({ url, size }) {
    let isAnswered = false;
    try {
      const response = await fetch(url, { signal: stall.signal });
      isAnswered = true;
      if (!response.ok) throw new Error(`HTTP ${response.status}`);
      const chunks = [];
      for (const reader = response.body.getReader(); ; ) {
        const { done, value } = await reader.read();
        if (done) break;
        chunks.push(value);
        advance(value.length);
      }
      const blob = new Blob(chunks);
      if (blob.size !== size) throw new Error(phrase("damaged"));
      return blob;
    } catch (error) {
      if (isAnswered && !stall.signal.aborted) await followRelease({ isNeeded: wanted !== settings.forMaps });
      const reason = stall.signal.aborted ? phrase("stalled", { seconds: STALL_SECONDS }) : error.message;
      throw new Error(phrase("download_failed", { file: url, reason }));
    }
  }

  if (assets.length) advance(0);
  const downloads = assets.map(([name, asset]) => [name, download(asset)]);
  Promise.allSettled(downloads.map(([, blob]) => blob)).then(() => clearTimeout(timer));
  return Object.fromEntries(downloads);
}

// An address for a script that came as a compressed Blob.
async function scriptUrl(blob) {
  const stream = blob.stream().pipeThrough(new DecompressionStream("gzip"));
  const script = await new Response(stream).blob().catch(() => Promise.reject(new Error(phrase("damaged"))));
  return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
}

function runScript(src) {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
}
