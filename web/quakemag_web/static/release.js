// A release that lands during a visit takes away the files that this page would ask for.

const RELOADED_FROM = `${DATABASE} reloaded from`;
/** Longer than Python waits after a slider's move before it stores the work. */
const QUIET_MS = 500;

/** The answer while it is awaited, which all downloads that fail together share. @type {Promise<boolean> | null} */
let releaseCheck = null;

/**
 * Called when the host does not give a file. If there is a new release, the page is reloaded once the work is stored,
 * and this never returns. Where the app works without the file, or the work would be lost, that is only offered.
 * @param {{isNeeded: boolean}} file
 */
async function followRelease({ isNeeded }) {
  if (!(await (releaseCheck ??= hasNewRelease().finally(() => (releaseCheck = null))))) return;
  await workIsStored();
  const wouldLoseWork = root.dataset.state === "ready" && Boolean(byId("note-no_storage"));
  if (isNeeded && !wouldLoseWork && mayReload()) await new Promise(() => location.reload());
  showNote("update", ["use_update", () => workIsStored().then(() => location.reload())]);
}

async function hasNewRelease() {
  try {
    const response = await fetch(location.pathname, { cache: "reload" });
    const page = await response.text();
    return response.ok && page.includes('content="quakemag ') && !page.includes(settings.build);
  } catch {
    return false;
  }
}

async function workIsStored() {
  for (let quietMs = 0; root.dataset.state === "ready" && quietMs < QUIET_MS; ) {
    await new Promise((resolve) => setTimeout(resolve, 100));
    quietMs = root.hasAttribute("data-busy") || byId("task") ? 0 : quietMs + 100;
  }
  await writing;
}

/** Each release is left by itself only once, in case a cache on the way keeps giving it back. */
function mayReload() {
  try {
    const [build, page] = (sessionStorage.getItem(RELOADED_FROM) ?? "").split(" ");
    if (build === settings.build && page !== tab.page) return false;
    sessionStorage.setItem(RELOADED_FROM, `${settings.build} ${tab.page}`);
    return true;
  } catch {
    return false;
  }
}
