// The terminal on the page: its size, its colours, the charts behind it, and the mouse or finger on it.

// Cells have this size in CSS pixels, or as nearly as the browser sets the font.
// The whole terminal, and so its font, is then scaled to the window.
const cell = { width: 10, height: 20 };
const family = '"Isinglass Mono", monospace';
const advance = 0.6016; // of a letter of that font, as a share of its size, rounded down

const themes = {
  dark: { background: "#000000", foreground: "#eeeeee" },
  light: { background: "#ffffff", foreground: "#1c1c1c" },
};

export class Screen {
  scale = 1;
  /**
   * The charts on show, by their place and their SVG text.
   * @type {Map<string, Element>}
   */
  shown = new Map();

  /**
   * @param {HTMLElement} room the space to fill
   * @param {HTMLElement} holder the terminal's element in it
   * @param {Element} charts an SVG element as large as the terminal
   * @param {(text: string) => void} send takes what a terminal would send to the program
   */
  constructor(room, holder, charts, send) {
    this.room = room;
    this.holder = holder;
    this.charts = charts;
    this.send = send;
    Terminal.strings.promptLabel = "The explorer's keys. Press F2 to leave them for the page's buttons, and again to come back.";
    this.terminal = new Terminal({ fontFamily: family, fontSize: cell.width / advance, scrollback: 0 });
    this.terminal.open(holder);
    this.terminal.onData(send);
    // The explorer needs no chords, so the browser keeps its own, and ctrl+z does nothing.
    this.terminal.attachCustomKeyEventHandler((key) => !key.ctrlKey && !key.metaKey && !/^F\d/.test(key.key) || key.getModifierState("AltGraph"));
  }

  static loadFont() {
    return document.fonts.load(`16px ${family}`);
  }

  /** @param {boolean} light */
  setTheme(light) {
    document.documentElement.classList.toggle("light", light);
    this.terminal.options.theme = light ? themes.light : themes.dark;
    // This is a terminal's answer when asked for its background, which the explorer follows.
    const level = light ? "ffff" : "0000";
    this.send(`\x1b]11;rgb:${level}/${level}/${level}\x1b\\`);
  }

  /**
   * Replaces all the charts at once. They are placed in cells, so they line up with the text at any size.
   * @param {Chart[]} charts
   */
  showCharts(charts) {
    const before = this.shown;
    this.shown = new Map();
    for (const { svg, ...cells } of charts) {
      const key = JSON.stringify(cells) + svg;
      const picture = before.get(key) ?? new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
      if (!before.delete(key)) {
        for (const [name, value] of Object.entries({ ...cells, preserveAspectRatio: "none" })) picture.setAttribute(name, String(value));
        this.charts.append(picture);
      }
      this.shown.set(key, picture);
    }
    for (const picture of before.values()) picture.remove();
  }

  // fit shows 120×36 cells where they can be read, and never fewer than 80×24.
  fit() {
    const { clientWidth: width, clientHeight: height } = this.room;
    /** @type {(columns: number, rows: number) => number} */
    const scaleFor = (columns, rows) => Math.min(width / columns / cell.width, height / rows / cell.height);
    const readable = 0.8;
    const wanted = Math.min(Math.max(scaleFor(120, 36), readable), scaleFor(80, 24));
    // A cell that is a whole number of the display's pixels leaves no seams in the maps.
    const pixels = cell.width * devicePixelRatio;
    this.scale = Math.max(1, Math.floor(wanted * pixels + 1e-6)) / pixels;
    const columns = Math.floor(width / this.scale / cell.width + 1e-6);
    const rows = Math.floor(height / this.scale / cell.height + 1e-6);
    // Upright on a phone, rows beyond these would only stretch the charts.
    this.terminal.resize(Math.max(80, columns), Math.max(24, Math.min(rows, Math.floor(columns * 0.7))));
    this.correctLineHeight();
    this.charts.setAttribute("viewBox", `0 0 ${this.terminal.cols} ${this.terminal.rows}`);
    this.holder.style.transform = `scale(${this.scale})`;
  }

  // xterm.js takes the height of a row from the font, which browsers round differently.
  correctLineHeight() {
    const options = this.terminal.options;
    options.lineHeight = 1;
    const natural = this.holder.offsetHeight / this.terminal.rows;
    options.lineHeight = Math.max(1, (Math.ceil(cell.height * devicePixelRatio) + 0.5) / devicePixelRatio / natural);
  }

  /**
   * Reports the mouse and touches on a surface as a terminal reports its mouse
   * (SGR mode). xterm.js would allow for neither the scaling nor a finger.
   * @param {HTMLElement} surface
   */
  followPointer(surface) {
    /** @type {(event: MouseEvent, code: number, end?: string) => void} */
    const report = (event, code, end = "M") => {
      const box = this.holder.getBoundingClientRect();
      const column = Math.max(1, Math.ceil((event.clientX - box.left) / box.width * this.terminal.cols));
      const row = Math.max(1, Math.ceil((event.clientY - box.top) / box.height * this.terminal.rows));
      this.send(`\x1b[<${code};${column};${row}${end}`);
    };
    const drag = 32, wheelUp = 64, wheelDown = 65;
    surface.onpointerdown = (event) => {
      event.preventDefault();
      surface.setPointerCapture(event.pointerId);
      if (event.pointerType === "mouse") this.terminal.focus(); // on a phone that would raise the keyboard
      if (event.button <= 2) report(event, event.button);
    };
    surface.onpointermove = (event) => {
      if (event.buttons === 1) report(event, drag);
    };
    surface.onpointerup = surface.onpointercancel = (event) => report(event, 0, "m");
    for (const type of ["mousedown", "contextmenu"]) surface.addEventListener(type, (event) => event.preventDefault());
    // A quick drag would otherwise count as a fling, and the next tap would only stop it. Two fingers still zoom.
    surface.addEventListener("touchmove", (event) => event.touches.length === 1 && event.preventDefault(), { passive: false });
    surface.addEventListener("wheel", (event) => event.deltaY && !event.ctrlKey && report(event, event.deltaY < 0 ? wheelUp : wheelDown), { passive: true });
  }
}
