// The page's parts, by their accessible names.

import assert from "node:assert/strict";
import { click, download, editor, eventually, expectSettled, paste, verdict } from "./actions.mjs";

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const tab = (page, name) => page.getByRole("tab", { name, exact: true });
export const steps = (page) => page.getByRole("tree", { name: "Proof" }).getByRole("treeitem");
export const selectedStep = (page) => page.getByRole("treeitem", { selected: true });
export const formulaRows = (page) => page.locator(".formula-choice");

export const press = (page, name) => click(button(page, name));
export const openTab = (page, name) => click(tab(page, name));

/** Starts a lecture, and waits for the browser to go full screen. */
export async function present(page) {
  await press(page, "Present");
  await eventually(async () => assert(await page.evaluate(() => document.fullscreenElement !== null)));
}

/** An option of an editor's completion. A list that is about to be replaced ignores clicks, so it does not count. */
export function completion(page, name) {
  return page.locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)").getByRole("option", { name });
}

/** Pastes a whole lab file, and waits for its first verdict. */
export async function load(page, file, expected) {
  await paste(editor(page, "Model"), file);
  return verdict(page, expected);
}

export async function choose(page, menu, item) {
  await press(page, menu);
  await press(page.getByRole("group", { name: menu }), item);
}

export function saved(page, item) {
  return download(page, () => choose(page, "Save", item));
}

export function expectCount(locator, count) {
  return expectSettled(locator.page(), async () => assert.equal(await locator.count(), count));
}

export function expectText(locator, pattern) {
  return expectSettled(locator.page(), async () => assert.match(await locator.textContent(), pattern));
}
