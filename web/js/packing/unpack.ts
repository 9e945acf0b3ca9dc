import { decompress } from "./lzma";
import { join, split } from "./streams";

const isModule = (name: string) => name.endsWith(".wasm");

/** What the build compresses, for a file of this name. */
export function arrange(name: string, content: Uint8Array): Uint8Array {
  return isModule(name) ? split(content) : content;
}

export function unpack(name: string, packed: Uint8Array): Uint8Array<ArrayBuffer> {
  const content = decompress(packed);
  return isModule(name) ? join(content) : content;
}
