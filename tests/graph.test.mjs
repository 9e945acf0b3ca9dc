import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import {
  DOOR, centre, drag, edges, flaws, load, openDoor, pane, positions, press, ring, settled, state, states,
} from "./harness/graph.mjs";
import {
  PHONE, PROJECTOR, assertAccessible, click, editor, expectSettled, open, paste, present, pressKeys, reload, saved,
  screenshot, share, verdict,
} from "./harness/index.mjs";

const EXAMPLES = new URL("../examples/", import.meta.url);
const legible = (page, what) => expectSettled(page, async () => assert.deepEqual(await flaws(page), [], what));

test("every example, a model of 30 states and long names are drawn without a flaw", async (t) => {
  const page = await open(t, { reducedMotion: "reduce" });
  const names = fs.readdirSync(EXAMPLES).filter((name) => name.endsWith(".txt"));
  const files = names.map((name) => [name, fs.readFileSync(new URL(name, EXAMPLES), "utf8")]);
  const long = DOOR.replaceAll("ajar", "waiting_for_the_acknowledgement").replaceAll("wide", `'<b>"WWWW"</b>'`);
  for (const [name, file] of [...files, ["thirty", ring(30, 1)], ["long", `${long}\nshut.\nef(light).`]]) {
    await load(page, file);
    await legible(page, name);
    await screenshot(pane(page), `graph-${name}`);
  }
  assert.equal(await pane(page).locator(".state-name", { hasText: "<b>" }).count(), 1);
});

test("the start, dead ends and unreachable states are marked and explained", async (t) => {
  const page = await open(t);
  await load(page, "[[a, [a, b]], [b, []], [c, [a]]]. [[a, [p, q]], [b, []], [c, []]]. a. p.");
  await states(page, ".start", ["a"]);
  await states(page, ".dead-end", ["b"]);
  await states(page, ".unreachable", ["c"]);
  assert.match(await state(page, "a").locator("desc").textContent(), /^start; to a, b/);
  assert.match(await pane(page).getByRole("list", { name: "Legend" }).textContent(), /dead end.*unreachable/);
});

test("states keep still as the text is edited, also through a mistake, on which drawing is refused", async (t) => {
  const page = await openDoor(t);
  const before = await positions(page);
  await paste(editor(page, "Model"), DOOR.replace("[wide, [ajar]]", "[wide, [ajar"));
  await pane(page).getByText("The model has a mistake.").waitFor();
  assert.deepEqual(await positions(page), before);
  await press(page, "Add state");
  await pane(page).getByText("Correct the model's text first.").waitFor();
  const grown = DOOR.replace("[wide, [ajar]]", "[wide, [off]], [off, [off]]").replace("[light]]", "[light]], [off, []]");
  await paste(editor(page, "Model"), grown);
  await state(page, "off").waitFor();
  const { off, ...others } = await positions(page);
  assert.ok(off);
  assert.deepEqual(others, before);
});

test("the graph pans, zooms and fits", async (t) => {
  const page = await openDoor(t);
  const box = () => state(page, "ajar").locator(".outline").boundingBox();
  const fitted = await box();
  const paper = await pane(page).locator(".canvas-paper").boundingBox();
  await drag(page, { x: paper.x + 9, y: paper.y + 9 }, { x: paper.x + 59, y: paper.y + 29 });
  await expectSettled(page, async () => assert.equal(Math.round((await box()).x - fitted.x), 50));
  await page.mouse.wheel(0, -120);
  await expectSettled(page, async () => assert.ok((await box()).width > 1.1 * fitted.width));
  await press(page, "Fit the graph");
  await expectSettled(page, async () => assert.deepEqual(await box(), fitted));
  await pane(page).getByRole("group", { name: "State graph" }).press("-");
  await expectSettled(page, async () => assert.ok((await box()).width < 0.9 * fitted.width));
});

async function dragWide(page) {
  const before = await positions(page);
  const from = await centre(page, "wide");
  await drag(page, from, { x: from.x + 60, y: from.y + 50 });
  const moved = await positions(page);
  assert.notEqual(moved.wide, before.wide);
  return { before, moved };
}

test("dragged positions survive a reload and travel in a link, until Tidy", async (t) => {
  const page = await openDoor(t);
  const { before, moved } = await dragWide(page);
  assert.equal(moved.shut, before.shut);
  await legible(page);

  const other = await open(t, { url: new URL(await share(page)).hash, viewport: PHONE });
  await expectSettled(other, async () => assert.deepEqual(await positions(other), moved));
  await reload(page);
  await expectSettled(page, async () => assert.deepEqual(await positions(page), moved));
  await press(page, "Tidy");
  await expectSettled(page, async () => assert.deepEqual(await positions(page), before));
});

test("moving a state, and Tidy, are undone and redone", async (t) => {
  const page = await openDoor(t);
  const { before, moved } = await dragWide(page);
  for (const [name, expected] of [["Tidy", before], ["Undo", moved], ["Undo", before], ["Redo", moved]]) {
    await press(page, name);
    await expectSettled(page, async () => assert.deepEqual(await positions(page), expected));
  }
});

test("a subformula marks its states, and a proof step its state, its U and its edges", async (t) => {
  const page = await openDoor(t, "ef(ex(light))");
  await page.locator(".subformulas span", { hasText: "EX" }).hover();
  await states(page, ".satisfies", ["ajar"]);
  await page.locator(".subformulas span", { hasText: "light" }).hover();
  await states(page, ".satisfies", ["wide"]);

  await press(page, "Fold all");
  await click(page.getByRole("treeitem").first());
  await states(page, ".current", ["shut"]);
  await edges(page, ".step", ["shut>ajar"]);
  await click(page.getByRole("treeitem", { name: /^ajar.*EF/ }));
  await states(page, ".current", ["ajar"]);
  await states(page, ".visited", ["shut"]);
});

test("a lasso is drawn and stepped round; where no path explains the verdict, the proof's edges are", async (t) => {
  const page = await openDoor(t, "af(light)");
  await edges(page, ".cycle", ["shut>ajar", "ajar>shut"]);
  await pane(page).getByRole("group", { name: "Counterexample" }).waitFor();
  const bands = (all) => all.map((band) => getComputedStyle(band).stroke);
  assert.match((await pane(page).locator(".edge.cycle .band").evaluateAll(bands)).join(), /^rgb.*,rgb/);
  for (const here of ["shut", "ajar", "shut"]) {
    await press(page, "Forward along the path");
    await states(page, ".here", [here]);
  }
  await press(page, "Back along the path");
  await states(page, ".here", ["ajar"]);

  await paste(editor(page, "Formula"), "ax(ax(or(light, neg(light))))");
  await edges(page, ".used", ["shut>ajar", "ajar>shut", "ajar>wide"]);
});

test("the computation tree unfolds to a chosen depth, with the same marks", async (t) => {
  const page = await openDoor(t);
  await press(page, "Computation tree");
  await states(page, "", ["shut", "ajar", "shut", "wide"]);
  await press(page, "Deeper");
  await states(page, "", ["shut", "ajar", "shut", "wide", "ajar", "ajar"]);
  await edges(page, ".stem", ["shut>ajar", "ajar>wide"]);
  await page.locator(".subformulas span", { hasText: "light" }).hover();
  await states(page, ".satisfies", ["wide"]);
  await legible(page);
  await assertAccessible(page);
});

test("a large model shows a neighbourhood, says so, and follows the user", async (t) => {
  const page = await open(t, { reducedMotion: "reduce" });
  await load(page, ring(400, 1));
  await pane(page).getByText("Showing the neighbourhood of s0: 16 of 400 states.").waitFor();
  await states(page, ".current", ["s0"]);
  await settled(page);
  await state(page, "s3").press("Enter");
  await pane(page).getByText("neighbourhood of s3:").waitFor();
  await states(page, ":focus", ["s3"]);
  await page.getByRole("textbox", { name: "Go to state" }).fill("s250");
  await pressKeys(page, "Enter");
  await pane(page).getByText("neighbourhood of s250:").waitFor();
  await legible(page);
  await screenshot(page, "graph-neighbourhood");
});

test("the graph is saved as SVG, PNG, TikZ and DOT, and the model for NuSMV", async (t) => {
  const page = await openDoor(t);
  const save = (name) => saved(page, name);
  const svg = await save("Graph as SVG");
  const [x, y] = (await positions(page)).wide.match(/-?[\d.]+/g);
  const [, left, baseline] = svg.text.match(/<text x="([^"]+)" y="([^"]+)".*>wide</);
  assert(left === x && Math.abs(baseline - y) < 8);
  assert.equal((await save("Graph as PNG")).bytes.subarray(1, 4).toString(), "PNG");
  assert.match((await save("Graph as TikZ")).text, /\\begin\{tikzpicture\}[^]*ajar/);
  assert.match((await save("Graph as DOT")).text, /"ajar" -> "wide";/);
  assert.match((await save("Model and formulas for NuSMV")).text, /CTLSPEC EF light/);
  const { text } = await save("Graph with its path as DOT");
  assert.deepEqual(text.match(/"\w+" -> "\w+"(?= \[)/g), ['"shut" -> "ajar"', '"ajar" -> "wide"']);
});

test("in a lecture the graph is large, cannot be edited, and leaves the arrow keys to the proof", async (t) => {
  const page = await open(t, { viewport: PROJECTOR, reducedMotion: "reduce" });
  await verdict(page);
  await press(page, "Fold all");
  await present(page);
  await settled(page);
  await legible(page);
  const size = (text) => text.getScreenCTM().a * parseFloat(getComputedStyle(text).fontSize);
  await expectSettled(page, async () => assert.ok((await pane(page).locator(".state-name").first().evaluate(size)) >= 20));
  assert.equal(await pane(page).locator(".knob").count(), 0);
  await click(pane(page).locator(".state.current .outline"));
  const step = () => page.locator("[role=treeitem][aria-selected=true]").textContent();
  const before = await step();
  await pressKeys(page, "ArrowRight");
  await expectSettled(page, async () => assert.notEqual(await step(), before));
  await screenshot(page, "graph-lecture");
});

for (const [colorScheme, viewport] of [["light", PHONE], ["dark", undefined]]) {
  const size = viewport?.width ?? "laptop";
  test(`the pane is accessible and whole in ${colorScheme} at ${size}`, async (t) => {
    const page = await open(t, { colorScheme, reducedMotion: "reduce", ...(viewport && { viewport }) });
    await verdict(page);
    await press(page, "Forward along the path");
    await click(pane(page).locator(".state.start .outline"));
    await page.getByRole("textbox", { name: "State name" }).waitFor();
    await legible(page);
    await assertAccessible(page);
    await screenshot(page, `graph-${colorScheme}-${size}`);
  });
}
