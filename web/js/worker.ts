import { transferable, type FromWorker } from "./messages";

export interface Checker {
  /** Asks a question. The bytes are handed over, not copied. */
  post(bytes: Uint8Array): void;
  terminate(): void;
}

/** Starts a worker. It calls `onCrash` at most once, and nothing after that or after `terminate`. */
export function startWorker(
  script: string,
  module: WebAssembly.Module,
  onAnswer: (bytes: Uint8Array) => void,
  onProgress: (fraction: number) => void,
  onCrash: (message: string, isPanic: boolean) => void,
): Checker {
  const worker = new Worker(script, { type: "module" });
  let running = true;
  const terminate = () => {
    running = false;
    worker.terminate();
  };
  const crash = (message: string, isPanic = false) => {
    if (!running) return;
    terminate();
    onCrash(message, isPanic);
  };

  worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
    if (!running) return;
    if ("answer" in data) onAnswer(data.answer);
    else if ("progress" in data) onProgress(data.progress);
    else crash(data.crash, data.isPanic);
  };
  worker.onmessageerror = () => crash("a message from the worker was lost");
  worker.onerror = (event) => {
    event.preventDefault();
    crash(event.message || "the worker did not start");
  };

  // The browser holds messages, in order, until the worker's script has run.
  worker.postMessage(module);
  return {
    post(bytes) {
      const request = transferable(bytes);
      worker.postMessage(request, [request.buffer]);
    },
    terminate,
  };
}
