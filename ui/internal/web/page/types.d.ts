// The messages between page.js and worker.js.
type ToWorker =
  | { kind: "start"; program: WebAssembly.Module; query: string; files: File[]; fileArguments: string[]; columns: number; rows: number }
  | { kind: "input"; text: string }
  | { kind: "size"; columns: number; rows: number };

type FromWorker =
  | { kind: "write"; bytes: Uint8Array }
  | { kind: "address"; query: string }
  | { kind: "download"; name: string; bytes: Uint8Array<ArrayBuffer> }
  | { kind: "advice"; label: string; flags: string[] }
  | { kind: "refused" | "ended" | "crashed"; text: string };

// What the scripts in vendor/ define.
declare const Terminal: typeof import("@xterm/xterm").Terminal;
declare const ImageAddon: typeof import("@xterm/addon-image");
declare function importScripts(...addresses: string[]): void;
declare const fs: FileSystemForGo;
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

type Done<Result> = (error: Error | null, result?: Result) => void;

interface FileSystemForGo {
  open(path: string, flags: number, mode: number, done: Done<number>): void;
  stat(path: string, done: Done<object>): void;
  fstat(descriptor: number, done: Done<object>): void;
  read(descriptor: number, buffer: Uint8Array, offset: number, length: number, position: number | null, done: Done<number>): void;
  close(descriptor: number, done: Done<void>): void;
}
