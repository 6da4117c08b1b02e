// Starts the browsers, and opens pages whose console and sound can be read.

import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";

const puppeteer = createRequire(import.meta.url)("puppeteer-core");
const onPath = (name) => execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim();

const CHROMIUM = ["--enable-unsafe-swiftshader", "--use-angle=swiftshader", "--disable-component-update", "--disable-quic",
  "--window-size=1000,760", "--window-position=0,0", ...(process.getuid() === 0 ? ["--no-sandbox"] : [])];
const WEBGPU = ["--enable-unsafe-webgpu", "--enable-features=Vulkan", "--use-vulkan=swiftshader", "--use-webgpu-adapter=swiftshader"];

export const SETUPS = {
  webgpu: { name: "chromium", args: [...CHROMIUM, ...WEBGPU], backend: "BrowserWebGpu" },
  webgl: { name: "chromium", args: CHROMIUM, backend: "Gl" },
  asyncify: { name: "chromium", args: CHROMIUM, backend: "Gl", lacksJspi: true },
  firefox: {
    name: "firefox-esr", browser: "firefox", backend: "Gl",
    extraPrefsFirefox: { "webgl.force-enabled": true, "media.autoplay.default": 1 },
  },
};

export function launch({ name, browser, args, extraPrefsFirefox }) {
  // A hidden tab must be slowed as a player's is.
  const ignoreDefaultArgs = ["--disable-backgrounding-occluded-windows", "--disable-renderer-backgrounding", "--disable-background-timer-throttling"];
  return puppeteer.launch({ executablePath: onPath(name), browser, args, extraPrefsFirefox, ignoreDefaultArgs, headless: false, defaultViewport: null });
}

export async function until(what, test, seconds = Number(process.env.PATIENCE ?? 60)) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(50)) {
    const found = await test();
    if (found) return found;
  }
  throw new Error(`waited in vain for ${what}`);
}

/** Runs in the page, before its own scripts. */
function instrument(lacksJspi) {
  if (lacksJspi) delete WebAssembly.Suspending, delete WebAssembly.promising;
  const request = globalThis.GPUAdapter?.prototype.requestDevice;
  if (request) GPUAdapter.prototype.requestDevice = async function (wanted) { return (globalThis.device = await request.call(this, wanted)); };
  // What the game offers as a download.
  HTMLAnchorElement.prototype.click = function () { globalThis.offered = fetch(this.href).then((file) => file.bytes()); };
  // Copies what reaches the speakers.
  const TAP = `registerProcessor("tap", class extends AudioWorkletProcessor {
    process([[left]]) { if (left) this.port.postMessage(left.slice()); return true; } })`;
  const connect = AudioNode.prototype.connect;
  globalThis.heard = [];
  AudioNode.prototype.connect = function (destination) {
    globalThis.context = this.context;
    context.audioWorklet.addModule(URL.createObjectURL(new Blob([TAP], { type: "text/javascript" }))).then(() => {
      const tap = new AudioWorkletNode(context, "tap");
      tap.port.onmessage = ({ data }) => heard.push(...data);
      connect.call(connect.call(this, tap), destination);
    });
    connect.call(this, destination);
    // The driver's own calls can count as a gesture, so this notes how it began.
    console.log(`sound starts ${context.state}`);
  };
}

export async function open(browser, setup, address, prepare) {
  const page = await browser.newPage();
  page.lines = [];
  page.on("console", (message) => page.lines.push(message.text()));
  page.on("pageerror", (error) => page.lines.push(`uncaught: ${error.message}`));
  await page.evaluateOnNewDocument(instrument, setup.lacksJspi ?? false);
  if (prepare) await page.evaluateOnNewDocument(prepare);
  await page.goto(address);
  await page.bringToFront();
  const read = new Set();
  /** The first line of the console that matches, and has not been given before. */
  page.says = (pattern) => until(pattern, () => {
    const index = page.lines.findIndex((line, at) => !read.has(at) && pattern.test(line));
    return index >= 0 && read.add(index) && page.lines[index].match(pattern);
  });
  /** Resolves to what the page then tells the player. */
  page.reaches = async (state, seconds) => {
    const look = () => page.$eval("#koma", (element) => [element.dataset.state, element.innerText]);
    const [found, words] = await until(`the state ${state}`, () => look().then((now) => [state, "failed"].includes(now[0]) && now), seconds);
    if (found !== state) throw new Error(words);
    return words;
  };
  return page;
}
