// Loads a release, and starts it.

import { XzReadableStream } from "xz-decompress";
import { describe } from "./messages";

/** Whether the build packed the code with xz, which it does for a release. */
declare const PACKED: boolean;

/** Defined in index.html, where it works even if this script does not. */
declare function cannotStart(reason: string): void;

/** A file of code, with the type that browsers insist on and not every host sends. */
async function fetchCode(name: string, type: string): Promise<Response> {
  const { ok, status, body } = await fetch(new URL(PACKED ? `${name}.xz` : name, import.meta.url));
  if (!ok || !body) throw new Error(`${name}: HTTP ${status}`);
  return new Response(PACKED ? new XzReadableStream(body) : body, { headers: { "Content-Type": type } });
}

/** Kept in memory, so that an open tab can start workers after its release has left the host. */
async function keepScript(name: string): Promise<string> {
  return URL.createObjectURL(await (await fetchCode(name, "text/javascript")).blob());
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
    WebAssembly.compileStreaming(fetchCode("unfold.wasm", "application/wasm")),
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
