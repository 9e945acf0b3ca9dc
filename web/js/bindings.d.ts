/** What wasm-bindgen generates for the crate `unfold-web`; the build points this name at it. */
declare module "unfold-web" {
  export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  export function initSync(options: { module: WebAssembly.Module }): unknown;
  export function start_page(): void;
  export function answer(request: Uint8Array): Uint8Array;
}

/** The same for the crate `unfold-engines`. */
declare module "unfold-engines" {
  export { answer, initSync } from "unfold-web";
}
