// Loads a release, gives the Rust side what only JavaScript can do, and starts it.

import { copyText } from "./clipboard";
import { download, downloadPng } from "./download";
import { createEditor } from "./editor/editor";
import { describe } from "./messages";
import { startWorker } from "./worker";

/** Defined in index.html, where it works even if this script does not. */
declare function cannotStart(reason: string): void;

async function fetchAsset(name: string): Promise<Response> {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`${name}: HTTP ${response.status}`);
  return response;
}

async function compileModule(): Promise<WebAssembly.Module> {
  const response = await fetchAsset("unfold.wasm");
  // Streaming insists on this type, which not every host sends.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** Kept in memory, so that an open tab can start workers after its release has left the host. */
async function keepEngineScript(): Promise<string> {
  const source = await (await fetchAsset("engine.js")).text();
  return URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
}

/** Proofs and graphs are laid out from measured text, so the fonts must come first. */
function loadFonts(): Promise<unknown> {
  const loads: Promise<FontFace>[] = [];
  document.fonts.forEach((face) => loads.push(face.load()));
  return Promise.allSettled(loads);
}

async function setFullScreen(on: boolean): Promise<void> {
  try {
    if (on) await document.documentElement.requestFullscreen();
    else if (document.fullscreenElement) await document.exitFullscreen();
  } catch {
    // Refused without a gesture and in some frames; the page still fills its window.
  }
}

async function keepForOfflineUse(): Promise<void> {
  try {
    await navigator.serviceWorker.register("service-worker.js");
  } catch {
    // Insecure origins and some private windows have no service workers; the page works online.
  }
}

async function start(): Promise<void> {
  const [module, script] = await Promise.all([compileModule(), keepEngineScript(), loadFonts()]);
  const unfoldHost = {
    startWorker: startWorker.bind(null, script, module),
    createEditor,
    download,
    downloadPng,
    copyText,
    setFullScreen,
  };
  Object.assign(globalThis, { unfoldHost });
  const engine: typeof import("./engine") = await import(script);
  await engine.startPage(module, document.getElementById("app") as HTMLElement);
}

start().then(keepForOfflineUse, (error: unknown) => {
  console.error(error);
  cannotStart(describe(error));
});
