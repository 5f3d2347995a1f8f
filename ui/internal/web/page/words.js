// The explorer's words as ordinary text, in a live region that a screen reader announces.

// The headline is announced only when the run has settled. A study takes minutes to, so
// any other sentence is also announced once it has held still for this long.
const stillMilliseconds = 1500;

export class WordsPane {
  /** @type {Map<HTMLElement, number>} */
  timers = new Map();

  /**
   * @param {HTMLElement} region has a child for each part of the words, which its data-part names
   * @param {(key: string, click: MouseEvent) => void} press
   */
  constructor(region, press) {
    this.region = region;
    this.press = press;
  }

  /** @param {Words} words */
  show(words) {
    const hadFocus = this.region.contains(document.activeElement);
    this.region.classList.toggle("lesson", Boolean(words.Title));
    for (const part of /** @type {NodeListOf<HTMLElement>} */ (this.region.querySelectorAll("[data-part]"))) {
      const content = words[/** @type {Exclude<keyof Words, "Settled">} */ (part.dataset.part)];
      if (typeof content === "string") {
        this.showText(part, content, words.Settled);
      } else {
        this.showButtons(part, content ?? []);
      }
    }
    if (hadFocus && !this.region.contains(document.activeElement)) this.region.querySelector("button")?.focus();
  }

  /**
   * Text that may still change is hidden from a screen reader. It is announced by being put in again, unhidden.
   * @type {(part: HTMLElement, text: string, settled: boolean) => void}
   */
  showText(part, text, settled) {
    const announce = () => part.replaceChildren(text);
    const isHeldBack = part.firstElementChild !== null;
    if (text === part.textContent && !(settled && isHeldBack)) return;
    if (part.matches("[data-part=Title], [data-part=Answer]")) this.region.scrollTop = 0;
    clearTimeout(this.timers.get(part));
    if (settled || !text) return announce();
    const draft = document.createElement("span");
    draft.textContent = text;
    draft.setAttribute("aria-hidden", "true");
    part.replaceChildren(draft);
    if (part.dataset.part !== "Headline") this.timers.set(part, setTimeout(announce, stillMilliseconds));
  }

  /**
   * A button stays in place while its key does, so that it is not lost under a finger.
   * @type {(part: HTMLElement, buttons: KeyButton[]) => void}
   */
  showButtons(part, buttons) {
    const keys = JSON.stringify(buttons.map(({ Key }) => Key));
    if (keys !== part.dataset.keys) {
      part.dataset.keys = keys;
      part.replaceChildren(...buttons.map(({ Key }) =>
        Object.assign(document.createElement("button"), { onclick: (/** @type {MouseEvent} */ click) => this.press(Key, click) })));
    }
    buttons.forEach(({ Label }, k) => {
      if (part.children[k].textContent !== Label) part.children[k].textContent = Label;
    });
  }
}
