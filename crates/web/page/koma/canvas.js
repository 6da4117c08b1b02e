// The canvas: its place in the page, what the browser may do with its input, and full screen.

import { element, life } from "./page.js";

export const canvas = document.createElement("canvas");
const listen = (target, kind, listener) =>
  target.addEventListener(kind, listener, { signal: life.signal, passive: false });

let [awaitsFullscreen, wantsLock, contextIsLost] = [false, false, false];

export const pageCanvas = () => canvas;
export const spareCanvas = () => document.createElement("canvas");
export const isContextLost = () => contextIsLost;
export const setTitle = (title) => void (document.title = title);
export const setResizable = (resizable) => void element.classList.toggle("fixed", !resizable);
export const isFullscreen = () => document.fullscreenElement === element;

export function askSize(width, height) {
  element.style.setProperty("--width", `${width}px`);
  element.style.setProperty("--height", `${height}px`);
}

// A browser grants these two only just after a gesture, so a refusal is tried again at the next.
function request(call) {
  Promise.resolve(call()).catch(() => {});
}

export function setFullscreen(fullscreen) {
  awaitsFullscreen = fullscreen && !isFullscreen();
  if (awaitsFullscreen) request(() => element.requestFullscreen?.());
  else if (!fullscreen && isFullscreen()) request(() => document.exitFullscreen());
}

export function lockPointer(locked) {
  wantsLock = locked;
  if (locked) request(() => canvas.requestPointerLock?.());
  else if (document.pointerLockElement === canvas) document.exitPointerLock();
}

/** The game gets every key but those that reload, zoom, paste, or leave for the address or the tools. */
export function isTheBrowsers({ key, code, ctrlKey, metaKey, altKey, shiftKey }) {
  const isShortcut = metaKey || (ctrlKey && !altKey);
  const kept = shiftKey || altKey ? /^(Key[RVIJ]|Equal)$/ : /^(Key[RLV]|Equal|Minus|Digit0)$/;
  return key === "F12" || (isShortcut && (kept.test(code) || /^[rlv]$/.test(key)));
}

// macOS sends no release for a key that comes up while Command is down.
function releaseWithCommand() {
  const held = new Map();
  listen(canvas, "keydown", ({ metaKey, code, key }) => metaKey && !/^(Meta|Shift|Control|Alt)/.test(code) && held.set(code, key));
  listen(canvas, "keyup", (event) => {
    held.delete(event.code);
    if (event.key !== "Meta") return;
    for (const [code, key] of held) canvas.dispatchEvent(new KeyboardEvent("keyup", { code, key }));
  });
}

export function addCanvas() {
  // Out of the flow, so that the size of its pixels cannot feed back into that of its element.
  canvas.style.cssText = `position: absolute; inset: 0; width: 100%; height: 100%; outline: none;
    touch-action: none; user-select: none; -webkit-user-select: none`;
  element.prepend(canvas);
  for (const kind of ["wheel", "contextmenu", "auxclick", "mouseup", "touchstart"]) {
    listen(canvas, kind, (event) => event.preventDefault());
  }
  listen(canvas, "keydown", (event) => isTheBrowsers(event) || event.preventDefault());
  releaseWithCommand();
  listen(canvas, "pointerdown", () => canvas.focus({ preventScroll: true }));
  // The middle button would start scrolling.
  listen(canvas, "mousedown", (event) => event.preventDefault());
  listen(canvas, "webglcontextlost", () => (contextIsLost = true));
  listen(canvas, "pointerup", () => wantsLock && !document.pointerLockElement && lockPointer(true));
  for (const kind of ["pointerup", "keydown"]) {
    listen(element, kind, () => awaitsFullscreen && setFullscreen(true));
  }
  listen(document, "fullscreenchange", () => (awaitsFullscreen = false));
  // A host such as itch.io focuses the frame, and nothing in it.
  listen(window, "focus", () => document.activeElement === document.body && canvas.focus({ preventScroll: true }));
  life.signal.addEventListener("abort", () => lockPointer(false));
}
