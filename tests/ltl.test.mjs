// LTL with past: each tab, in links, in a lecture and by keyboard.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  LAPTOP, PHONE, PROJECTOR, assertAccessible, choose, click, editor, expectCount, expectSettled, expectText,
  formulaRows, load, open, openTab, paste, present, press, pressKeys, saved, screenshot, share, tab, textOf, verdict,
} from "./harness/index.mjs";

const fork = (formula) => `[[a,[b,c]],[b,[a]],[c,[a]]].\n[[a,[]],[b,[p]],[c,[q]]].\na.\n${formula}.\n`;
const finding = (page) => page.locator(".finding");
const sentence = (page) => page.locator(".sentence");
const reasons = (page) => page.getByRole("tree", { name: "Reason" }).getByRole("treeitem");
const cell = (page, row, position) => page.locator(`[data-cell="${row} ${position}"]`);

/** A row of the timeline is its formula and its cells: 1 or 0, with ! if selected, * if a cause and + if a remote one. */
function expectTimeline(page, expected) {
  const sketch = (rows) =>
    rows.map(({ cells: [head, ...cells] }) => {
      const sign = (cell) => Object.entries({ selected: "!", cause: "*", remote: "+" }).find(([name]) => cell.classList.contains(name));
      return `${head.textContent}: ${cells.map((cell) => Number(cell.ariaLabel.startsWith("true")) + (sign(cell)?.[1] ?? "")).join(" ")}`;
    });
  return expectSettled(page, async () => assert.deepEqual(await page.locator(".timeline tbody tr").evaluateAll(sketch), expected));
}

const expectWalk = (page, name, states) => expectText(page.getByRole("group", { name, exact: true }).locator(".walk-states"), states);

test("a counterexample is explained on the graph, the timeline and the tree, also from a link and in a lecture", async (t) => {
  const page = await open(t);
  await load(page, fork("G (q -> O p)"), "fails");
  await expectWalk(page, "Counterexample", /a.*c.*ω/);
  await expectTimeline(page, ["G (q → O p): 0! 0", "q → O p: 1 0*", "O p: 0 0+", "q: 0 1+", "p: 0+ 0+"]);
  await expectText(finding(page), /certain after 2 states/);
  await expectText(page.locator("th.last-hope"), /^1c$/);

  await click(cell(page, 1, 1));
  await expectText(sentence(page), /^q → O p is false at position 1, because q is true there and O p is false there\.$/);
  await expectCount(reasons(page), 3);
  await page.keyboard.press("ArrowDown");
  await expectTimeline(page, ["G (q → O p): 0 0", "q → O p: 1 0", "O p: 0 0!", "q: 0 1", "p: 0* 0*"]);
  await page.keyboard.press("ArrowLeft");
  await expectText(sentence(page), /^O p is false at position 0/);

  const room = await open(t, { url: await share(page), viewport: PROJECTOR });
  await expectText(sentence(room), /^O p is false at position 0/);
  await present(room);
  await room.keyboard.press("ArrowRight");
  await expectText(sentence(room), /^p is false at position 0: it does not label a\.$/);
});

test("where a formula holds any path can be picked, and its loop is unrolled for the past", async (t) => {
  const page = await open(t);
  await load(page, fork("F O (p | q)"), "holds");
  await expectText(finding(page), /No path violates/);
  await expectWalk(page, "Your path", /a.*b.*ω/);
  await press(page, "Go on to c");
  await expectTimeline(page, ["F O (p ∨ q): 1! 1 1 1", "O (p ∨ q): 0 1* 1 1", "p ∨ q: 0 1+ 0 1", "p: 0 0 0 0", "q: 0 1+ 0 1"]);
  await click(page.locator(".graph-pane [data-node='0']"));
  await press(page, "Go on to b");
  await press(page, "Go on to a");
  await press(page, "Loop from position 0");
  await press(page, "Edit as a word");
  await expectSettled(page, async () => assert.equal(await textOf(editor(page, "Word")), "({} {q} {} {p})^w"));
});

test("without a model, words are evaluated and edited, and formulas compared and classified", async (t) => {
  const page = await open(t);
  await press(page, "New");
  const formula = (text) => paste(editor(page, "Formula"), text);
  await formula("G(p -> X FALSE)");
  await openTab(page, "Word");
  await paste(editor(page, "Word"), "({p})^w");
  await expectText(finding(page), /violates.*certain after 1 letter,/);
  await formula("G F p");
  await expectText(finding(page), /satisfies/);
  await click(cell(page, 2, 0));
  await expectText(finding(page), /violates.*whole infinite loop/);
  await press(page, "Lengthen the loop");
  await click(cell(page, 0, 1));
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  await expectText(sentence(page), /^p is false at position 1/);
  // As if the focus had not yet followed the selection.
  await cell(page, 0, 1).press("Enter");
  await expectSettled(page, async () => assert.equal(await textOf(editor(page, "Word")), "({} {p})^w"));
  await paste(editor(page, "Word"), "{p} {q}");
  await expectText(page.getByRole("tabpanel").locator(".problem"), /loop/);

  await formula("H O p");
  await openTab(page, "Equivalence");
  for (const [other, expected] of [["O H p", /Equivalent\./], ["F p", /Not equivalent/], ["AF p", /Not equivalent\. The first implies the second, but not conversely/], ["p", /Initially.*position 1/]]) {
    await paste(editor(page, "Compare with"), other);
    await expectText(finding(page), expected);
  }
  await expectText(page.locator("th.differs"), /1 ≠/);
  const other = await open(t, { url: await share(page) });
  await expectText(finding(other), /Initially.*position 1/);

  await openTab(page, "Satisfiability");
  await press(page, "Violating word");
  await expectText(page.locator(".witness"), /^\(\{\}\)\^w$/);
  for (const [text, expected] of [["F(p & !p)", /Unsatisfiable/], ["G (H p -> O p)", /Valid/]]) {
    await formula(text);
    await expectText(finding(page), expected);
  }
});

test("the past is eliminated step by step, and a small automaton is drawn", async (t) => {
  const page = await open(t);
  await choose(page, "Examples", "SSH authentication");
  await openTab(page, "Without past");
  await expectText(page.getByRole("group", { name: "Result" }), /^\(¬open W success\) ∧ G \(failure → ¬open W success\)$/);
  await expectText(page.locator(".routes"), /7 symbols.*Through automata: 12.*By separation: 12/);
  await expectCount(page.locator(".monitor [data-node]"), 3);
  await expectCount(page.getByRole("group", { name: "Patterns" }).getByRole("listitem"), 2);
  assert.equal(await page.locator(".graph-pane").isVisible(), false);
  await press(page, "By separation: 12");
  await press(page, "Step forward");
  const rewrite = (page) => page.locator(".rewrites [aria-current]");
  await expectText(rewrite(page), /Use the basic operators≡\s+¬F \(open ∧ ¬\(¬failure S success\)\)/);
  await press(page, "Step forward");
  await expectText(rewrite(await open(t, { url: await share(page) })), /since F \(open ∧ ¬\(¬failure S success\)\)/);
  await press(page, "Compare it with the formula");
  await expectText(finding(page), /Initially equivalent, but not equivalent/);
  await openTab(page, "Without past");
  await press(page, "Add to the list");
  await expectCount(formulaRows(page), 5);
  await verdict(page, "fails");

  await paste(editor(page, "Formula"), "G open");
  await expectCount(tab(page, "Without past"), 0);
  await openTab(page, "Automaton");
  await expectCount(page.locator(".automaton [data-node]"), 1);
  await press(page, "Of its negation");
  await expectCount(page.locator(".automaton [data-node]"), 2);
  assert.match((await saved(page, "Automaton as HOA")).text, /^HOA: v1\nname: "!G open"\nStates: 2/);
  await paste(editor(page, "Formula"), "F a & F b & F c & F d & F e & F f & F g & F h & F i");
  await expectText(page.getByRole("tabpanel"), /budget of 8 atoms/);
});

test("the guards of two response properties are whole, and none covers another", async (t) => {
  const page = await open(t);
  await load(page, fork("G (p -> F q) & G (r -> F s)"));
  await openTab(page, "Automaton");
  await expectCount(page.locator(".automaton [data-edge]"), 24);
  const lines = await page.locator(".automaton [data-edge] text").evaluateAll((all) =>
    all.map((line) => ({ edge: line.parentNode.dataset.edge, text: line.textContent, ...line.getBoundingClientRect().toJSON() })),
  );
  const meet = (a, b) => Math.min(a.right, b.right) > Math.max(a.left, b.left) && Math.min(a.bottom, b.bottom) > Math.max(a.top, b.top);
  assert.deepEqual(lines.filter((a) => /…|γ/.test(a.text) || lines.some((b) => a.edge !== b.edge && meet(a, b))), []);
});

test("a clicker goes through the argument for a true formula, and a link keeps the step", async (t) => {
  const page = await open(t, { viewport: PROJECTOR });
  await load(page, fork("G F (p | q)"), "holds");
  await press(page, "See why");
  await expectText(page.locator(".negation"), /NegationF G \(¬p ∧ ¬q\)/);
  await present(page);
  await pressKeys(page, "ArrowRight", "ArrowRight", "ArrowRight");
  await expectText(sentence(page), /^An edge is a step of both/);
  await expectCount(page.locator(".edge.step"), 3);
  await pressKeys(page, "ArrowRight", "ArrowRight");
  await expectText(sentence(page), /^Component 1, .* has no accepting state/);
  await expectCount(page.locator(".product-drawing .state.current"), 3);
  await screenshot(page, "product in a lecture");
  await assertAccessible(page);
  await press(page, "Exit");
  await expectText(sentence(await open(t, { url: await share(page) })), /^Component 1/);
});

for (const [screen, viewport, colorScheme] of [["laptop", LAPTOP, "light"], ["phone", PHONE, "dark"]]) {
  test(`every LTL tab is accessible and fits a ${screen}, in ${colorScheme}`, async (t) => {
    const page = await open(t, { viewport, colorScheme });
    await choose(page, "Examples", "SSH authentication");
    const views = {
      Explanation: () => press(page, "Unfold all"),
      Product: () => press(page, "Conclusion"),
      Word: () => paste(editor(page, "Word"), "{success} {open} ({failure} {open})^w"),
      Equivalence: () => paste(editor(page, "Compare with"), "G (open -> O success)"),
      Satisfiability: () => press(page, "Violating word"),
      "Without past": () => page.locator(".rewrites").waitFor(),
      Automaton: () => page.locator(".automaton").waitFor(),
    };
    for (const [name, show] of Object.entries(views)) {
      await openTab(page, name);
      await show();
      await page.locator(".timeline, .rewrites, .automaton, .argument").waitFor();
      await expectCount(page.locator(".stale"), 0);
      await screenshot(page, `ltl-${screen}-${name}`, { fullPage: true });
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), 0, name);
      await assertAccessible(page);
    }
  });
}

test("states where an LTL subformula has no verdict are marked as unknown", async (t) => {
  const page = await open(t);
  await load(page, "[[on, [on]], [off, [end]], [end, []]]. [[on, [p]], [off, [p]], [end, []]]. on. F p.", "holds");
  await page.getByRole("group", { name: /^Its parts/ }).press("ArrowRight");
  await expectText(page.getByRole("list", { name: "Legend" }), /unknown at 2 states\. LTL is defined on infinite paths/);
  const marked = (selector) => page.locator(selector).evaluateAll((states) => states.map((state) => state.dataset.name));
  assert.deepEqual([await marked(".state.satisfies"), await marked(".state:has(.badge)")], [["on"], ["off", "end"]]);
  await screenshot(page, "unknown states");
});
