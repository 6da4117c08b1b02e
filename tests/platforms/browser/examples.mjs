// node examples.mjs FOLDER SETUP NAME…: each example gives the desktop's picture, with no warning.

import { after, test } from "node:test";

import { SETUPS, launch, open } from "./driver.mjs";
import { serve } from "./host.mjs";
import { matchesDesktop } from "./pictures.mjs";

const [top, setupName, ...names] = process.argv.slice(2);
const [host, browser] = [await serve(top), await launch(SETUPS[setupName])];
after(() => browser.close());

for (const name of names) {
  test(name, async (t) => {
    const visit = async (site, rest) => {
      const page = await open(browser, SETUPS[setupName], `${host.origin}/${site}/${rest}`);
      t.after(() => page.close());
      return page;
    };
    await matchesDesktop(visit, top, name, setupName);
  });
}
