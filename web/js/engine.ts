// The Rust module's bindings. The page imports this file and each worker runs it, so it is
// downloaded once.

import init, { answer, initSync, start_page } from "unfold-web";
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

if (typeof document === "undefined") {
  onmessage = ({ data }: MessageEvent<ToWorker>) => {
    try {
      if (data instanceof Uint8Array) respond(data);
      else initSync({ module: data });
    } catch (error) {
      // After a trap the module's memory cannot be trusted.
      send({ crash: describe(error) });
      close();
    }
  };
  onmessageerror = () => send({ crash: "a message to the worker was lost" });
}
