// Files to and from a Python that is not in the browser. hosts/uploads.py takes the pieces.

/** As base64 this stays well below what Bokeh's server (20 MB) and Jupyter's (10 MB) take in one message. */
const PIECE_BYTES = 2 ** 20;

class Transfers {
  /** Who waits for the next answer of each type. @type {Map<string, (answer: any) => void>} */
  awaited = new Map();

  /** @param {(message: object) => void} post */
  constructor(post) {
    this.post = post;
  }

  /** @param {object} message @param {string} type Of the answer. @returns {Promise<any>} */
  ask(message, type) {
    return new Promise((resolve) => {
      this.awaited.set(type, resolve);
      this.post(message);
    });
  }

  /** @param {Answer} answer */
  answered(answer) {
    this.awaited.get(answer.type)?.(answer);
  }

  /**
   * Python first sees the sizes, and may refuse. One upload is under way at a time.
   * @param {() => string} picker Asked for each piece. @param {File[]} files @param {(share: number) => void} progress
   */
  async upload(picker, files, progress) {
    const whole = new Blob(files);
    const listed = files.map((file) => [file.webkitRelativePath || file.name, file.size]);
    let answer = await this.ask({ type: "upload", picker: picker(), files: listed }, "received");
    for (let start = 0; answer.wantsMore; start += PIECE_BYTES) {
      progress(start / whole.size);
      const content = await toBase64(whole.slice(start, start + PIECE_BYTES));
      answer = await this.ask({ type: "upload", picker: picker(), content }, "received");
    }
  }

  async baseMap() {
    const { content } = await this.ask({ type: "basemap" }, "basemap");
    return content ? new Blob([fromBase64(content)]) : null;
  }
}

/** Empty if the file cannot be read. @param {Blob} blob @returns {Promise<string>} */
function toBase64(blob) {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(String(reader.result ?? "").replace(/^[^,]*,/, ""));
    reader.readAsDataURL(blob);
  });
}

/** @param {string} text */
function fromBase64(text) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}
