// The messages between page.js and worker.js.
type ToWorker =
  | { kind: "start"; program: WebAssembly.Module; query: string; files: File[]; fileArguments: string[]; columns: number; rows: number }
  | { kind: "input"; text: string }
  | { kind: "size"; columns: number; rows: number };

type FromWorker =
  | { kind: "write"; bytes: Uint8Array }
  | { kind: "draw"; charts: Chart[] }
  | { kind: "say"; words: Words }
  | { kind: "detour"; label: string; query: string }
  | { kind: "address"; query: string }
  | { kind: "download"; name: string; bytes: Uint8Array<ArrayBuffer> }
  | { kind: "advice"; label: string; flags: string[] }
  | { kind: "refused" | "ended" | "crashed"; text: string };

// A chart's place is in cells. These three follow the types of the Go package host.
type Chart = { x: number; y: number; width: number; height: number; svg: string };
type KeyButton = { Key: string; Label: string };
type Words = { Settled: boolean }
  & Record<"Headline" | "Notice" | "Menu" | "Title" | "Warning" | "Caption" | "Question" | "Prediction" | "Task" | "Answer" | "Tally", string>
  & Record<"Choices" | "TaskKeys" | "Ways", KeyButton[] | null>;

// What the scripts in vendor/ define.
declare const Terminal: typeof import("@xterm/xterm").Terminal;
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
