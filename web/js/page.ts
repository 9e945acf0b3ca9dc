// Loads a release, and starts it.

import { describe } from "./messages";
import { unpack } from "./packing/unpack";

/** Whether the build packed the code, which it does for a release. */
declare const PACKED: boolean;

/** Defined in index.html, where it works even if this script does not. */
declare function cannotStart(reason: string): void;

async function fetchCode(name: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(new URL(PACKED ? `${name}.lzma` : name, import.meta.url));
  if (!response.ok) throw new Error(`${name}: HTTP ${response.status}`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  return PACKED ? unpack(name, bytes) : bytes;
}

/** Kept in memory, so that an open tab can start workers after its release has left the host. */
async function keepScript(name: string): Promise<string> {
  return URL.createObjectURL(new Blob([await fetchCode(name)], { type: "text/javascript" }));
}

/** Proofs and graphs are laid out from measured text, so the fonts must come first. */
function loadFonts(): Promise<unknown> {
  const loads: Promise<FontFace>[] = [];
  document.fonts.forEach((face) => loads.push(face.load()));
  return Promise.allSettled(loads);
}

async function keepForOfflineUse(): Promise<void> {
  try {
    await navigator.serviceWorker.register("service-worker.js");
  } catch {
    // Insecure origins and some private windows have no service workers; the page works online.
  }
}

async function start(): Promise<void> {
  const [module, engineScript, host] = await Promise.all([
    fetchCode("unfold.wasm").then((code) => WebAssembly.compile(code)),
    keepScript("engine.js"),
    keepScript("host.js").then((script): Promise<typeof import("./host")> => import(script)),
    loadFonts(),
  ]);
  host.install(engineScript, module);
  const engine: typeof import("./engine") = await import(engineScript);
  await engine.startPage(module, document.getElementById("app") as HTMLElement);
}

start().then(keepForOfflineUse, (error: unknown) => {
  console.error(error);
  cannotStart(describe(error));
});
