// WebKitGTK through plain WebDriver. Playwright drives only its own build of WebKit.

import { spawn } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { eventually } from "./actions.mjs";
import { findProgram } from "./browser.mjs";

const driver = findProgram("UNFOLD_WEBKIT_DRIVER", ["WebKitWebDriver"]);
/** WebKitGTK cannot run without a display. */
const display = findProgram("UNFOLD_XVFB_RUN", ["xvfb-run"]);
export const needsWebKit = { skip: !(driver && display) && "needs WebKitWebDriver and xvfb-run" };

/** WebDriver's codes for keys, and its name for an element's reference. */
export const KEYS = { control: "\uE009", end: "\uE010", escape: "\uE00C" };
const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

/** The driver cannot be told to choose one. */
async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A window in a fresh profile, which is closed after test `t`. */
export async function launchWebKit(t) {
  const port = await freePort();
  const child = spawn(display, ["--auto-servernum", driver, "--host=127.0.0.1", `--port=${port}`], { detached: true, stdio: "ignore" });
  let address = `http://127.0.0.1:${port}`;
  async function send(method, path, body) {
    const response = await fetch(address + path, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  }
  t.after(() => send("DELETE", "").finally(() => process.kill(-child.pid)));
  await eventually(() => send("GET", "/status"));
  address += `/session/${(await send("POST", "/session", { capabilities: {} })).sessionId}`;

  const post = (path, body = {}) => send("POST", path, body);
  const key = (type) => (value) => ({ type, value });
  const act = (actions) => post("/actions", { actions: [{ type: "key", id: "keyboard", actions }] });
  const chord = (keys) => [...keys.map(key("keyDown")), ...keys.toReversed().map(key("keyUp"))];
  return {
    post,
    screenshot: async () => Buffer.from(await send("GET", "/screenshot"), "base64"),
    evaluate: (script, ...args) => post("/execute/sync", { script: `return (${script})(...arguments)`, args }),
    click: async (xpath) => post(`/element/${(await post("/element", { using: "xpath", value: xpath }))[ELEMENT]}/click`),
    type: (text) => act([...text].flatMap((letter) => chord([letter === "\n" ? "\uE007" : letter]))),
    press: (...keys) => act(chord(keys)),
  };
}
