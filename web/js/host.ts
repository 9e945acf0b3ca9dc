// What only JavaScript can do, as web/src/host.rs binds it.

import { copyText } from "./clipboard";
import { reportCrash } from "./crash";
import { download } from "./download";
import { setVocabulary } from "./editor/colourings";
import { createEditor } from "./editor/editor";
import { keepFocus } from "./focus";
import { startWorker } from "./worker";

async function setFullScreen(on: boolean): Promise<void> {
  try {
    if (on) await document.documentElement.requestFullscreen();
    else if (document.fullscreenElement) await document.exitFullscreen();
  } catch {
    // Refused without a gesture and in some frames; the page still fills its window.
  }
}

/** Whether the browser promises to keep local storage until the user clears it. */
async function persistStorage(): Promise<boolean> {
  try {
    return await navigator.storage.persist();
  } catch {
    // An insecure origin cannot even ask.
    return false;
  }
}

async function storeRelease(): Promise<void> {
  try {
    await navigator.serviceWorker.register("service-worker.js");
  } catch {
    // Insecure origins and some private windows have no service workers; the page works online.
  }
}

export function install(engineScript: string, module: WebAssembly.Module): void {
  const unfoldHost = {
    startWorker: startWorker.bind(null, engineScript, module),
    createEditor,
    setVocabulary,
    download,
    copyText,
    setFullScreen,
    persistStorage,
    storeRelease,
    reportCrash,
  };
  Object.assign(globalThis, { unfoldHost });
  keepFocus();
}
