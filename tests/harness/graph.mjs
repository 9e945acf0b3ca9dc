// What the graph's tests share.

import assert from "node:assert/strict";
import { editor, expectSettled, idle, open, textOf } from "./index.mjs";
import { load as loadFile } from "./page.mjs";

export { press } from "./page.mjs";

export const DOOR = `% A door
[[shut, [ajar]], % closed
 [ajar, [shut, wide]],
 [wide, [ajar]]].
[[shut, []], [ajar, []], [wide, [light]]].`;

export const pane = (page) => page.getByRole("region", { name: "Graph", exact: true });
export const state = (page, name) => pane(page).locator(`.state[data-name="${name}"]`);

/** Waits until the picture is that of the model as it is now. */
export async function settled(page) {
  await idle(page);
  await page.locator(".graph-pane[aria-busy=false]").waitFor();
}

/** Pastes a lab file, and waits for its picture. */
export async function load(page, file) {
  await loadFile(page, file);
  await settled(page);
}

/** The page with the door, a formula, and no animation. */
export async function openDoor(t, formula = "ef(light)", options = {}) {
  const page = await open(t, { reducedMotion: "reduce", ...options });
  await load(page, `${DOOR}\nshut.\n${formula}.`);
  await state(page, "ajar").waitFor();
  return page;
}

/** Waits until the states with these classes are the ones named. */
export function states(page, classes, expected) {
  const names = () => pane(page).locator(`.state${classes}`).evaluateAll((all) => all.map((one) => one.dataset.name));
  return expectSettled(page, async () => assert.deepEqual(await names(), expected));
}

/** Waits until the edges with these classes are the ones given as "from>to". */
export function edges(page, classes, expected) {
  const ends = (all) => all.map(({ dataset }) => `${dataset.from}>${dataset.to}`);
  return expectSettled(page, async () => assert.deepEqual(await pane(page).locator(`.edge${classes}`).evaluateAll(ends), expected));
}

export function modelMatches(page, pattern) {
  return expectSettled(page, async () => assert.match(await textOf(editor(page, "Model")), pattern));
}

export async function middle(locator) {
  await idle(locator.page());
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

export const centre = (page, name) => middle(state(page, name).locator(".outline"));

export async function drag(page, from, to) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
  await page.mouse.up();
  await idle(page);
}

/** Each state's place in the drawing, whatever the zoom. */
export async function positions(page) {
  await settled(page);
  const places = (all) => all.map((one) => [one.dataset.name, one.getAttribute("transform")]);
  return Object.fromEntries(await pane(page).locator(".state").evaluateAll(places));
}

/** What is wrong with the picture as the browser has set it, with its real fonts. */
export function flaws(page) {
  return pane(page).evaluate((pane) => {
    const paper = pane.querySelector(".canvas-paper").getBoundingClientRect();
    const inside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top - 3 && a.bottom <= b.bottom + 3;
    const apart = (a, b) => a.right < b.left || b.right < a.left || a.bottom < b.top || b.bottom < a.top;
    const all = Array.from(pane.querySelectorAll(".state"), (state) => {
      const outline = state.querySelector(".outline");
      return { state, outline, name: state.dataset.name, box: outline.getBoundingClientRect() };
    });
    const along = (line) => {
      const at = (step) => line.getPointAtLength(2 + ((line.getTotalLength() - 2) * step) / 24);
      return Array.from({ length: 25 }, (_, step) => at(step).matrixTransform(line.getScreenCTM()));
    };
    const points = Array.from(pane.querySelectorAll(".edge .line")).flatMap(along);
    return all.flatMap(({ state, outline, name, box }, index) => {
      const local = outline.getScreenCTM().inverse();
      const texts = Array.from(state.querySelectorAll(":scope > text"));
      return [
        inside(box, paper) || `${name} is clipped`,
        all.slice(0, index).every((other) => apart(box, other.box)) || `${name} overlaps another state`,
        texts.every((text) => inside(text.getBoundingClientRect(), box)) || `${name}'s text sticks out`,
        points.every((point) => !outline.isPointInFill(point.matrixTransform(local))) || `an edge crosses ${name}`,
      ].filter((result) => result !== true);
    });
  });
}

/** A ring with `chords` further edges a state, as a lab file. */
export function ring(count, chords) {
  const rows = (row) => `[${Array.from({ length: count }, (_, s) => `[s${s}, [${row(s)}]]`).join(",\n")}].`;
  const onward = (s) => new Set([s + 1, s * 7 + 3, s * s + 5].slice(0, 1 + chords).map((to) => `s${to % count}`));
  return `${rows((s) => [...onward(s)])}\n${rows((s) => (s === count - 1 ? "q" : ""))}\ns0.\nef(q).`;
}
