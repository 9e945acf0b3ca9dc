// Cuts the fonts down to the characters that the page can show.

import fs from "node:fs";
import path from "node:path";
import { cached, filesUnder, root } from "./files.mjs";

/** The characters from `first` to `last`. */
function range(first, last) {
  const start = first.codePointAt(0);
  return String.fromCodePoint(...Array.from({ length: last.codePointAt(0) - start + 1 }, (_, index) => start + index));
}

const PROSE = `${range(" ", "~")}\u00a0·×–—‘’“”•…‹›`;
/** Users' names and titles may have any letter. */
const TEXT = PROSE + range("À", "ÿ");
const SYMBOLS = "⊢⊨⊭∈∉∧∨¬→←↔⊤⊥…∅∪∩∖⊆≠≤≥≡⊕⊖†φψσω′₀₁₂₃₄₅₆₇₈₉⁻¹²³○◇□●◆■▾◀▶↺⟦⟧𝒟";
/** Greek letters, and the blocks of arrows, operators and shapes. */
const SYMBOL = /[\u0391-\u03f5\u2016-\u26ff\u27c0-\u2bff]/g;

/** The usual symbols, and any other Greek letter or symbol that the page's source has. */
function symbols() {
  // The readers are left out: they know spellings that are never shown.
  const shown = fs.readdirSync(path.join(root, "crates")).filter((crate) => !["syntax", "smv", "promela"].includes(crate));
  const folders = ["web/src", ...shown.map((crate) => `crates/${crate}/src`)];
  const sources = folders.flatMap((folder) => filesUnder(folder, ".rs"));
  const used = sources.flatMap((file) => fs.readFileSync(file, "utf8").match(SYMBOL) ?? []);
  return [...new Set([...SYMBOLS, ...used])].sort().join("");
}

/** A font file and its CSS rule. A `supplement` adds its few characters to a family that has a main font. */
async function face(family, source, characters, { weight = 400, style = "normal", part = "latin", supplement = false } = {}) {
  const name = `${source}-${part}-${weight}-${style}.woff2`;
  const font = fs.readFileSync(path.join(root, "node_modules/@fontsource", source, "files", name));
  const keepFeatures = family === "Unfold Text" ? ["kern", "liga"] : [];
  const options = { targetFormat: "woff2", noHinting: true, keepFeatures, dropTables: ["MATH", "STAT"] };
  const content = await cached(name, [font, characters, JSON.stringify(options)], async () => {
    const { default: subsetFont } = await import("subset-font");
    return subsetFont(font, characters, options);
  });
  const codes = Array.from(characters, (character) => `U+${character.codePointAt(0).toString(16)}`);
  const css = `@font-face {
    font-family: "${family}"; font-weight: ${weight}; font-style: ${style}; font-display: swap;
    src: url("${name}") format("woff2"); ${supplement ? `unicode-range: ${codes};` : ""}
  }`;
  return { name, content, css, source: `@fontsource/${source}` };
}

export async function fonts() {
  return [
    await face("Unfold Text", "stix-two-text", TEXT),
    await face("Unfold Text", "stix-two-text", TEXT, { style: "italic" }),
    await face("Unfold Text", "stix-two-text", `${PROSE}ÅÄÖÉÜåäöéü`, { weight: 600 }),
    await face("Unfold Math", "stix-two-math", symbols()),
    // STIX Two has no subscript letters, and no cross to go with its tick.
    await face("Unfold Math", "libertinus-math", "ᵢₖₙ", { supplement: true }),
    await face("Unfold Math", "noto-sans-symbols-2", "✓✗✕", { part: "symbols", supplement: true }),
  ];
}
