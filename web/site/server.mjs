// A static file server on loopback, for `cargo xtask serve` and for the tests.

import { once } from "node:events";
import fs from "node:fs/promises";
import http from "node:http";
import path from "node:path";

const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

function fileFor(mounts, url) {
  const wanted = decodeURIComponent(new URL(url, "http://localhost").pathname).replace(/\/$/, "/index.html");
  const prefix = Object.keys(mounts).findLast((mount) => wanted.startsWith(mount));
  const folder = path.resolve(mounts[prefix]);
  const file = path.join(folder, wanted.slice(prefix.length));
  if (!file.startsWith(folder + path.sep)) throw new Error("outside the folder");
  return file;
}

/**
 * Serves each folder of `mounts` under its key, a path that begins and ends with a slash.
 * `rewrite` may change the `{ headers, body }` of each file, and `routes` has handlers for other paths.
 */
export async function serve(mounts, { port = 0, rewrite = (reply) => reply, routes = {} } = {}) {
  const server = http.createServer(async (request, response) => {
    if (Object.hasOwn(routes, request.url)) return routes[request.url](response);
    try {
      const file = fileFor(mounts, request.url);
      const type = TYPES[path.extname(file)] ?? "application/octet-stream";
      const caching = request.url.includes("/assets/") ? "max-age=31536000, immutable" : "no-cache";
      const reply = { headers: { "Content-Type": type, "Cache-Control": caching }, body: await fs.readFile(file) };
      const { headers, body } = rewrite(reply, file);
      response.writeHead(200, headers).end(body);
    } catch {
      response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found");
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    server,
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
