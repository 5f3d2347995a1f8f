// The page around the explorer: loading it, starting it again, files, downloads and the address.
import { loadProgram } from "./program.js";
import { Screen } from "./screen.js";
import { WordsPane } from "./words.js";

const largestFileMB = 20;

/**
 * What a terminal sends for the keys that the explorer names by a word. Any other key is its own character.
 * @type {Record<string, string>}
 */
const keyCodes = {
  up: "\x1b[A", down: "\x1b[B", right: "\x1b[C", left: "\x1b[D", "shift+right": "\x1b[1;2C", "shift+left": "\x1b[1;2D",
  space: " ", tab: "\t", "shift+tab": "\x1b[Z", enter: "\r", backspace: "\x7f", esc: "\x1b",
};

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const progress = /** @type {HTMLProgressElement} */ (element("progress"));
const picker = /** @type {HTMLInputElement} */ (element("file"));
const touchOnly = matchMedia("(pointer: coarse)");
const words = new WordsPane(element("words"), press);

// Inside another page, the keyboard is that page's until the reader has clicked this one.
const mayTakeFocus = () => window.top === window || document.hasFocus();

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
 * A busy worker gets several keys at once, and would read a bare esc and the next key as
 * a chord with alt. So esc is sent as the Kitty keyboard protocol spells it.
 * @param {string} text
 */
function type(text) {
  tell({ kind: "input", text: text === keyCodes.esc ? "\x1b[27u" : text });
}

/**
 * Presses a key for a button. After a click the keys go back to the explorer, but someone who
 * worked the button by keyboard (the click's detail is then 0) stays among the buttons.
 * @param {string} key
 * @param {MouseEvent} click
 */
function press(key, click) {
  type(keyCodes[key] ?? key);
  if (click.detail > 0) focusTerminal();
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
  if (mayTakeFocus()) element("choices").querySelector("button")?.focus();
}

/**
 * Runs the explorer in a new worker: on the first of the files, or else on the address.
 * @param {File[]} files
 * @param {string[]} flags the advice that has been taken on how to read the file
 */
function start(files = [], flags = []) {
  stop();
  screen.terminal.reset();
  screen.showCharts([]);
  progress.removeAttribute("value");
  showPanel(files.length ? `Reading ${files[0].name}…` : "Starting…");
  /** @type {[string, () => void][]} */
  const advice = [];
  /** @type {[string, () => void]} */
  const again = ["Start again", () => start(files, flags)];

  const running = worker = new Worker(new URL("worker.js", import.meta.url));
  running.onerror = () => {
    if (worker === running) end("The explorer's Web Worker could not be started. Reload the page, in case the site was updated; or else the host's Content-Security-Policy must allow worker-src 'self'.", [reload]);
  };
  running.onmessage = (/** @type {MessageEvent<FromWorker>} */ { data }) => {
    if (worker !== running) return;
    switch (data.kind) {
      case "write": return show(data.bytes);
      case "draw": return screen.showCharts(data.charts);
      case "say": return words.show(data.words);
      case "address": return setAddress(data.query);
      case "download": return download(data.name, data.bytes);
      case "advice": return advice.push([data.label, () => start(files, [...flags, ...data.flags])]);
      case "detour": return advice.push([data.label, () => startAt(data.query, files, flags)]);
      case "refused": return end(data.text, [...advice, backToLattice]);
      case "ended": return end(`This command opens the same experiment in a terminal:\n${data.text}`, [again]);
      case "crashed": return end(`The explorer has stopped: ${data.text}`, [again, backToLattice]);
    }
  };
  const fileArguments = files.length ? [...flags, "--", files[0].name] : [];
  tell({ kind: "start", program, query: location.search, files, fileArguments, columns: screen.terminal.cols, rows: screen.terminal.rows });
}

/** @type {[string, () => void]} */
const backToLattice = ["Open the default lattice", () => startAt("")];
/** @type {[string, () => void]} */
const reload = ["Reload", () => location.reload()];

/** @type {(query: string, files?: File[], flags?: string[]) => void} */
function startAt(query, files, flags) {
  replaceAddress(query);
  start(files, flags);
}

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
  if (!touchOnly.matches && mayTakeFocus()) screen.terminal.focus();
}

let addressTimer = 0;

/**
 * Browsers limit how often the address may change, so it waits until a held key rests.
 * @param {string} query
 */
function setAddress(query) {
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => replaceAddress(query), 150);
}

/** @param {string} query */
function replaceAddress(query) {
  history.replaceState(null, "", query ? `?${query}` : location.pathname);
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
    button.onclick = (click) => press(button.dataset.key ?? "", click);
  }
  // Tab is one of the explorer's keys, so it cannot be the way out.
  document.onkeydown = (event) => {
    if (event.key !== "F2") return;
    const buttons = [...document.querySelectorAll("button")].filter((button) => button.offsetParent !== null);
    (document.activeElement === screen.terminal.textarea ? buttons[0] : screen.terminal).focus();
  };
  // A browser may keep this page while Notices is read, and come back with the focus on that link.
  window.onpageshow = () => element("panel").hidden && focusTerminal();
  element("type").onclick = () => screen.terminal.focus(); // which raises a phone's keyboard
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
showPanel("Loading…");
try {
  const prepareScreen = async () => {
    await Screen.loadFont();
    screen = new Screen(element("room"), element("terminal"), element("charts"), type);
    connectControls();
  };
  [program] = await Promise.all([loadProgram(progress), prepareScreen()]);
  start();
} catch (error) {
  showPanel(`The explorer could not be loaded (${error}). Check the connection. If the host has a Content-Security-Policy, it must allow worker-src 'self' and connect-src 'self'.`, [reload]);
}
