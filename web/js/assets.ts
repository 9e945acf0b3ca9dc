// The files of this release, which lie beside its scripts.

export function assetUrl(name: string): string {
  return new URL(name, import.meta.url).href;
}

export async function fetchAsset(name: string): Promise<Response> {
  const response = await fetch(assetUrl(name));
  if (!response.ok) throw new Error(`${name}: HTTP ${response.status}`);
  return response;
}

/** Compiles a module as it arrives, which browsers do only if the host gives it the right type. */
export async function compileModule(name: string): Promise<WebAssembly.Module> {
  const response = await fetchAsset(name);
  if (response.headers.get("Content-Type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}
