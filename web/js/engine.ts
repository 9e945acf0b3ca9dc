// The Rust module's bindings. The page imports this file and each worker runs it, so it is
// downloaded once.

import init, { answer, initSync, start_page, start_worker } from "unfold-web";
import { describe, transferable, type FromWorker, type ToWorker } from "./messages";

const PROGRESS_INTERVAL_MS = 30;

export async function startPage(module: WebAssembly.Module, root: HTMLElement): Promise<void> {
  await init({ module_or_path: module });
  root.replaceChildren();
  start_page();
}

function send(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

function respond(request: Uint8Array): void {
  let reported = -Infinity;
  const bytes = transferable(
    answer(request, (progress) => {
      if (performance.now() - reported < PROGRESS_INTERVAL_MS) return;
      reported = performance.now();
      send({ progress });
    }),
  );
  send({ answer: bytes }, [bytes.buffer]);
}

function start(module: WebAssembly.Module): void {
  initSync({ module });
  start_worker((message) => send({ crash: message, isPanic: true }));
}

if (typeof document === "undefined") {
  onmessage = ({ data }: MessageEvent<ToWorker>) => {
    try {
      if (data instanceof Uint8Array) respond(data);
      else start(data);
    } catch (error) {
      // After a panic the page has had its message, and no longer listens. Rust traps without one
      // only when it cannot allocate.
      const isAbort = error instanceof WebAssembly.RuntimeError && error.message.includes("unreachable");
      send({ crash: isAbort ? "out of memory" : describe(error), isPanic: false });
      // After a trap the module's memory cannot be trusted.
      close();
    }
  };
  onmessageerror = () => send({ crash: "a message to the worker was lost", isPanic: false });
}
