// A sheet's way to a class and back: checking it, a student's progress, and marking from mail.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible, button, choose, click, clipboard, download, dropFile, editor, expectCount, expectText, formulaRows,
  load, open, paste, press, pressKeys, profile, screenshot, share, started, textOf, verdict,
} from "./harness/index.mjs";

const FILE = "% Week 1\n\nidle -> idle, busy\nbusy -> idle\nbusy: work\ncheck EF work\ncheck AF work\n";

async function sheetOf(page, file) {
  await load(page, file);
  await press(page, "Teach…");
  await press(page, "Copy exercise link");
  await page.getByText("Link copied").waitFor();
  return clipboard(page);
}

async function visit(context, url) {
  const page = await context.newPage();
  await page.goto(url);
  await started(page);
  return page;
}

async function answered(t, sheet, name, answer) {
  const page = await open(t, { url: sheet });
  await press(page, answer);
  await page.getByLabel("Your name").fill(name);
  return share(page);
}

const mail = (sender, text) =>
  `From: ${sender}\r\nContent-Transfer-Encoding: base64\r\n\r\n${Buffer.from(text).toString("base64")}\r\n`;
const standing = (page) => page.locator(".standing");
const marks = (page) => page.getByRole("group", { name: "Marks" }).locator("tbody tr");

test("mail is marked from files and from pasted text", async (t) => {
  const page = await (await profile(t)).newPage();
  const sheet = await sheetOf(await open(t), FILE);
  await page.goto(sheet);
  const [right, wrong] = [await answered(t, sheet, "Al", "It holds"), await answered(t, sheet, "", "It fails")];
  await press(page, "Teach…");
  await press(page, "Mark a class…");

  const mails = [mail("al@example.org", `${right}\n> ${sheet.slice(0, 99)}`), mail("Bo <bo@example.org>", "Later.")];
  const buffer = Buffer.from(mails.map((it) => `From x Mon Jan  5 10:00:00 2026\r\n${it}\r\n`).join(""));
  await page.getByLabel("Files with answers").setInputFiles({ name: "class.mbox", mimeType: "application/mbox", buffer });
  await expectCount(marks(page), 2);
  await dropFile(page.getByRole("dialog"), "cy.eml", mail("cy@example.org", wrong));
  await page.getByLabel("The answers").fill(mail("di@example.org", wrong));
  await expectCount(marks(page), 4);

  await pressKeys(page, "Escape");
  await press(page, "Teach…");
  await press(page, "Mark a class…");
  assert.match(await page.getByLabel("The answers").inputValue(), /^From: di/);
  await expectText(page.getByRole("group", { name: "Marks" }), /di@example.orgwrong.*Alright.*Bo <bo@example.org>No link.*cy@example.orgwrong/);
  await assertAccessible(page);
  await screenshot(page, "marking");
  const { text } = await download(page, () => press(page, "Save as CSV"));
  assert.equal(text.split("\r\n").length, 6);
  await press(page, "Remove the files");
  await expectCount(marks(page), 1);
});

test("a student's answers follow the sheet, and no tab or classmate's link takes their place", async (t) => {
  const sheet = await sheetOf(await open(t), FILE);
  const classmates = await answered(t, sheet, "Kim", "It fails");
  const context = await profile(t);
  const [first, second] = [await visit(context, sheet), await visit(context, sheet)];
  await press(first, "It holds");
  await click(formulaRows(second).nth(1));
  await press(second, "It fails");
  await expectText(standing(second), /Complete/);
  await Promise.all([first.close(), second.close()]);

  const theirs = await visit(context, classmates);
  await expectText(theirs.getByRole("note"), /answers of Kim/);
  await assertAccessible(theirs);
  await screenshot(theirs, "a classmate's answers");
  await press(theirs, "It holds");
  const page = await visit(context, sheet);
  await expectText(standing(page), /Complete/);
  await expectText(page.getByRole("complementary"), /your own answers/);
  await press(theirs, "Open my own");
  await expectText(standing(theirs), /Complete/);

  await press(page, "Start again");
  await expectText(standing(page), /0 of 2/);
  await press(page, "Put them back");
  await expectText(standing(page), /Complete/);
});

test("a task that cannot be done is reported before the link is copied, and the sheet can be edited again", async (t) => {
  const file = `${FILE}% Prove:\ncheck F work\n% Write: Work goes on.\ncheck AG EF work\n`;
  const page = await open(t);
  await load(page, file);
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await press(page, "Teach…");
  await press(page, "Copy exercise link");
  await expectText(page.getByRole("alert"), /Task 3 \(prove F work\) cannot be done/);
  assert.equal(await clipboard(page), "");
  await screenshot(page, "a faulty sheet");
  await press(page, "Copy it anyway");
  await page.getByText("Link copied").waitFor();
  const sheet = await clipboard(page);

  const trial = await visit(page.context(), sheet);
  await press(trial, "Leave the exercise and edit freely");
  assert.equal(await textOf(editor(trial, "Model")), file);
  const elsewhere = await open(t, { url: sheet });
  await press(elsewhere, "Teach…");
  await press(elsewhere, "Edit the sheet");
  assert.equal(await elsewhere.getByLabel("The sentence for").inputValue(), "Work goes on.");
});

test("the model to repair is in arrows, and a text from a terminal is read without its colours", async (t) => {
  const page = await open(t);
  await choose(page, "Course", "15. Repairing a model");
  assert.match(await textOf(editor(page, "Model")), /^-> idle\nidle -> printing/);
  await press(page, "New");
  for (const times of [1, 2]) {
    await paste(editor(page, "Model"), FILE.replace(/.+/g, "\x1b[32m$&\x1b[0m"));
    assert.equal(await textOf(editor(page, "Model")), FILE, `paste ${times}`);
  }
  await verdict(page, "holds");
  assert.equal(await button(page, "Rewrite the model as tables, as in a lab file").count(), 1);
});
