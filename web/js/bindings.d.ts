/** What wasm-bindgen generates for the crate `unfold-web`; the build points this name at it. */
declare module "unfold-web" {
  export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  export function initSync(options: { module: WebAssembly.Module }): unknown;
  export function start_page(): void;
  export function start_worker(onPanic: (message: string) => void): void;
  export function answer(request: Uint8Array, progress: (fraction: number) => void): Uint8Array;
}

/** The same for the crate `unfold-mail-wasm`. */
declare module "unfold-mail" {
  export default function init(options: { module_or_path: ArrayBuffer }): Promise<unknown>;
  export function read_mail(text: string): Uint8Array;
}
