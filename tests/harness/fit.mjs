// Whether what the page shows can be read: nothing cut off, nothing written over, no type too small.

import { idle } from "./idle.mjs";

/** The text of sequents, apart from their subscripts. */
export const SEQUENTS = ":is(.judgement, .short-fact) :not(sub, sub *)";

/** The parts that may be scrolled up and down. Text that any other part hides is cut off. */
const SCROLLED = ".tree-viewport, .short-proof, .labels, .reasons, .timeline, .trace, .picker .choices";

/** Runs in the page. `least` maps a selector to the least size of its type, in pixels. */
function findFaults([within, scrolled, least]) {
  const SLACK = 1.5;
  const faults = new Set();
  const name = (element) => `${element.localName}.${element.getAttribute("class") ?? ""}`;
  const texts = [];
  for (const area of document.querySelectorAll(within)) {
    const walker = document.createTreeWalker(area, NodeFilter.SHOW_TEXT);
    for (let node; (node = walker.nextNode()); ) {
      const element = node.parentElement;
      if (!node.data.trim() || !element.checkVisibility({ visibilityProperty: true }) || element.closest(".unseen, .far, option, title, .cm-editor")) continue;
      const range = document.createRange();
      // A space at the end of a line may hang out of it.
      range.setStart(node, node.data.search(/\S/));
      range.setEnd(node, node.data.trimEnd().length);
      texts.push({ element, text: node.data.trim().slice(0, 30), box: range.getBoundingClientRect() });
    }
  }

  for (const { element, text, box } of texts.filter(({ box }) => box.width > 0)) {
    // A glyph's box is higher than its line, so only its middle has to be in view.
    const [top, bottom] = [box.top + 0.25 * Math.min(box.height, 30), box.bottom - 0.25 * Math.min(box.height, 30)];
    let isScrolled = false;
    for (let parent = element; parent !== document.documentElement; parent = parent.parentElement) {
      if (getComputedStyle(parent).overflow === "visible") continue;
      const frame = parent.getBoundingClientRect();
      isScrolled ||= parent.matches(scrolled);
      if (box.left < frame.left - SLACK || box.right > frame.right + SLACK) faults.add(`"${text}" is cut off sideways by ${name(parent)}`);
      if (!isScrolled && (top < frame.top || bottom > frame.bottom)) faults.add(`"${text}" is cut off by ${name(parent)}`);
      if (parent.matches(scrolled) && parent.scrollWidth > parent.clientWidth + SLACK) faults.add(`${name(parent)} scrolls sideways`);
    }
    if (box.left < 0 || box.right > innerWidth + SLACK) faults.add(`"${text}" is beside the screen`);

    const scale = element.getScreenCTM?.().a ?? 1;
    const size = parseFloat(getComputedStyle(element).fontSize) * scale;
    for (const [selector, pixels] of Object.entries(least)) {
      if (element.matches(selector) && size < pixels - 0.05) faults.add(`${name(element)} "${text}" is ${size.toFixed(1)} px`);
    }
  }

  const boxes = [...document.querySelectorAll(".textbook :is(.judgement, .rule, .raised, .part-name, .part-reference > .math)")].map((element) => {
    const { left, right, top, height } = element.getBoundingClientRect();
    return { text: element.textContent, left: left + SLACK, right: right - SLACK, top: top + 0.25 * height, bottom: top + 0.75 * height };
  });
  for (const [index, a] of boxes.entries()) {
    const under = boxes.slice(0, index).find((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom);
    if (under) faults.add(`"${a.text}" is written over "${under.text}"`);
  }
  return [...faults];
}

/** What keeps the text within the selector `within` from being read, with its tree scrolled from end to end. */
export async function readingFaults(page, within, least = {}) {
  const faults = [];
  const scrollOn = (isFirst) => {
    const viewport = document.querySelector(".tree-viewport");
    if (!viewport?.querySelector(".far")) return false;
    const before = viewport.scrollTop;
    viewport.scrollTop = isFirst ? 0 : before + 1.4 * viewport.clientHeight;
    return isFirst || viewport.scrollTop > before;
  };
  for (let isFirst = true; ; isFirst = false) {
    await idle(page);
    faults.push(...(await page.evaluate(findFaults, [within, SCROLLED, least])));
    if (!(await page.evaluate(scrollOn, isFirst))) break;
  }
  await page.evaluate(scrollOn, true);
  return [...new Set(faults)];
}
