// The page around the explorer: loading it, starting it again, files, downloads and the address.
import { Screen } from "./screen.js";

const largestFileMB = 20;

/** @type {Record<string, string>} */
const keyCodes = { left: "\x1b[D", right: "\x1b[C", space: " ", tab: "\t", backtab: "\x1b[Z", enter: "\r", escape: "\x1b", help: "?" };

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const progress = /** @type {HTMLProgressElement} */ (element("progress"));
const picker = /** @type {HTMLInputElement} */ (element("file"));
const touchOnly = matchMedia("(pointer: coarse)");

/** @type {Screen} */
let screen;
/** @type {WebAssembly.Module} */
let program;
/** @type {Worker | undefined} */
let worker;

/** @param {ToWorker} message */
function tell(message) {
  worker?.postMessage(message);
}

/**
 * Covers the terminal with a message and buttons. All of it is set as text, never as HTML.
 * @param {string} message
 * @param {[string, () => void][]} choices
 */
function showPanel(message, choices = []) {
  element("message").textContent = message;
  element("choices").replaceChildren(...choices.map(([label, choose]) =>
    Object.assign(document.createElement("button"), { textContent: label, onclick: choose })));
  progress.hidden = choices.length > 0;
  element("panel").hidden = false;
  element("choices").querySelector("button")?.focus();
}

// The program is stored gzipped, so that it is small whatever the host does.
async function loadProgram() {
  const response = await fetch("isinglass.bin");
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const total = Number(response.headers.get("Content-Length"));
  let loaded = 0;
  const counter = new TransformStream({
    transform(chunk, output) {
      loaded += chunk.length;
      if (total) progress.value = loaded / total;
      element("message").textContent = `Loading: ${(loaded / 1e6).toFixed(1)} MB`;
      output.enqueue(chunk);
    },
  });
  const code = response.body.pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(code, { headers: { "Content-Type": "application/wasm" } }));
}

/**
 * Runs the explorer in a new worker: on the first of the files, or else on the address.
 * @param {File[]} files
 * @param {string[]} flags the advice that has been taken on how to read the file
 */
function start(files = [], flags = []) {
  stop();
  screen.terminal.reset();
  progress.removeAttribute("value");
  showPanel(files.length ? `Reading ${files[0].name}…` : "Starting…");
  /** @type {[string, () => void][]} */
  const advice = [];
  /** @type {[string, () => void]} */
  const again = ["Start again", () => start(files, flags)];

  const running = worker = new Worker("worker.js");
  running.onerror = () => {
    if (worker === running) end("The explorer could not be started.", [again]);
  };
  running.onmessage = (/** @type {MessageEvent<FromWorker>} */ { data }) => {
    if (worker !== running) return;
    switch (data.kind) {
      case "write": return show(data.bytes);
      case "address": return setAddress(data.query);
      case "download": return download(data.name, data.bytes);
      case "advice": return advice.push([data.label, () => start(files, [...flags, ...data.flags])]);
      case "refused": return end(data.text, [...advice, backToLattice]);
      case "ended": return end(`This command opens the same experiment in a terminal:\n${data.text}`, [again]);
      case "crashed": return end(`The explorer has stopped: ${data.text}`, [again, backToLattice]);
    }
  };
  const fileArguments = files.length ? [...flags, "--", files[0].name] : [];
  tell({ kind: "start", program, query: location.search, files, fileArguments, columns: screen.terminal.cols, rows: screen.terminal.rows });
}

/** @type {[string, () => void]} */
const backToLattice = ["Open the default lattice", () => {
  history.replaceState(null, "", location.pathname);
  start();
}];

function stop() {
  worker?.terminate();
  worker = undefined;
}

/** @type {typeof showPanel} */
function end(message, choices) {
  stop();
  showPanel(message, choices);
}

/** @param {Uint8Array} bytes */
function show(bytes) {
  if (!element("panel").hidden && !progress.hidden) {
    element("panel").hidden = true;
    focusTerminal();
  }
  screen.terminal.write(bytes);
}

function focusTerminal() {
  if (!touchOnly.matches) screen.terminal.focus();
}

let addressTimer = 0;

/**
 * Browsers limit how often the address may change, so it waits until a held key rests.
 * @param {string} query
 */
function setAddress(query) {
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", query ? `?${query}` : location.pathname), 150);
}

/** @type {(name: string, bytes: Uint8Array<ArrayBuffer>) => void} */
function download(name, bytes) {
  const href = URL.createObjectURL(new Blob([bytes]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * A saved experiment is opened together with its data, so its .toml goes first.
 * @param {File[]} files
 */
function openFiles(files) {
  if (files.length === 0 || !program) return;
  const isExperiment = (/** @type {File} */ file) => Number(/\.toml$/i.test(file.name));
  files.sort((a, b) => isExperiment(b) - isExperiment(a));
  const megabytes = files.reduce((sum, file) => sum + file.size, 0) / 1e6;
  if (megabytes > largestFileMB) {
    refuse(`${files[0].name} has ${Math.ceil(megabytes)} MB, and this page reads up to ${largestFileMB} MB. The isinglass command reads larger files.`);
  } else if (files.length > 1 && !isExperiment(files[0])) {
    refuse("Choose one data file, or a saved experiment (.toml) together with its data.");
  } else {
    start(files);
  }
}

/**
 * Says why a file is not opened. What was running carries on beneath.
 * @param {string} reason
 */
function refuse(reason) {
  showPanel(reason, [worker ? ["Go back", () => { element("panel").hidden = true; focusTerminal(); }] : backToLattice]);
}

function connectControls() {
  for (const button of element("keys").querySelectorAll("button")) {
    button.onclick = () => {
      tell({ kind: "input", text: keyCodes[button.dataset.key ?? ""] });
      focusTerminal();
    };
  }
  element("open").onclick = () => picker.click();
  picker.onchange = () => {
    openFiles([...picker.files ?? []]);
    picker.value = "";
  };
  const prefersLight = matchMedia("(prefers-color-scheme: light)");
  const followTheme = () => {
    const asked = new URLSearchParams(location.search).get("theme");
    screen.setTheme(asked ? asked === "light" : prefersLight.matches);
  };
  prefersLight.onchange = followTheme;
  followTheme();
  screen.followPointer(element("pointer"));
  screen.fit();
  new ResizeObserver(() => {
    screen.fit();
    tell({ kind: "size", columns: screen.terminal.cols, rows: screen.terminal.rows });
  }).observe(element("room"));
}

element("limit").textContent = `${largestFileMB} MB`;
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  openFiles([...event.dataTransfer?.files ?? []]);
};
try {
  const prepareScreen = async () => {
    await Screen.loadFont();
    screen = new Screen(element("room"), element("terminal"), (text) => tell({ kind: "input", text }));
    connectControls();
  };
  [program] = await Promise.all([loadProgram(), prepareScreen()]);
  start();
} catch (error) {
  showPanel(`The explorer could not be loaded: ${error}`, [["Try again", () => location.reload()]]);
}
