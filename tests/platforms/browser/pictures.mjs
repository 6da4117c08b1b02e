// Compares a game in a browser with the same frame on the desktop.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";

/** The share of pixels that differ by more than rounding. */
function difference(one, other) {
  const steps = [one, other, "-alpha", "off", "-compose", "difference", "-composite", "-separate", "-evaluate-sequence", "max", "-threshold", "3%"];
  return Number(execFileSync("convert", [...steps, "-format", "%[fx:mean]", "info:"]));
}

/** Replays the recording that `scripts/platforms` made, and checks both the read-back and what the page shows. */
export async function matchesDesktop(visit, top, site, setupName) {
  const frames = readFileSync(`${top}/${site}/desktop.recording`, "utf8").match(/^\(seconds/gm).length;
  const page = await visit(site, "replay/?KOMA_REPLAY=desktop.recording&KOMA_FRAMES=" + frames + "&KOMA_SCREENSHOT=last.png");
  await page.reaches("ended", 120);
  const [desktop, read] = [`${top}/${site}/desktop.png`, `${top}/${site}-${setupName}.png`];
  writeFileSync(read, Buffer.from(await page.evaluate(async () => [...(await offered)])));
  assert.deepEqual(page.lines.filter((line) => /^(warning \[|error \[|uncaught)/.test(line)), []);
  const share = difference(read, desktop);
  // Two rasterisers round some edges differently, and `sound` draws what its device has just played.
  assert.ok(share < (site === "sound" ? 0.2 : 0.01), `${share} of ${read} differs`);
  return { page, desktop, share };
}

export async function showsDesktop(page, desktop, shown) {
  await page.$eval("#koma-status", (panel) => panel.remove());
  await (await page.$("canvas")).screenshot({ path: shown });
  const size = execFileSync("identify", ["-format", "%wx%h!", desktop], { encoding: "utf8" });
  execFileSync("convert", [shown, "-sample", size, shown]);
  const share = difference(shown, desktop);
  assert.ok(share < 0.005, `${share} of ${shown} differs`);
}
