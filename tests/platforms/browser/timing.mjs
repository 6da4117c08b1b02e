// node timing.mjs FOLDER SETUP…: the median time that a frame holds the page's thread.

import { setTimeout as sleep } from "node:timers/promises";

import { SETUPS, launch, open } from "./driver.mjs";
import { serve } from "./host.mjs";

/** From the start of an animation frame until the game asks for the next. */
function timeFrames() {
  const request = requestAnimationFrame;
  let started;
  globalThis.times = [];
  globalThis.requestAnimationFrame = (then) => {
    times.push(performance.now() - started);
    return request((time) => ((started = performance.now()), then(time)));
  };
}

const [top, ...names] = process.argv.slice(2);
const host = await serve(top);
for (const name of names) {
  const browser = await launch(SETUPS[name]);
  for (const site of ["hello", "platformer"]) {
    const page = await open(browser, SETUPS[name], `${host.origin}/${site}/timing/`, timeFrames);
    await page.reaches("running");
    await sleep(4000);
    await page.evaluate(() => (times.length = 0));
    await sleep(4000);
    const times = (await page.evaluate(() => times)).sort((a, b) => a - b);
    console.log(`${site} on ${name}: ${times[times.length >> 1].toFixed(1)} ms, at ${times.length / 4} frames a second`);
    await page.close();
  }
  await browser.close();
}
