/** A worker is sent its module once. Requests that come before it wait. */
export type ToWorker = { module: WebAssembly.Module; withEngines: boolean } | Uint8Array;

export type FromWorker =
  | { answer: Uint8Array; file?: Blob }
  | { progress: number; countsStates: boolean }
  | { crash: string; cause: Failure };

/** Why a worker has ended: a panic in Rust, a module that did not load, or anything else. */
export type Failure = "panic" | "load" | "other";

/** The bytes in a buffer that can be transferred, which a view into wasm memory cannot. */
export function transferable(bytes: Uint8Array): Uint8Array {
  return bytes.byteLength === bytes.buffer.byteLength ? bytes : bytes.slice();
}

export function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
