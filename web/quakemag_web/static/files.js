// Files in and out. `upload` takes them to Python, in the host's own way.

let uploadFiles;

function listenForFiles(upload) {
  uploadFiles = upload;
  const pickerFor = (element) => element.closest?.(".dropzone")?.querySelector("input[type=file]")?.name ?? "#drop";
  const carriesFiles = (event) => event.dataTransfer.types.includes("Files");

  scope.addEventListener("change", ({ target }) => {
    if (target.type !== "file" || !target.files.length) return;
    upload(target.name, [...target.files]);
    target.value = ""; // Otherwise choosing an edited file of the same name does nothing.
  });
  scope.addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = "copy";
    root.classList.add("dragging");
  });
  scope.addEventListener("dragleave", (event) => event.relatedTarget || root.classList.remove("dragging"));
  scope.addEventListener("drop", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    root.classList.remove("dragging");
    const picker = pickerFor(event.target);
    droppedFiles(event.dataTransfer).then((files) => upload(picker, files));
  });
}

async function saveFile({ name, content, mediaType }) {
  let blob = new Blob([content], { type: mediaType });
  if (name.endsWith(".png") && mediaType === "image/svg+xml") blob = await rasterise(blob);
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function rasterise(svg) {
  const PIXELS_PER_UNIT = 2;
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode();
  const canvas = document.createElement("canvas");
  canvas.width = image.width * PIXELS_PER_UNIT;
  canvas.height = image.height * PIXELS_PER_UNIT;
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}
