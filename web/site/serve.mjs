// Serves dist/ on loopback.   serve.mjs PORT [--live-reload]

import path from "node:path";
import { root } from "./files.mjs";
import { serve } from "./server.mjs";

const RELOAD_EVENTS = "/reload-events";
const RELOAD_SCRIPT = `<script>new EventSource("${RELOAD_EVENTS}").onmessage = () => location.reload();</script>`;

/** Options for `serve` that reload every open page at each line of standard input, and stop at its end. */
function liveReload() {
  const listeners = new Set();
  process.stdin.on("data", () => listeners.forEach((response) => response.write("data: reload\n\n")));
  process.stdin.on("end", () => process.exit());
  const listen = (response) => {
    response.writeHead(200, { "Content-Type": "text/event-stream" }).flushHeaders();
    listeners.add(response);
    response.on("close", () => listeners.delete(response));
  };
  return {
    routes: { [RELOAD_EVENTS]: listen },
    rewrite: (reply, file) => (file.endsWith(".html") ? { ...reply, body: reply.body + RELOAD_SCRIPT } : reply),
  };
}

const [port, flag] = process.argv.slice(2);
const options = flag === "--live-reload" ? liveReload() : {};
const { origin } = await serve({ "/": path.join(root, "dist") }, { port: Number(port), ...options });
console.log(`Unfold is at ${origin}/ (Ctrl+C stops it)`);
