// The bindings of both Rust modules. The page imports this file and each worker runs it, so it is
// downloaded once.

import * as engines from "unfold-engines";
import init, * as page from "unfold-web";
import { describe, transferable, type FromWorker, type ToWorker } from "./messages";

const PROGRESS_INTERVAL_MS = 30;

export async function startPage(module: WebAssembly.Module, root: HTMLElement): Promise<void> {
  await init({ module_or_path: module });
  root.replaceChildren();
  page.start_page();
}

function send(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

let answer: typeof page.answer | undefined;
const waiting: Uint8Array[] = [];

/** Of the request that is being answered: when its progress was last told, and its file so far. */
let reported = -Infinity;
let chunks: Blob[] = [];

/** What the crate `unfold-worker` calls. */
const unfoldWorker = {
  reportProgress(progress: number, countsStates: boolean): void {
    if (performance.now() - reported < PROGRESS_INTERVAL_MS) return;
    reported = performance.now();
    send({ progress, countsStates });
  },
  // A blob is a copy, which the browser may keep on disk.
  appendToFile: (chunk: Uint8Array<ArrayBuffer>) => void chunks.push(new Blob([chunk])),
  reportPanic: (message: string) => send({ crash: message, cause: "panic" }),
};

function receive(message: ToWorker): void {
  if (message instanceof Uint8Array) {
    waiting.push(message);
  } else {
    (message.withEngines ? engines.initSync : page.initSync)({ module: message.module });
    answer = message.withEngines ? engines.answer : page.answer;
  }
  if (!answer) return;
  for (const request of waiting.splice(0)) {
    const bytes = transferable(answer(request));
    send({ answer: bytes, file: chunks.length > 0 ? new Blob(chunks) : undefined }, [bytes.buffer]);
    [reported, chunks] = [-Infinity, []];
  }
}

if (typeof document === "undefined") {
  Object.assign(globalThis, { unfoldWorker });
  onmessage = ({ data }: MessageEvent<ToWorker>) => {
    try {
      receive(data);
    } catch (error) {
      // After a panic the page has had its message, and no longer listens. Rust traps without one
      // only when it cannot allocate.
      const isAbort = error instanceof WebAssembly.RuntimeError && error.message.includes("unreachable");
      send({ crash: isAbort ? "out of memory" : describe(error), cause: "other" });
      // After a trap the module's memory cannot be trusted.
      close();
    }
  };
  onmessageerror = () => send({ crash: "a message to the worker was lost", cause: "other" });
}
