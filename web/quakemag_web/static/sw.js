// The service worker. The build puts BUILD and FILES, every file's SHA-256 by its path, in front of this.
// Each build has a cache of its own, and takes over only when all of it is there; until then the last one stays whole.

const PREFIX = `quakemag ${registration.scope} `;
const CACHE = PREFIX + BUILD;

async function isRight(path, response) {
  if (!response?.ok) return false;
  // Some hosts add to the pages that they serve, so the page need only be of this build.
  if (path === "index.html") return (await response.clone().text()).includes(BUILD);
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await response.clone().arrayBuffer()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === FILES[path];
}

// Checks every file, and fetches what is missing or wrong. Rejects unless the cache ends up complete.
async function complete() {
  const cache = await caches.open(CACHE);
  for (const path of Object.keys(FILES)) {
    if (await isRight(path, await cache.match(path))) continue;
    let response = await caches.match(path);
    if (!(await isRight(path, response))) response = await fetch(path, { cache: "reload" });
    if (!(await isRight(path, response))) throw new Error(`${path} did not arrive whole`);
    // A copy, since a response that was redirected cannot answer a navigation.
    const headers = { "Content-Type": response.headers.get("Content-Type") ?? "" };
    await cache.put(path, new Response(await response.blob(), { headers }));
  }
}

async function dropOtherBuilds() {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
  await clients.claim();
}

oninstall = (event) => event.waitUntil(complete());
onactivate = (event) => event.waitUntil(dropOtherBuilds());

onmessage = (event) => {
  if (event.data === "take over") return skipWaiting();
  const answer = (complete) => () => event.source.postMessage({ complete });
  event.waitUntil(complete().then(answer(true), answer(false)));
};

onfetch = (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const address = origin + pathname;
  const path = address.startsWith(registration.scope) && (address.slice(registration.scope.length) || "index.html");
  if (!path || !Object.hasOwn(FILES, path)) return;
  event.respondWith(caches.match(path, { cacheName: CACHE }).then((response) => response ?? fetch(event.request)));
};
