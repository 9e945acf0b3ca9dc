// How long a first visit waits for its verdict on a slow connection.

const MEGABITS_PER_SECOND = 10;
const LATENCY_MS = 40;
export const CONNECTION = `${MEGABITS_PER_SECOND} Mbit/s and ${LATENCY_MS} ms`;

/** Runs in the page: notes the time from the start of the navigation until a verdict is laid out. */
function watchForVerdict() {
  globalThis.firstVerdictMs = new Promise((resolve) => {
    new MutationObserver((_, observer) => {
      const status = document.querySelector("[role=status][data-verdict=holds]");
      if (!status) return;
      observer.disconnect();
      status.getBoundingClientRect();
      resolve(performance.now());
    }).observe(document, { subtree: true, childList: true, attributes: true });
  });
}

/** The milliseconds that one visit takes, in a new profile with nothing cached. */
export async function timeFirstVerdict(browser, origin) {
  const page = await browser.newPage();
  const devTools = await page.context().newCDPSession(page);
  const bytesPerSecond = (MEGABITS_PER_SECOND * 1e6) / 8;
  await devTools.send("Network.enable");
  await devTools.send("Network.emulateNetworkConditions", {
    offline: false,
    latency: LATENCY_MS,
    downloadThroughput: bytesPerSecond,
    uploadThroughput: bytesPerSecond,
  });
  await page.addInitScript(watchForVerdict);
  await page.goto(origin);
  const ms = await page.evaluate(() => globalThis.firstVerdictMs);
  await page.close();
  return ms;
}
