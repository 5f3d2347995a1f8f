// Checks that the browser and the host let the explorer run, and then loads the page's modules.
// This is no module itself, since an old browser or a sandbox would refuse one without a word.

const policyAdvice = "Ask for a policy that allows script-src 'self' 'wasm-unsafe-eval' and style-src 'self' 'unsafe-inline', or use another host.";

function canCompile() {
  const emptyModule = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]);
  try {
    return Boolean(new WebAssembly.Instance(new WebAssembly.Module(emptyModule))); // WebKit forbids only the instance
  } catch {
    return false;
  }
}

// xterm.js writes style sheets of its own. A style element that is forbidden gets no sheet.
function canStyle() {
  const style = document.createElement("style");
  style.textContent = "p {}";
  document.head.append(style);
  const allowed = style.sheet !== null;
  style.remove();
  return allowed;
}

/** Returns why the explorer cannot run here, or nothing if it can. */
function obstacle() {
  if (location.protocol === "file:") {
    return "A browser does not run this page from a file. Put its folder on a web host, or serve it with python3 -m http.server.";
  }
  if (window.origin === "null") {
    return "This page is in a sandbox that keeps it from its own files. The frame's sandbox attribute needs allow-same-origin.";
  }
  if (!window.WebAssembly || !window.DecompressionStream) {
    return "This browser is too old, or has WebAssembly turned off. The page needs Safari 16.4, Firefox 113 or Chrome 108.";
  }
  if (!canCompile()) return `The host's Content-Security-Policy forbids WebAssembly. ${policyAdvice}`;
  if (!canStyle()) return `The host's Content-Security-Policy forbids the terminal's styles. ${policyAdvice}`;
  return "";
}

/** @param {string} reason */
function giveUp(reason) {
  /** @type {HTMLElement} */ (document.getElementById("message")).textContent = reason;
}

const reason = obstacle();
if (reason) {
  giveUp(reason);
} else {
  import("./page.js").catch((error) => giveUp(`The page's files could not be loaded (${error}). Reload it: the site may have been updated.`));
}
