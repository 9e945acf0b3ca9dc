// Turns Trunk's output into the site. Trunk runs it as a hook; xtask runs it alone, on the output
// kept from last time, when no Rust has changed.

import fs from "node:fs";
import path from "node:path";
import { script, stylesheet } from "./bundle.mjs";
import { root, work, write } from "./files.mjs";
import { fonts } from "./fonts.mjs";
import { crates, licences, npmPackages } from "./licences.mjs";
import { canPack, packOnce } from "./pack.mjs";
import { writeRelease } from "./release.mjs";
import { optimized } from "./wasm.mjs";

const { TRUNK_STAGING_DIR: staging, TRUNK_PROFILE: profile } = process.env;
const site = staging ?? path.join(root, "dist");
const kept = path.join(work, "trunk");

if (staging) {
  fs.rmSync(kept, { recursive: true, force: true });
  fs.cpSync(staging, kept, { recursive: true });
}

const isRelease = profile === "release";
const packs = isRelease && canPack();
const wasm = path.join(kept, "unfold-web_bg.wasm");
const faces = await fonts();
const [page, host, engine, styles] = await Promise.all([
  script("web/js/page.ts", { define: { PACKED: String(packs) } }),
  script("web/js/host.ts", { alias: { "@codemirror/language": "./web/js/editor/no-language.ts" } }),
  script("web/js/engine.ts", { alias: { "unfold-web": path.join(kept, "unfold-web.js") } }),
  stylesheet(faces.map(({ css }) => css)),
]);
const code = {
  "unfold.wasm": isRelease ? await optimized(wasm) : fs.readFileSync(wasm),
  "host.js": host.content,
  "engine.js": engine.content,
};
const assets = {
  "page.js": page.content,
  "page.css": styles.content,
  "icon.svg": fs.readFileSync(path.join(root, "web/icon.svg")),
  ...Object.fromEntries(faces.map(({ name, content }) => [name, content])),
};
let html = fs.readFileSync(path.join(kept, "index.html"), "utf8");
for (const [name, content] of Object.entries(code)) {
  const file = packs ? `${name}.lzma` : name;
  assets[file] = packs ? await packOnce(name, content) : content;
  html = html.replace(name, file);
}

fs.rmSync(site, { recursive: true, force: true });
await writeRelease(site, html, assets);
const bundled = npmPackages([...faces.map(({ source }) => source), ...host.packages]);
write(path.join(site, "licences.txt"), licences(isRelease ? [...bundled, ...crates()] : bundled));
