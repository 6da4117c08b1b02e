// node checks.mjs FOLDER SETUP: runs the pages that `scripts/platforms` has built in one kind of browser.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { after, afterEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { SETUPS, launch, open, until } from "./driver.mjs";
import { serve } from "./host.mjs";
import { matchesDesktop, showsDesktop } from "./pictures.mjs";

const [top, setupName] = process.argv.slice(2);
const setup = SETUPS[setupName];
const [host, browser, pages] = [await serve(top), await launch(setup), []];
const isChromium = setup.name === "chromium";

async function visit(site, rest, prepare) {
  pages.push(await open(browser, setup, `${host.origin}/${site}/${rest}`, prepare));
  return pages.at(-1);
}

async function probe(scenario, prepare) {
  const page = await visit("page", `${scenario}/`, prepare);
  assert.equal((await page.says(/Backend: (\w+)/))[1], setup.backend);
  return page;
}

/** Through the X server, as a player's. */
const xdotool = (...words) => execFileSync("xdotool", words.map(String));
const stall = (page, time) => page.evaluate((time) => { for (const end = performance.now() + time; performance.now() < end; ); }, time);

afterEach(async (t) => {
  for (const page of pages.splice(0)) {
    if (t.passed === false) console.log(page.lines.slice(-25).join("\n"));
    await page.close();
  }
});
after(() => browser.close());

test("the first program follows the mouse, in the build that suits the browser", async () => {
  const page = await visit("hello", "slow/");
  await until("half of the bar", () => page.$eval("progress", (bar) => bar.value > 0.3 && bar.value < 0.6));
  await page.reaches("running");
  assert.ok(host.requests.some((path) => path.endsWith(setup.lacksJspi ? "/game-asyncify.wasm" : "/game.wasm")));
  await page.mouse.move(300, 200);
  const [shown, sky] = [`${top}/hello-${setupName}.png`, "6495ED"];
  const colour = (x, y) => execFileSync("convert", [shown, "-alpha", "off", "-format", `%[hex:p{${x},${y}}]`, "info:"], { encoding: "utf8" });
  await until("the hero", () => page.screenshot({ path: shown }).then(() => colour(300, 200) !== sky && colour(5, 5) === sky));
  assert.deepEqual(page.lines.filter((line) => line.startsWith("warning")), []);
});

test("the platformer gives the desktop's picture", async () => {
  const fix = () => addEventListener("DOMContentLoaded", () => (document.getElementById("koma").style.cssText += "width: 960px; height: 540px"));
  const { page, desktop } = await matchesDesktop((site, rest) => visit(site, rest, fix), top, "platformer", setupName);
  await showsDesktop(page, desktop, `${top}/platformer-${setupName}-shown.png`);
});

test("the platformer takes real keys, makes sound, and keeps a save", async () => {
  const page = await visit("platformer", "play/");
  const volume = () => page.evaluate(() => Number(Object.entries(localStorage).find(([key]) => key.includes("master_volume"))?.[1].match(/0\.\d+/)));
  const turnDown = async (from) => {
    await page.reaches("running");
    await sleep(1500);
    xdotool("key", "--delay", 400, "Down", "Left");
    return until("a lower volume", () => volume().then((now) => now < from && now));
  };
  const first = await turnDown(0.75);
  await until("sound from the sound server", () => {
    const { stdout } = spawnSync("timeout", ["1", "parec", "-d", "@DEFAULT_MONITOR@", "--format=float32le", "--latency-msec=50"]);
    return new Float32Array(new Uint8Array(stdout).buffer, 0, stdout.length >> 2).some((sample) => sample > 0.02);
  });
  await page.reload();
  assert.ok(Math.abs((await turnDown(first)) - (2 * first - 0.75)) < 1e-3);
});

test("assets load while frames go on, and each failure is one warning", async () => {
  [host.delay, host.requests] = [700, []];
  const page = await probe("loading");
  await page.says(/texts true, map true, failed 4, partly true, rising true, map in the background true/);
  host.delay = 0;
  for (const warning of [/"hreo.png".*"hero.png"/, /"forbidden.png" was not found/, /"front-page.png" was not found/, /"broken.png".*answered 500/]) {
    assert.equal(page.lines.filter((line) => line.startsWith("warning") && warning.test(line)).length, 1, warning);
  }
  const ofTheMap = host.requests.filter((path) => path.startsWith("assets/platformer"));
  assert.equal(new Set(ofTheMap).size, ofTheMap.length, "nothing is fetched twice");
});

test("waits, odd names, zips, embedded files, limits and read-backs", async () => {
  const page = await probe("sources");
  await page.says(/odd name: é #1\?&%20\+$/);
  await page.says(/layers: zipped embedded fetched/);
  await page.says(/limit: Some.*endless.*limit/);
  await page.says(/second window: Some.*one canvas/);
  for (let count = 0; count < 6; count++) await page.says(/read back true/);
  assert.match(await page.reaches("ended"), /has ended/);
});

test("saves and bindings last, and full or blocked storage is an error", async () => {
  const page = await probe("saves");
  await page.says(/runs 0, name None, keys \[\], jump None/);
  await page.says(/too large: Some.*storage for this site is full/);
  const [, seed] = await page.says(/seed (\d+)/);
  await page.reload();
  await page.says(/runs 1, name Some\("Zoë 🙂"\), keys \["runs"\], jump Some\("jump"\)/);
  assert.notEqual((await page.says(/seed (\d+)/))[1], seed);

  const block = () => Object.defineProperty(globalThis, "localStorage", { get() { throw new DOMException("", "SecurityError"); } });
  assert.match(await (await probe("saves", block)).reaches("failed"), /could not be read: the browser blocks storage/);
});

test("keys, text, the mouse, the wheel and the element's size", async () => {
  const page = await probe("input");
  await page.reaches("running");
  await page.$eval("#koma", (element) => (element.style.cssText += "width: 500px; height: 300px; position: fixed; left: 20px; top: 30px"));
  await page.says(/size \[500, 300\] pixels \[500, 300\]/);
  await page.mouse.click(120, 80, { button: "right" });
  await page.says(/pressed mouse_right at \[100, 50\]/);
  xdotool("mousemove", 200, 300, "click", 5);
  await page.says(/wheel 1/);
  xdotool("key", "shift+a");
  await page.says(/text A$/);
  xdotool("key", "F2");
  await until("the text field", () => page.evaluate(() => document.activeElement.tagName === "INPUT"));
  xdotool("keydown", "Right", "key", "b");
  await page.says(/text b$/);
  await page.mouse.click(120, 80);
  xdotool("key", "F1");
  await page.says(/held true/);
  xdotool("keyup", "Right");
  spawnSync("xclip", ["-selection", "clipboard"], { input: "pasted é", stdio: ["pipe", "ignore", "ignore"] });
  xdotool("key", "ctrl+v");
  await page.says(/clipboard pasted é/);
  assert.equal(page.lines.filter((line) => /: text /.test(line)).length, 2);
});

// Firefox's driver has no way to fake these.
if (isChromium) test("an input method, touch and the display's scale", async () => {
  const page = await probe("input");
  await page.reaches("running");
  const devtools = await page.createCDPSession();
  await page.keyboard.press("F2");
  await until("the text field", () => page.evaluate(() => document.activeElement.tagName === "INPUT"));
  await devtools.send("Input.imeSetComposition", { text: "にほ", selectionStart: 2, selectionEnd: 2 });
  await page.says(/composing にほ/);
  await devtools.send("Input.insertText", { text: "日本" });
  await page.says(/text 日本$/);
  await devtools.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x: 40, y: 60 }] });
  await page.says(/touch \[40, 60\]/);
  await page.$eval("#koma", (element) => (element.style.cssText += "width: 400px; height: 200px"));
  xdotool("key", "--delay", 200, ...Array(5).fill("ctrl+equal"));
  await page.says(/size \[400, 200\] pixels \[800, 400\]/).finally(() => xdotool("key", "ctrl+0"));
  await until("the scale to return", () => page.evaluate(() => devicePixelRatio === 1));
});

test("a gamepad, pointer lock and full screen", async () => {
  const page = await probe("input", () => {
    const buttons = Array.from({ length: 17 }, () => ({ pressed: false, value: 0 }));
    globalThis.pad = { id: "Pad (Vendor: 045e Product: 028e)", index: 0, connected: true, mapping: "standard", buttons, axes: [0, 0, 0, 0] };
    navigator.getGamepads = () => [pad];
  });
  await page.reaches("running");
  await sleep(500);
  await page.evaluate(() => ((pad.buttons[0] = { pressed: true, value: 1 }), (pad.axes[1] = -1)));
  await page.says(/pressed gamepad0_a/);
  await page.says(/pressed gamepad0_leftStickUp/);
  xdotool("mousemove", 400, 400, "click", 1, "key", "F3");
  await until("the lock", () => page.evaluate(() => Boolean(document.pointerLockElement)));
  await until("motion", () => xdotool("mousemove_relative", 9, 3) && page.lines.some((line) => line.endsWith("motion")));
  xdotool("key", "F3");
  await until("the release", () => page.evaluate(() => !document.pointerLockElement));
  xdotool("key", "F4");
  await page.says(/pixels \[1024, \d+\] full true/);
  xdotool("key", "F4");
  await until("the way back", () => page.evaluate(() => !document.fullscreenElement));
});

test("in another site's frame, it takes keys and the page does not scroll", async () => {
  const page = await visit("page", "input/framed.html");
  await page.says(/size \[640, 400\]/);
  xdotool("mousemove", 300, 350, "click", 1, "sleep", 0.5, "click", 5, "key", "--delay", 200, "space", "Down", "Next");
  await page.says(/pressed page_down/);
  await sleep(500);
  assert.equal(await page.evaluate(() => scrollY), 0);
  // The key comes up while the page around it has the focus, which a click then brings back.
  xdotool("keydown", "Right", "key", "F1");
  await page.says(/held true/);
  xdotool("mousemove", 800, 350, "click", 1, "sleep", 0.3, "keyup", "Right", "mousemove", 300, 350, "click", 1, "sleep", 0.3, "key", "F1");
  await page.says(/held false/);
});

test("a key that macOS never releases comes up with Command", async () => {
  const page = await probe("input");
  await page.reaches("running");
  await page.keyboard.down("Meta");
  await page.keyboard.down("ArrowRight");
  await page.says(/pressed right/);
  await page.keyboard.up("Meta");
  await page.keyboard.press("F1");
  await page.says(/held false/);
});

test("a hidden tab stops the clock", async () => {
  const page = await probe("input");
  const clock = async () => (await page.keyboard.press("F1"), Number((await page.says(/clock ([\d.]+)/))[1]));
  await page.reaches("running");
  const [before, started, other] = [await clock(), Date.now(), await browser.newPage()];
  await other.bringToFront();
  await until("the tab to hide", () => page.evaluate(() => document.hidden));
  await sleep(3000);
  await other.close();
  await page.bringToFront();
  assert.ok((await clock()) - before < (Date.now() - started) / 1000 - 2.9);
});

test("music starts at the first gesture, and slow frames do not crackle", async () => {
  const page = await probe("sound");
  await page.says(/sound starts suspended/);
  await page.reaches("running");
  xdotool("key", "x");
  await until("the tone", () => page.evaluate(() => heard.some((sample) => sample > 0.4)));
  const listen = async (stalls) => {
    await page.evaluate(() => (heard.length = 0));
    for (const time of stalls) await stall(page, time).then(() => sleep(500));
    const [samples, rate] = await page.evaluate(() => [heard, context.sampleRate]);
    // Each sample of a sine follows from the two before it.
    const twice = 2 * Math.cos((2 * Math.PI * 440) / rate);
    const click = samples.slice(2).reduce((most, sample, at) => Math.max(most, Math.abs(sample - twice * samples[at + 1] + samples[at])), 0);
    assert.ok(samples.length > rate && click < 0.005, `a click of ${click}`);
    return samples.filter((sample, at) => sample === 0 && samples[at + 1] === 0).length / rate;
  };
  assert.ok((await listen([300, 0, 0])) < 0.3);
  assert.equal(await listen([250, 200, 250, 100]), 0);
});

test("an error, a panic, a missing module and a lost context are shown in words", async () => {
  assert.match(await (await probe("unknown")).reaches("failed"), /stopped: there is no scenario "unknown"/);
  assert.match(await (await probe("panic")).reaches("failed"), /panicked at .*page.rs.*\n+on purpose <b>in frame 0<\/b>/);
  assert.match(await (await visit("page", "no-module/")).reaches("failed"), /could not be loaded: the server answered 404/);
  const blind = () => (HTMLCanvasElement.prototype.getContext = () => null);
  assert.match(await (await visit("page", "input/", blind)).reaches("failed"), /no graphics adapter.*hardware acceleration/s);
  const page = await probe("input");
  await page.reaches("running");
  await page.evaluate(() => (globalThis.device ? device.destroy() : document.querySelector("canvas").getContext("webgl2").getExtension("WEBGL_lose_context").loseContext()));
  assert.match(await page.reaches("failed"), /graphics device was lost/);
});
