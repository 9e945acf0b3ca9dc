import { compileModule } from "./assets";
import { describe, transferable, type Failure, type FromWorker } from "./messages";

export interface Checker {
  /** Asks a question. The bytes are handed over, not copied. */
  post(bytes: Uint8Array): void;
  terminate(): void;
}

let enginesModule: Promise<WebAssembly.Module> | undefined;

/** Every worker gets the one download, which is tried again only if it has failed. */
function loadEngines(): Promise<WebAssembly.Module> {
  return (enginesModule ??= compileModule("engines.wasm").catch((error: unknown) => {
    enginesModule = undefined;
    throw error;
  }));
}

/**
 * Starts a worker, which takes requests at once, even while its module is on its way. It calls
 * `onCrash` at most once, and nothing after that or after `terminate`.
 */
export function startWorker(
  script: string,
  pageModule: WebAssembly.Module,
  withEngines: boolean,
  onAnswer: (bytes: Uint8Array, file?: Blob) => void,
  onProgress: (amount: number, countsStates: boolean) => void,
  onCrash: (message: string, cause: Failure) => void,
): Checker {
  const worker = new Worker(script, { type: "module" });
  let running = true;
  const terminate = () => {
    running = false;
    worker.terminate();
  };
  const crash = (message: string, cause: Failure = "other") => {
    if (!running) return;
    terminate();
    onCrash(message, cause);
  };

  worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
    if (!running) return;
    if ("answer" in data) onAnswer(data.answer, data.file);
    else if ("progress" in data) onProgress(data.progress, data.countsStates);
    else crash(data.crash, data.cause);
  };
  worker.onmessageerror = () => crash("a message from the worker was lost");
  worker.onerror = (event) => {
    event.preventDefault();
    crash(event.message || "the worker did not start");
  };

  // The browser holds messages, in order, until the worker's script has run.
  const start = (module: WebAssembly.Module) => worker.postMessage({ module, withEngines });
  if (withEngines) loadEngines().then(start, (error: unknown) => crash(describe(error), "load"));
  else start(pageModule);
  return {
    post(bytes) {
      const request = transferable(bytes);
      worker.postMessage(request, [request.buffer]);
    },
    terminate,
  };
}
