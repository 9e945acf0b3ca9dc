import path from "node:path";
import esbuild from "esbuild";
import { filesUnder, root } from "./files.mjs";

/** The oldest that run the page, as in docs/hosting.md. */
const BROWSERS = ["chrome123", "firefox128", "safari17.5"];

async function bundle(options) {
  const common = { absWorkingDir: root, bundle: true, minify: true, charset: "utf8", target: BROWSERS };
  const { outputFiles, metafile } = await esbuild.build({ ...common, write: false, metafile: true, ...options });
  const packages = Object.keys(metafile.inputs).flatMap((file) => file.match(/(?<=node_modules\/)(@[^/]+\/)?[^/]+/)?.[0] ?? []);
  return { content: outputFiles[0].text, packages };
}

/** One script with all that it imports, and the npm packages that went into it. */
export function script(entry, options = {}) {
  return bundle({ entryPoints: [entry], format: "esm", ...options });
}

/** Every stylesheet of the page as one, base.css first. */
export function stylesheet(fontFaces) {
  const files = [...filesUnder("web/styles", ".css"), ...filesUnder("web/src", ".css")];
  const isBase = (file) => Number(path.basename(file) === "base.css");
  const imports = files.sort((a, b) => isBase(b) - isBase(a)).map((file) => `@import ${JSON.stringify(file)};`);
  const contents = [...imports, ...fontFaces].join("\n");
  return bundle({ stdin: { contents, loader: "css", resolveDir: root }, external: ["*.woff2"], charset: "ascii" });
}
