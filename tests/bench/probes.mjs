export const FOLDED = "[role=tree][aria-label=Proof] .folded[role=treeitem]";

/** Runs in the page, so that the driver's own delays are not measured. */
export function installProbes() {
  const TIMEOUT_MS = 120_000;
  let input, frameHasBegun, longest = 0, result;
  const onInput = (event) => {
    input = event.timeStamp;
    frameHasBegun = false;
    requestAnimationFrame(() => (frameHasBegun = true));
  };
  for (const kind of ["keydown", "click", "change"]) addEventListener(kind, onInput, true);
  // Restyling, layout and painting count as no task, so the rendering of each slow frame is added.
  const lasted = ({ startTime, duration, renderStart }) =>
    renderStart === undefined ? duration : renderStart && startTime + duration - renderStart;
  new PerformanceObserver((tasks) => {
    longest = Math.max(longest, ...tasks.getEntries().map(lasted));
  }).observe({ entryTypes: ["longtask", "long-animation-frame"] });

  const conditions = {
    verdict() {
      let wasPending = false;
      return () => {
        const isPending = Boolean(document.querySelector("[role=status][data-verdict=pending]"));
        wasPending ||= isPending;
        return wasPending && !isPending;
      };
    },
    steps() {
      const steps = () => Array.from(document.querySelectorAll("[role=treeitem]"), (step) => step.ariaExpanded).join();
      const before = steps();
      return () => steps() !== before;
    },
  };

  globalThis.probes = {
    watch(until) {
      const isMet = conditions[until]();
      result = new Promise((resolve, reject) => {
        const timer = setTimeout(() => reject(new Error(`no new ${until}`)), TIMEOUT_MS);
        new MutationObserver((_, observer) => {
          if (!isMet()) return;
          observer.disconnect();
          clearTimeout(timer);
          // Layout is part of the wait.
          document.body.getBoundingClientRect();
          resolve({ ms: performance.now() - input, inNextFrame: !frameHasBegun });
        }).observe(document.body, { subtree: true, childList: true, attributes: true });
      });
    },
    elapsed: () => result,
    /** The longest task since this was last asked. */
    longestTask() {
      const since = longest;
      longest = 0;
      return since;
    },
  };
}
