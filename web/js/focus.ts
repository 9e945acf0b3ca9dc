// When the control that has the focus leaves the page, a browser gives the focus to nothing. A keyboard
// or a screen reader then starts again from the top.

/** What stands over the page. When it goes, the focus returns to where it was before. */
const OVERLAY = "dialog, .notices";

/** Focuses the element without making it a stop for Tab. Unlike a button, it does nothing at the next key. */
function hold(element: HTMLElement): void {
  if (element.tabIndex < 0 && !element.hasAttribute("tabindex")) {
    element.tabIndex = -1;
    element.addEventListener("blur", () => element.removeAttribute("tabindex"), { once: true });
  }
  element.focus({ preventScroll: true });
}

/** From now on, a lost focus goes to the nearest element that was around it. */
export function keepFocus(): void {
  /** The focused element and its ancestors, innermost first; and the same for the last outside an overlay. */
  let path: HTMLElement[] = [];
  let underlying: HTMLElement[] = [];
  const observer = new MutationObserver(() => {
    if (path[0]?.isConnected !== false || document.activeElement !== document.body) return;
    const wasOver = path.some((element) => element.matches(OVERLAY) && !(element.isConnected && element.matches("dialog")));
    const nearest = [...(wasOver ? underlying : []), ...path].find((element) => element.isConnected);
    if (nearest) hold(nearest);
  });
  document.addEventListener("focusin", (event) => {
    path = event.composedPath().filter((target) => target instanceof HTMLElement || target instanceof SVGElement) as HTMLElement[];
    if (!path.some((element) => element.matches(OVERLAY))) underlying = path;
    observer.disconnect();
    for (const element of path.slice(1)) observer.observe(element, { childList: true });
  });
  document.addEventListener("focusout", ({ target }) => {
    // Some browsers tell of a removal so too, just before it. By the next task the two differ.
    setTimeout(() => {
      if (path[0] === target && document.activeElement !== target) path = [];
    });
  });
}
