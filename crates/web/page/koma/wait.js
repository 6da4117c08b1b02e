// Lets `main` block. The game says what it expects and calls `suspend`, which gives the thread back to
// the browser until then: through JSPI, or else by unwinding and rewinding an Asyncify build.

import { life } from "./page.js";

export const canSuspend = typeof globalThis.WebAssembly?.Suspending === "function";

const LONGEST_TURN_MS = 16;
// Room for the locals of every function between `main` and `suspend`.
const SAVED_STACK_BYTES = 1 << 20;
const [UNWINDING, REWINDING] = [1, 2];

let expected, resume, game, savedStack;
let [isSuspended, resumedAt, hiddenSeconds] = [false, 0, 0];
let hiddenSince = document.hidden ? performance.now() : undefined;

document.addEventListener("visibilitychange", () => {
  if (hiddenSince !== undefined) hiddenSeconds += (performance.now() - hiddenSince) / 1000;
  hiddenSince = document.hidden ? performance.now() : undefined;
});

export function takeHiddenSeconds() {
  const seconds = hiddenSeconds;
  hiddenSeconds = 0;
  return seconds;
}

export function expect(promise) {
  if (isSuspended) throw new Error("only a game's main function can wait, and no callback");
  expected = promise;
}

// Firefox still gives a hidden page a frame now and then.
async function visibleFrame() {
  do await new Promise(requestAnimationFrame);
  while (document.hidden || hiddenSince !== undefined);
}

export const expectFrame = () => expect(visibleFrame());
export const expectTime = (delay) => expect(new Promise((done) => setTimeout(done, Math.ceil(delay))));
export const expectWake = () => expect(new Promise((done) => (resume = done)));
export const wake = () => resume?.();
export const isOverdue = () => performance.now() - resumedAt > LONGEST_TURN_MS;

async function pause() {
  isSuspended = true;
  await expected;
  // A callback has panicked meanwhile, and left the game in no state to go on.
  if (life.signal.aborted) await new Promise(() => {});
  [isSuspended, resumedAt] = [false, performance.now()];
}

function unwindOrArrive() {
  if (game.asyncify_get_state() === REWINDING) game.asyncify_stop_rewind();
  else game.asyncify_start_unwind(savedStack);
}

export const suspend = canSuspend ? new WebAssembly.Suspending(pause) : unwindOrArrive;

/** Resolves to the exit code. */
export async function run(exports) {
  if (canSuspend) return WebAssembly.promising(exports.main)(0, 0);
  game = exports;
  savedStack = game.memory.grow(SAVED_STACK_BYTES >> 16) * 65536;
  // Asyncify keeps the stack's top and its end in the first two words.
  new Uint32Array(game.memory.buffer, savedStack, 2).set([savedStack + 8, savedStack + SAVED_STACK_BYTES]);
  for (;;) {
    const exitCode = game.main(0, 0);
    if (game.asyncify_get_state() !== UNWINDING) return exitCode;
    game.asyncify_stop_unwind();
    await pause();
    game.asyncify_start_rewind(savedStack);
  }
}
