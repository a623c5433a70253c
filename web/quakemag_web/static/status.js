// What the page script itself tells the user: progress, failure and short notes. The scripts of the page are joined into one.

const settings = JSON.parse(document.getElementById("settings").textContent);
const root = document.documentElement;
const scope = document;
const byId = (id) => document.getElementById(id);
const isSingleFile = root.dataset.kind === "single";

function phrase(name, values = {}) {
  const template = settings.phrases[root.lang.slice(0, 2)][name];
  return template.replace(/\{(\w+)\}/g, (_, key) => values[key]);
}

// Sets an element's text, and has `translatePhrases` keep it in the page's language.
function say(element, name) {
  element.dataset.phrase = name;
  element.textContent = phrase(name);
  return element;
}

function translatePhrases() {
  for (const element of document.querySelectorAll("[data-phrase]")) say(element, element.dataset.phrase);
}

function setState(state) {
  root.dataset.state = state;
  byId("page").inert = state !== "ready";
  root.dispatchEvent(new Event(state));
}

function showProgress(share, text) {
  if (root.dataset.state !== "loading") return;
  say(byId("loading-title"), byId("page").firstChild ? "not_live" : "title");
  byId("loading-bar").value = share;
  byId("loading-text").textContent = text;
}

function fail(reason, title = "failed") {
  if (root.dataset.state === "failed") return;
  setState("failed");
  say(byId("loading-title"), title);
  byId("loading-text").textContent = reason;
  byId("loading-actions").hidden = false;
  say(byId("retry"), "retry").onclick = () => location.reload();
  say(byId("forget"), "forget").onclick = () => forgetWork().then(() => location.reload());
  byId("forget").hidden = !kept.inputs;
}

// A note that stays until it is closed. `action` is a button's phrase and what pressing it does.
function showNote(name, action) {
  if (byId(`note-${name}`)) return;
  const toast = Object.assign(document.createElement("div"), { id: `note-${name}`, className: "toast", role: "status" });
  toast.append(say(document.createElement("p"), name));
  for (const [label, onclick] of [action, ["close", () => toast.remove()]].filter(Boolean)) {
    toast.append(Object.assign(say(document.createElement("button"), label), { type: "button", onclick }));
  }
  byId("toasts").append(toast);
}
