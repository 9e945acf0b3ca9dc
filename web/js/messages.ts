/** The first message to a worker is the compiled module; every later one is a request. */
export type ToWorker = WebAssembly.Module | Uint8Array;

export type FromWorker = { answer: Uint8Array } | { progress: number } | { crash: string; isPanic: boolean };

/** The bytes in a buffer that can be transferred, which a view into wasm memory cannot. */
export function transferable(bytes: Uint8Array): Uint8Array {
  return bytes.byteLength === bytes.buffer.byteLength ? bytes : bytes.slice();
}

export function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
