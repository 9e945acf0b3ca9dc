// Loads a release, and starts it.

import { describe } from "./messages";

// index.html defines these two, so that they work even if this script does not.
/** Why this browser cannot run the page, which the user has been told. */
declare const obstacle: string | null;
declare function cannotStart(reason: string): void;

function assetUrl(name: string): string {
  return new URL(name, import.meta.url).href;
}

async function fetchAsset(name: string): Promise<Response> {
  const response = await fetch(assetUrl(name));
  if (!response.ok) throw new Error(`${name}: HTTP ${response.status}`);
  return response;
}

/** Compiles the module as it arrives, which browsers do only if the host gives it the right type. */
async function compileModule(): Promise<WebAssembly.Module> {
  const response = await fetchAsset("unfold.wasm");
  if (response.headers.get("Content-Type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Kept in memory, so that an open tab can start workers after its release has left the host. */
async function keepScript(name: string): Promise<string> {
  const code = await (await fetchAsset(name)).arrayBuffer();
  return URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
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
    compileModule(),
    keepScript("engine.js"),
    import(assetUrl("host.js")) as Promise<typeof import("./host")>,
    loadFonts(),
  ]);
  host.install(engineScript, module);
  const engine: typeof import("./engine") = await import(engineScript);
  await engine.startPage(module, document.getElementById("app") as HTMLElement);
}

if (!obstacle) {
  start().then(keepForOfflineUse, (error: unknown) => {
    console.error(error);
    cannotStart(describe(error));
  });
}
