import assert from "node:assert/strict";
import { test } from "node:test";
import { edges, pane, states } from "./harness/graph.mjs";
import {
  assertAccessible, button, choose, click, completion, editor, expectCount, expectSettled, expectText, formulaRows, idle,
  load, open, openTab, paste, press, pressKeys, reload, saved, share, steps, textOf, type, verdict,
} from "./harness/index.mjs";

const PRINTER = `% A printer
-> idle, jammed
idle -> idle, busy
busy -> busy, idle, broken  % it can fail
jammed -> idle
broken -> broken
busy: working

% Every job ends.
check AG (working -> AF idle)
check AG !jammed
`;

const modelIs = (page, text) => expectSettled(page, async () => assert.equal(await textOf(editor(page, "Model")), text));

test("a model typed in arrows is drawn from its first line, and a check line joins the formulas", async (t) => {
  const page = await open(t);
  await press(page, "New");
  await type(editor(page, "Model"), "idle -> card");
  await states(page, ".start", ["idle"]);
  await states(page, ".dead-end", ["card"]);

  // A new name that starts like an old one must not be completed by the Enter that ends its line.
  await editor(page, "Model").pressSequentially("\ncard -> id");
  await completion(page, /^idle/).waitFor();
  await pressKeys(page, "Enter");
  await editor(page, "Model").pressSequentially("id -> idl");
  await click(completion(page, /^idle/));
  await editor(page, "Model").pressSequentially("\ncheck AG EF idle\n");
  await modelIs(page, "idle -> card\ncard -> id\nid -> idle\ncheck AG EF idle\n");
  assert.equal(await verdict(page), "holds");
  await expectCount(formulaRows(page), 1);
});

test("a file in arrows is coloured, repaired, saved, shared and kept as it was written", async (t) => {
  const page = await open(t);
  await load(page, PRINTER, "fails");
  assert.equal((await saved(page, "File in arrows, as written")).text, PRINTER);
  assert.equal(await verdict(await open(t, { url: await share(page) })), "fails");
  await reload(page);
  await expectCount(formulaRows(page), 2);

  await paste(editor(page, "Model"), "start: b\na <-> b\nfair a");
  assert.deepEqual(await page.locator(".model-pane .tok-keyword").allTextContents(), ["<->", "fair"]);
  await press(page, "Change to ->");
  await states(page, ".start", ["b"]);
});

test("each initial state has its verdict, and one can be picked", async (t) => {
  const page = await open(t);
  await load(page, PRINTER);
  await click(formulaRows(page).nth(1));
  await expectText(page.locator(".echo"), /^jammed ⊭/);
  await expectText(page.locator(".why"), /The formula holds at idle, so its negation fails too/);
  await press(page, "Holds at idle");
  assert.equal(await verdict(page), "holds");
  await states(page, ".start", ["idle", "jammed"]);
  await assertAccessible(page);
  await press(page, "Fails for all of them");
  assert.equal(await verdict(page), "fails");
});

test("a starving loop is offered its constraint, which is shown, proved with, and switched off", async (t) => {
  const page = await open(t);
  await choose(page, "Examples", "Mutual exclusion");
  await click(formulaRows(page).nth(1));
  await expectText(page.locator(".way-out"), /passes by the way out tn → cn for ever/);
  await press(page, "Assume it");
  assert.equal(await verdict(page), "holds");
  await edges(page, ".fair", ["tn>cn"]);
  await press(page, "Short proof");
  await expectText(page.locator(".short-proof"), /never takes C₁/);
  await assertAccessible(page);

  await click(page.getByRole("checkbox", { name: "fair strong tn → cn" }));
  assert.equal(await verdict(page), "fails");
  assert.equal(await verdict(await open(t, { url: await share(page) })), "fails");
  await press(page, "Assume it");
  assert.equal(await verdict(page), "holds");
  await expectCount(page.getByRole("checkbox", { name: /^fair/ }), 1);
});

test("edges are selected and made weakly fair, which is shown not to be enough, and then strongly", async (t) => {
  const page = await open(t);
  const model = "try -> lost, done\nlost -> wait\nwait -> try, done\ndone -> done\n";
  await load(page, `${model}check AF done`, "fails");
  const halfway = (line) => {
    const { x, y } = line.getPointAtLength(line.getTotalLength() / 2).matrixTransform(line.getScreenCTM());
    return [x, y];
  };
  const clickEdge = async (from) => {
    await page.mouse.click(...(await pane(page).locator(`.edge[data-from=${from}][data-to=done] .line`).evaluate(halfway)));
    await idle(page);
  };
  await clickEdge("try");
  await press(page, "Select more edges");
  await clickEdge("wait");
  await edges(page, ".selected", ["try>done", "wait>done"]);
  await press(page, "Weakly fair");
  await modelIs(page, `${model}fair weak try -> done, wait -> done\ncheck AF done`);
  assert.equal(await verdict(page), "fails");
  await edges(page, ".passed-by", ["try>done", "wait>done"]);
  await expectText(page.locator(".walk-states"), /lostC₁ off/);
  await assertAccessible(page);

  await press(page, "Strongly fair");
  await modelIs(page, `${model}fair strong try -> done, wait -> done\ncheck AF done`);
  assert.equal(await verdict(page), "holds");
  await press(page, "Strongly fair");
  await modelIs(page, `${model}check AF done`);
});

test("under fairness a lasso shows where it meets each constraint, and a proof can be made by hand", async (t) => {
  const page = await open(t);
  await load(page, "hub <-> left, right\nhub -> trap -> trap\nfair left\nfair right\ncheck F G hub\ncheck AF left", "fails");
  await states(page, ".unfair", ["trap"]);
  await expectText(page.locator(".walk-states"), /leftmeets C₁.*rightmeets C₂/);
  await click(formulaRows(page).nth(1));
  await openTab(page, "Prove it");
  await click(page.getByRole("button", { name: /^Prove/ }).first());
  assert.equal(await page.locator("[data-rule=AF2]").count(), 0);
  for (const rule of ["fair-AF", "AF1", "p", "fair-AF", "unfair-loop", "unfair"]) await click(page.locator(`[data-rule=${rule}]`));
  await expectCount(page.locator(".step.goal"), 0);
  await expectCount(steps(page).or(page.getByRole("treeitem")), 6);
});

test("one click rewrites a model either way, says what is lost, and can be undone", async (t) => {
  const page = await open(t);
  await load(page, PRINTER.replace("busy: working", "busy: working\nfair idle"), "holds");
  const before = await textOf(editor(page, "Model"));
  await press(page, "Rewrite the model as tables, as in a lab file");
  await expectText(page.locator(".notice"), /one start state.*no fairness constraints/);
  assert.match(await textOf(editor(page, "Model")), /\[busy, \[busy, idle, broken\]\], +% it can fail[^]*\[idle, \[idle\]\]/);
  assert.equal(await verdict(page), "fails");
  await press(page, "Undo");
  await modelIs(page, before);
  assert.equal(await verdict(page), "holds");
  await states(page, ".start", ["idle", "jammed"]);

  await press(page, "New");
  await press(page, "A lab file’s tables");
  await type(editor(page, "Formula"), "AG EF s1");
  await pressKeys(page, "Escape");
  await press(page, "Add the label s1");
  assert.equal(await verdict(page), "holds");
  await page.locator(".model-pane").hover();
  await press(page, "Rewrite the model as arrows");
  await idle(page);
  assert.match(await textOf(editor(page, "Model")), /^-> s0\ns0 -> s1\n[^]*s1: q, s1\n\ncheck AG EF s1\n$/);
  assert.equal(await button(page, "Arrows").count(), 0);
});
