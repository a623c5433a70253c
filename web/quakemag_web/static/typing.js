// Holds back a number while it is being typed, so that the 1 and 15 on the way to 150 never take effect.

/** Longer than the usual gap between two keys, and short enough to feel like an answer to the last. */
const TYPING_PAUSE_MS = 600;
/** A sign, a decimal mark or an exponent that still lacks its digits. */
const UNFINISHED_NUMBER = /^\s*[-+−]?\s*(\d*[.,，。]|[\d.,]+e[-+−]?)?\s*$/i;

class Typing {
  /** @type {{ name: string, value: string } | null} */
  held = null;
  timer = 0;

  /** @param {(name: string, value: string) => void} send Reports a control's value. */
  constructor(send) {
    this.send = send;
    const release = () => this.release();
    scope.addEventListener("focusout", release);
    root.addEventListener("keydown", ({ key }) => key === "Enter" && release(), { capture: true });
    document.addEventListener("visibilitychange", release, { signal: pageHost.signal });
    window.addEventListener("pagehide", release, { signal: pageHost.signal });
  }

  /**
   * Takes an input event, and says whether its value is held back. What is pasted or set by a script is complete.
   * @param {Event} event
   */
  holds(event) {
    const field = event.target;
    if (!(field instanceof HTMLInputElement && field.dataset.number)) return false;
    if (this.held?.name !== field.name) this.release();
    this.drop();
    if (!isKeystroke(event)) return false;
    const isUnfinished = field.value.trim() !== "" && UNFINISHED_NUMBER.test(field.value);
    if (field.dataset.number === "live" && !isUnfinished) return false;
    this.held = { name: field.name, value: field.value };
    // Even an unfinished number goes in the end, to be refused, since the earlier value must not stay in force.
    this.timer = window.setTimeout(() => this.release(), TYPING_PAUSE_MS * (isUnfinished ? 4 : 1));
    return true;
  }

  /** Sends what is held back. Call it before any other control is reported, so that the order is the user's. */
  release() {
    const held = this.held;
    this.drop();
    if (held) this.send(held.name, held.value);
  }

  drop() {
    clearTimeout(this.timer);
    this.held = null;
  }
}

/**
 * Whether the event is one character typed or deleted.
 * @param {Event} event
 */
function isKeystroke(event) {
  if (!(event instanceof InputEvent)) return false;
  return event.isComposing || event.inputType.startsWith("deleteContent") || event.data?.length === 1;
}
