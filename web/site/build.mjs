// Assembles the site round its wasm modules.   build.mjs INDEX.HTML PAGE-BINDINGS ENGINES-BINDINGS SITE-FOLDER
// Everything is read before the site's folder is replaced, so the inputs may be in it, as Trunk's are.

import fs from "node:fs";
import path from "node:path";
import { script, stylesheet } from "./bundle.mjs";
import { root, write } from "./files.mjs";
import { fonts } from "./fonts.mjs";
import { crates, licences, npmPackages } from "./licences.mjs";
import { writeRelease } from "./release.mjs";

/** The element that tells Trunk which crate to build. It means nothing to a browser. */
const TRUNK_LINK = /\s*<link\s+data-trunk[^>]*>/;

const [htmlFile, bindings, enginesBindings, site] = process.argv.slice(2);

const html = fs.readFileSync(htmlFile, "utf8").replace(TRUNK_LINK, "");
const faces = await fonts();
const alias = {
  "unfold-web": path.join(bindings, "unfold-web.js"),
  "unfold-engines": path.join(enginesBindings, "unfold-engines.js"),
};
const [page, host, engine, styles] = await Promise.all([
  script("web/js/page.ts"),
  script("web/js/host.ts"),
  script("web/js/engine.ts", { alias }),
  stylesheet(faces.map(({ css }) => css)),
]);
const assets = {
  "unfold.wasm": fs.readFileSync(path.join(bindings, "unfold-web_bg.wasm")),
  "page.js": page.content,
  "host.js": host.content,
  "engine.js": engine.content,
  "engines.wasm": fs.readFileSync(path.join(enginesBindings, "unfold-engines_bg.wasm")),
  "page.css": styles.content,
  "icon.svg": fs.readFileSync(path.join(root, "web/icon.svg")),
  ...Object.fromEntries(faces.map(({ name, content }) => [name, content])),
};
const notices = licences([...npmPackages([...faces.map(({ source }) => source), ...host.packages]), ...crates()]);

fs.rmSync(site, { recursive: true, force: true });
await writeRelease(site, html, assets);
write(path.join(site, "licences.txt"), notices);
