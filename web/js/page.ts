// Loads a release, and starts it.

import { assetUrl, compileModule, fetchAsset } from "./assets";
import { describe } from "./messages";

// index.html defines these two, so that they work even if this script does not.
/** Why this browser cannot run the page, which the user has been told. */
declare const obstacle: string | null;
declare function cannotStart(reason: string): void;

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

async function start(): Promise<void> {
  const [module, engineScript, host] = await Promise.all([
    compileModule("unfold.wasm"),
    keepScript("engine.js"),
    import(assetUrl("host.js")) as Promise<typeof import("./host")>,
    loadFonts(),
  ]);
  host.install(engineScript, module);
  const engine: typeof import("./engine") = await import(engineScript);
  await engine.startPage(module, document.getElementById("app") as HTMLElement);
}

if (!obstacle) {
  start().catch((error: unknown) => {
    console.error(error);
    cannotStart(describe(error));
  });
}
