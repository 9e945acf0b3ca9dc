// Knowing when the page has finished reacting to an input.
//
// What is on the screen cannot tell: Yew may put a render off to a later task, so for a moment the
// answer to the input before looks current. The work that is under way is counted instead.

/** Runs in the page before its own scripts, and defines `whenIdle`. */
export function trackWork() {
  const TIMEOUT_MS = 60_000;
  /** Scroll and resize events come with a frame, and only the next one shows what they started. */
  const QUIET_FRAMES = 2;

  const unanswered = new Map();
  const { postMessage, terminate } = Worker.prototype;
  Worker.prototype.postMessage = function (message, ...rest) {
    const count = (change) => unanswered.has(this) && unanswered.set(this, unanswered.get(this) + change);
    if (!unanswered.has(this)) {
      unanswered.set(this, 0);
      this.addEventListener("message", ({ data }) => "answer" in data && count(-1));
    }
    if (message instanceof Uint8Array) count(1);
    postMessage.call(this, message, ...rest);
  };
  Worker.prototype.terminate = function () {
    unanswered.delete(this);
    terminate.call(this);
  };

  // A timer without a delay is work that goes on in the next task.
  const deferred = new Set();
  const { setTimeout, clearTimeout } = globalThis;
  globalThis.setTimeout = (callback, delay, ...values) => {
    const timer = setTimeout(() => {
      deferred.delete(timer);
      callback(...values);
    }, delay);
    if (!delay) deferred.add(timer);
    return timer;
  };
  globalThis.clearTimeout = (timer) => {
    deferred.delete(timer);
    clearTimeout(timer);
  };

  let fileReads = 0;
  const { arrayBuffer } = Blob.prototype;
  Blob.prototype.arrayBuffer = function () {
    fileReads++;
    return arrayBuffer.call(this).finally(() => fileReads--);
  };

  const isBusy = () => fileReads > 0 || deferred.size > 0 || [...unanswered.values()].some((count) => count > 0);
  globalThis.whenIdle = async () => {
    const deadline = performance.now() + TIMEOUT_MS;
    let quietFrames = 0;
    while (quietFrames < QUIET_FRAMES) {
      await new Promise((resolve) => requestAnimationFrame(resolve));
      quietFrames = isBusy() ? 0 : quietFrames + 1;
      if (performance.now() > deadline) throw new Error("the page is still busy");
    }
  };
}

/** Waits until the worker has answered every request, and the answers are rendered. */
export function idle(page) {
  // The benchmarks' pages do without the tracking, which would slow them down.
  return page.evaluate(() => globalThis.whenIdle?.());
}
