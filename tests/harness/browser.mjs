import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";

/** The program that a setting names, or else the first of `names` on PATH. */
export function findProgram(setting, names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return process.env[setting] || candidates.find((file) => fs.existsSync(file));
}

export function launchChromium(extraFlags = []) {
  const executablePath = findProgram("UNFOLD_CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]);
  if (!executablePath) throw new Error('Chromium is not on PATH: run "cargo xtask setup", or set UNFOLD_CHROMIUM');
  const quiet = ["--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  return chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", ...quiet, ...extraFlags],
    // Chromium cannot start its sandbox as root.
    chromiumSandbox: process.getuid?.() !== 0,
  });
}
