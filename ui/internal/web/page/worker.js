// The Web Worker that runs the Go program, so that the page never waits for it.
importScripts("vendor/wasm_exec.js");

/** @param {FromWorker} message */
const post = (message) => postMessage(message);

// Errors go the same way as messages, so that none overtakes the news that the program has
// ended. Go throws one if a timer or a waiting goroutine is woken after that.
addEventListener("error", (event) => {
  event.preventDefault();
  post({ kind: "crashed", text: event.message });
});

let input = "";

// The Go program, in ../wasm, uses this object.
const page = {
  query: "",
  fileArguments: /** @type {string[]} */ ([]),
  columns: 0,
  rows: 0,
  // The Go program replaces this, to hear of input and of a new size.
  notify() {},
  takeInput() {
    const text = input;
    input = "";
    return text;
  },
  write: (/** @type {Uint8Array} */ bytes) => post({ kind: "write", bytes }),
  /** @type {(x: number, y: number, width: number, height: number, svg: string) => Chart} */
  chart: (x, y, width, height, svg) => ({ x, y, width, height, svg }),
  draw: (/** @type {Chart[]} */ charts) => post({ kind: "draw", charts }),
  say: (/** @type {string} */ json) => post({ kind: "say", words: JSON.parse(json) }),
  address: (/** @type {string} */ query) => post({ kind: "address", query }),
  download: (/** @type {string} */ name, /** @type {Uint8Array<ArrayBuffer>} */ bytes) => post({ kind: "download", name, bytes }),
  advice: (/** @type {string} */ label, /** @type {string[]} */ flags) => post({ kind: "advice", label, flags }),
  detour: (/** @type {string} */ label, /** @type {string} */ query) => post({ kind: "detour", label, query }),
  refused: (/** @type {string} */ text) => post({ kind: "refused", text }),
  ended: (/** @type {string} */ text) => post({ kind: "ended", text }),
};
Object.assign(globalThis, { page });

/**
 * Lets Go's os package read the user's files, and no others. Go expects Node's fs module.
 * @param {Map<string, Uint8Array>} files
 */
function provideFiles(files) {
  const firstDescriptor = 3;
  /** @type {{bytes: Uint8Array, at: number}[]} */
  const opened = [];
  const find = (/** @type {string} */ path) => files.get(path.replace(/^\.\//, ""));
  const notFound = () => Object.assign(new Error("no such file"), { code: "ENOENT" });
  const statusOf = (/** @type {Uint8Array} */ bytes) => ({
    mode: 0o100444, size: bytes.length, isDirectory: () => false,
    dev: 0, ino: 0, nlink: 1, uid: 0, gid: 0, rdev: 0, blksize: 0, blocks: 0, atimeMs: 0, mtimeMs: 0, ctimeMs: 0,
  });
  /** @type {FileSystemForGo} */
  const methods = {
    open(path, _flags, _mode, done) {
      const bytes = find(path);
      return bytes ? done(null, firstDescriptor + opened.push({ bytes, at: 0 }) - 1) : done(notFound());
    },
    stat(path, done) {
      const bytes = find(path);
      return bytes ? done(null, statusOf(bytes)) : done(notFound());
    },
    fstat(descriptor, done) {
      const file = opened[descriptor - firstDescriptor];
      return file ? done(null, statusOf(file.bytes)) : done(notFound());
    },
    read(descriptor, buffer, offset, length, position, done) {
      const file = opened[descriptor - firstDescriptor];
      const from = position ?? file.at;
      const part = file.bytes.subarray(from, from + length);
      buffer.set(part, offset);
      if (position === null) file.at += part.length;
      done(null, part.length);
    },
    close: (_descriptor, done) => done(null),
  };
  Object.assign(fs, methods);
}

/** @param {ToWorker & {kind: "start"}} start */
async function run({ program, files, query, fileArguments, columns, rows }) {
  Object.assign(page, { query, fileArguments, columns, rows });
  const contents = new Map();
  for (const file of files) contents.set(file.name, new Uint8Array(await file.arrayBuffer()));
  provideFiles(contents);
  const go = new Go();
  await go.run(await WebAssembly.instantiate(program, go.importObject));
  // A program that ends by itself has said so, and the page no longer listens.
  throw new Error("it has met an internal error, or run out of memory. The browser's console has the details.");
}

onmessage = (/** @type {MessageEvent<ToWorker>} */ { data }) => {
  switch (data.kind) {
    case "start":
      run(data).catch((error) => post({ kind: "crashed", text: error.message }));
      return;
    case "input":
      input += data.text;
      break;
    case "size":
      Object.assign(page, { columns: data.columns, rows: data.rows });
  }
  page.notify();
};
