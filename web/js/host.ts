// What only JavaScript can do, as web/src/host.rs binds it.

import { copyText } from "./clipboard";
import { reportCrash } from "./crash";
import { download, downloadPng } from "./download";
import { createEditor, setVocabulary } from "./editor/editor";
import { keepFocus } from "./focus";
import { describe } from "./messages";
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

async function loadMailReader(): Promise<(text: string) => Uint8Array> {
  const url = (name: string) => new URL(name, import.meta.url).href;
  const [mail, response] = await Promise.all([import(url("mail.js")) as Promise<typeof import("./mail")>, fetch(url("mail.wasm"))]);
  await mail.init({ module_or_path: await response.arrayBuffer() });
  return mail.readMail;
}

let mailReader: ReturnType<typeof loadMailReader> | undefined;

/** The mails in a text. It is rejected with a sentence on why there are none. */
async function readMail(text: string): Promise<Uint8Array> {
  const read = await (mailReader ??= loadMailReader()).catch(() => {
    mailReader = undefined;
    return Promise.reject("The reader of mail did not load. Check your connection, and reload the page.");
  });
  try {
    return read(text);
  } catch (error) {
    return Promise.reject(`The reader of mail failed (${describe(error)}).`);
  }
}

export function install(engineScript: string, module: WebAssembly.Module): void {
  const unfoldHost = {
    startWorker: startWorker.bind(null, engineScript, module),
    createEditor,
    setVocabulary,
    download,
    downloadPng,
    copyText,
    setFullScreen,
    persistStorage,
    readMail,
    reportCrash,
  };
  Object.assign(globalThis, { unfoldHost });
  keepFocus();
}
