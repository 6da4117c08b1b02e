// Loads the build that suits this browser, and runs its `main`.

import { addCanvas } from "./canvas.js";
import { fail, finish, showProgress } from "./page.js";
import program from "./program.js";
import { canSuspend, run } from "./wait.js";

// By the size that the build noted, since a host that compresses gives another or none.
async function download({ file, size }) {
  const response = await fetch(new URL(file, import.meta.url));
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${file}`);
  const [reader, parts] = [response.body.getReader(), []];
  for (let part, received = 0; !(part = await reader.read()).done; ) {
    parts.push(part.value);
    showProgress((received += part.value.length) / size);
  }
  // Not compiled as it streams, which fails on a host that does not know the file's type.
  return new Blob(parts).arrayBuffer();
}

async function load() {
  if (!globalThis.WebAssembly) throw new Error("this browser has WebAssembly turned off");
  const build = canSuspend ? program.jspi : program.asyncify;
  if (!build) throw new Error("this is a quick build, which needs a browser with JSPI");
  const [glue, bytes] = await Promise.all([import("./game.js"), download(build)]);
  const exports = await glue.default({ module_or_path: bytes });
  glue.komaPrepare();
  return exports;
}

addCanvas();
showProgress(0);
load().then(
  (exports) => run(exports).then(finish, (error) => fail(`The game crashed: ${error}`)),
  (error) => fail(`The game could not be loaded: ${error.message ?? error}.`),
);
