// Downloads and compiles the Go program.

const firstByteOfGzip = 0x1f;

/**
 * The program is stored gzipped, so that it is small whatever the host does. A host that
 * sends it with Content-Encoding: gzip has the browser unpack it, so its first byte decides.
 * @param {HTMLProgressElement} progress shows the share that has come, if the whole size is known
 */
export async function loadProgram(progress) {
  const response = await fetch(new URL("isinglass.bin", import.meta.url));
  if (!response.ok || !response.body) throw new Error(`the host answered ${response.status} for the program`);
  const total = response.headers.has("Content-Encoding") ? 0 : Number(response.headers.get("Content-Length"));
  let loaded = 0;
  const counter = new TransformStream({
    transform(chunk, output) {
      loaded += chunk.length;
      if (total) progress.value = loaded / total;
      output.enqueue(chunk);
    },
  });
  const [head, whole] = response.body.pipeThrough(counter).tee();
  const reader = head.getReader();
  const { value: firstBytes } = await reader.read();
  reader.cancel().catch(() => {}); // the other branch reports any failure
  const code = firstBytes?.[0] === firstByteOfGzip ? whole.pipeThrough(new DecompressionStream("gzip")) : whole;
  return WebAssembly.compileStreaming(new Response(code, { headers: { "Content-Type": "application/wasm" } }));
}
