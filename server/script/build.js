// The pages for building work without this script. It adds dropping, line numbers, and fields that follow a choice.

const PLACE = "orbital-editor";

/** @param {HTMLFormElement} form shows only the fields that apply, and is not left with changes unasked */
function guard(form) {
  let changed = form.classList.contains("unsaved");
  form.addEventListener("submit", () => (changed = false));
  addEventListener("beforeunload", (event) => changed && event.preventDefault());
  form.addEventListener("input", () => {
    changed = true;
    const values = new FormData(form);
    for (const field of form.querySelectorAll("[data-when]")) {
      const value = String(values.get(field.getAttribute("data-when") ?? "") ?? "").trim();
      const wanted = field.getAttribute("data-is");
      field.toggleAttribute("hidden", wanted ? !wanted.split(" ").includes(value) : !value);
    }
  });
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<File[]>} each named by its path
 */
async function filesIn(entry) {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile) {
    /** @type {File} */
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  // A folder is listed a hundred entries at a time.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!entries.length) return files;
    files.push(...(await Promise.all(entries.map(filesIn))).flat());
  }
}

/** @param {HTMLFormElement} zone sends whatever is chosen in it, or dropped on the page */
function takeFiles(zone) {
  const [chooser, folder] = /** @type {NodeListOf<HTMLInputElement>} */ (zone.querySelectorAll("[type=file]"));
  /** @param {string} words */
  const say = (words) => zone.querySelector("[role=status]")?.replaceChildren(words);
  folder.webkitdirectory = true;
  folder.parentElement?.removeAttribute("hidden");
  zone.querySelector("button")?.setAttribute("hidden", "");
  const send = () => {
    const files = [...(chooser.files ?? []), ...(folder.files ?? [])];
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    const amount = `${files.length} ${files.length === 1 ? "file" : "files"}, ${(bytes / 2 ** 20).toFixed(1)} MB`;
    if (!files.length) return say("There are no files in that.");
    if (bytes > Number(zone.dataset.bytes) || files.length > Number(zone.dataset.files)) {
      zone.reset();
      return say(`That is too much: ${amount}. The limits are below.`);
    }
    say(`Uploading ${amount}. Please keep this page open.`);
    zone.requestSubmit();
  };
  zone.addEventListener("change", send);
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.add("over");
  });
  addEventListener("dragleave", () => zone.classList.remove("over"));
  addEventListener("drop", async (event) => {
    const items = [...(event.dataTransfer?.items ?? [])].filter((item) => item.kind === "file");
    if (!items.length) return;
    event.preventDefault();
    zone.classList.remove("over");
    const found = items.map((item) => {
      const entry = item.webkitGetAsEntry();
      return entry ? filesIn(entry) : [item.getAsFile()];
    });
    say("Reading what you dropped…");
    const chosen = new DataTransfer();
    try {
      for (const file of (await Promise.all(found)).flat()) if (file) chosen.items.add(file);
    } catch {
      return say("The browser could not read all of that. Please choose it with a button, or as a zip.");
    }
    chooser.files = chosen.files;
    send();
  });
}

/**
 * @param {HTMLTextAreaElement} source
 * @param {HTMLElement} gutter gets the numbers of the lines that are in view
 */
function numberLines(source, gutter) {
  const faulty = (gutter.dataset.faulty ?? "").split(" ").map(Number);
  const draw = () => {
    const style = getComputedStyle(source);
    const [height, top] = [parseFloat(style.lineHeight), parseFloat(style.paddingTop) + source.clientTop];
    const first = Math.floor(source.scrollTop / height);
    const count = Math.min(source.value.split("\n").length - first, Math.ceil(source.clientHeight / height) + 1);
    gutter.replaceChildren(...Array.from({ length: count }, (_, index) => {
      const label = Object.assign(document.createElement("div"), { textContent: String(first + index + 1) });
      label.classList.toggle("faulty", faulty.includes(first + index + 1));
      label.style.top = `${top + (first + index) * height - source.scrollTop}px`;
      return label;
    }));
  };
  gutter.hidden = false;
  for (const name of ["input", "scroll"]) source.addEventListener(name, draw);
  new ResizeObserver(draw).observe(source);
}

/** @param {HTMLTextAreaElement} source is as it was after saving, and goes to the line of a finding */
function keepPlace(source) {
  const key = `${source.form?.getAttribute("action")} ${source.dataset.file}`;
  source.form?.addEventListener("submit", () => {
    const { selectionStart: start, selectionEnd: end, scrollTop: top, scrollLeft: left } = source;
    sessionStorage.setItem(PLACE, JSON.stringify({ key, start, end, top, left }));
  });
  const place = JSON.parse(sessionStorage.getItem(PLACE) ?? "{}");
  sessionStorage.removeItem(PLACE);
  if (place.key === key) {
    source.setSelectionRange(place.start, place.end);
    source.focus({ preventScroll: true });
    source.scrollTo(place.left, place.top);
  }
  source.addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    source.form?.requestSubmit();
  });
  /** @param {string} hash such as #line-12 */
  const selectLine = (hash) => {
    const number = Number(hash.replace("#line-", ""));
    if (!number) return;
    const lines = source.value.split("\n");
    const start = lines.slice(0, number - 1).reduce((length, line) => length + line.length + 1, 0);
    source.focus();
    source.setSelectionRange(start, start + (lines[number - 1]?.length ?? 0));
    source.scrollTop = (source.scrollHeight * (number - 4)) / lines.length;
  };
  selectLine(location.hash);
  for (const link of document.querySelectorAll("#findings a")) {
    const url = new URL(link.getAttribute("href") ?? "", location.href);
    if (url.searchParams.get("file") !== source.dataset.file) continue;
    link.addEventListener("click", (event) => {
      event.preventDefault();
      selectLine(url.hash);
    });
  }
}

// The reply to an upload or to publishing has an address that cannot be loaded again.
const step = document.querySelector(".steps [aria-current]")?.getAttribute("href");
if (step && !location.pathname.endsWith(step.split("/").slice(-2).join("/"))) history.replaceState(null, "", step);
for (const form of document.forms) if (form.classList.contains("guarded")) guard(form);
const [zone, source, gutter] = ["drop", "source", "lines"].map((id) => document.getElementById(id));
if (zone instanceof HTMLFormElement) takeFiles(zone);
if (source instanceof HTMLTextAreaElement && gutter) {
  numberLines(source, gutter);
  keepPlace(source);
}
