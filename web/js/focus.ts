// When the control that has the focus leaves the page, a browser gives the focus to nothing. A keyboard
// or a screen reader then starts again from the top.

type Focusable = HTMLElement | SVGElement;

/** What stands over the page. When it goes, the focus returns to where it was before. */
const OVERLAY = "dialog, .notices";

/** Focuses the element without making it a stop for Tab. Unlike a button, it does nothing at the next key. */
function hold(element: Focusable): void {
  if (element.tabIndex < 0 && !element.hasAttribute("tabindex")) {
    element.tabIndex = -1;
    element.addEventListener("blur", () => element.removeAttribute("tabindex"), { once: true });
  }
  element.focus({ preventScroll: true });
}

/** From now on, a lost focus goes to the nearest element that was around it. */
export function keepFocus(): void {
  /** The focused element and its ancestors, innermost first; and the same for the last outside an overlay. */
  let path: Focusable[] = [];
  let underlying: Focusable[] = [];
  const check = () => {
    if (document.activeElement !== document.body) return;
    const wasOver = path.some((element) => element.matches(OVERLAY) && !(element.isConnected && element.matches("dialog")));
    const isLost = path[0]?.isConnected === false;
    const nearest = [...(wasOver ? underlying : []), ...path].find((element) => element.isConnected);
    // If the control is still there, the user has left it.
    path = [];
    if (isLost && nearest) hold(nearest);
  };
  // Not at once: the focus may be on its way to something that was clicked.
  const observer = new MutationObserver(() => path[0]?.isConnected === false && setTimeout(check));
  document.addEventListener("focusout", () => setTimeout(check));
  document.addEventListener("focusin", (event) => {
    path = event.composedPath().filter((target) => target instanceof HTMLElement || target instanceof SVGElement);
    if (!path.some((element) => element.matches(OVERLAY))) underlying = path;
    observer.disconnect();
    for (const element of path.slice(1)) observer.observe(element, { childList: true });
  });
}
