// Turns away a browser that is too old, in both languages. It is a script of its own and keeps to ES5, since such a
// browser may not even parse the others. docs/hosting.md says which feature sets each least version.

(function () {
  var root = document.documentElement;
  // A module with one function that takes an externref, which Pyodide needs.
  var REFERENCE_TYPES = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 111, 0];

  /** Each feature's name, and an expression that is true where it works. @type {Record<string, string>} */
  var FEATURES = {
    "JavaScript 2022": "class { field = null; #own() { this.field ??= this?.other; } }",
    "JavaScript modules": "'noModule' in HTMLScriptElement.prototype",
    "Array.at": "[].at",
    "Object.hasOwn": "Object.hasOwn",
    "String.replaceAll": "''.replaceAll",
    BigInt64Array: "BigInt64Array",
    WebAssembly: "WebAssembly.validate(new Uint8Array([" + REFERENCE_TYPES + "]))",
    Worker: "Worker",
    DecompressionStream: "DecompressionStream",
    ResizeObserver: "ResizeObserver",
    inert: "'inert' in HTMLElement.prototype",
    MathML: "MathMLElement"
  };

  /** @param {string} name */
  function isMissing(name) {
    try {
      return !new Function("return " + FEATURES[name])();
    } catch (error) { // eslint-disable-line no-unused-vars -- ES5 has no catch without a name.
      return true;
    }
  }

  /** @param {string} id */
  function find(id) {
    return /** @type {HTMLElement} */ (document.getElementById(id));
  }

  /** @param {HTMLElement} parent @param {string} tag @param {string} text */
  function add(parent, tag, text) {
    var child = parent.appendChild(document.createElement(tag));
    child.textContent = text;
    return child;
  }

  // No feature shows that WeChat drops downloads, so here alone the browser's name is asked.
  var isWeChat = /MicroMessenger/i.test(navigator.userAgent);
  if (isWeChat) root.setAttribute("data-inside", "wechat");

  var missing = Object.keys(FEATURES).filter(isMissing);
  if (!missing.length) return;
  var phrases = JSON.parse(find("settings").textContent).phrases;
  var message = add(/** @type {HTMLElement} */ (find("page").parentNode), "div", "");
  message.id = "unsupported";
  message.setAttribute("role", "alert");
  (/^zh/i.test(navigator.language) ? ["zh", "en"] : ["en", "zh"]).forEach(function (language) {
    var words = phrases[language];
    var part = add(message, "div", "");
    part.lang = language;
    add(part, "h1", words.old_browser);
    add(part, "p", words.least_versions);
    if (isWeChat) add(part, "p", words.wechat);
    add(part, "p", words.lacking.replace("{missing}", missing.join(", "))).className = "hint";
  });
  find("loading").style.display = "none";
  root.setAttribute("data-state", "failed");
})();
