// Input methods, accents and a phone's keyboard work only in a text field. While the game takes text, an
// unseen one has the focus, and passes its keys on as if the canvas still had it.

import { canvas, isTheBrowsers } from "./canvas.js";
import { element, life } from "./page.js";

const field = document.createElement("input");
field.style.cssText = "position: absolute; opacity: 0; pointer-events: none; border: 0; padding: 0; font-size: 16px";
Object.assign(field, { tabIndex: -1, autocomplete: "off", autocapitalize: "off", spellcheck: false });

// The code of a key that an input method has taken.
const TAKEN = 229;
let [listener, isEntering, copied] = [() => {}, false, ""];
const on = (target, kind, handle, capture = false) =>
  target.addEventListener(kind, handle, { signal: life.signal, capture });

export const listen = (callback) => void (listener = callback);
export const clipboard = () => copied;

export function setClipboard(text) {
  copied = text;
  navigator.clipboard?.writeText(text).catch(() => {});
}

// Later, since a change of focus calls into the game, which is running now.
function moveFocus() {
  queueMicrotask(() => {
    const [from, to] = isEntering ? [canvas, field] : [field, canvas];
    if (document.activeElement === from) to.focus({ preventScroll: true });
  });
}

export function startEntry(x, y, width, height) {
  Object.assign(field.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
  if (!field.isConnected) element.append(field);
  isEntering = true;
  moveFocus();
}

export function stopEntry() {
  isEntering = false;
  moveFocus();
}

function commit(text) {
  listener(text, true);
  field.value = "";
}

for (const kind of ["keydown", "keyup"]) {
  on(field, kind, (event) => {
    if (kind === "keydown" && (event.isComposing || event.keyCode === TAKEN || event.key === "Dead")) return;
    if (!isTheBrowsers(event)) event.preventDefault();
    // A phone's keys have a meaning and no place.
    const { key, repeat, location, ctrlKey, shiftKey, altKey, metaKey } = event;
    const code = event.code || key;
    canvas.dispatchEvent(new KeyboardEvent(kind, { key, code, repeat, location, ctrlKey, shiftKey, altKey, metaKey }));
  });
}
on(field, "compositionupdate", (event) => listener(event.data, false));
on(field, "compositionend", (event) => commit(event.data));
on(field, "input", (event) => event.inputType === "insertText" && !event.isComposing && commit(event.data ?? ""));

// To the game, the two are one.
on(element, "blur", (event) => {
  if ([canvas, field].includes(event.relatedTarget)) event.stopPropagation();
  else if (event.target === field) canvas.dispatchEvent(new FocusEvent("blur"));
}, true);
on(field, "focus", (event) => event.relatedTarget === canvas || canvas.dispatchEvent(new FocusEvent("focus")));
on(canvas, "focus", (event) => event.isTrusted && moveFocus());

// This is the only time that a page may read the clipboard without asking.
on(document, "paste", (event) => {
  if (![canvas, field].includes(document.activeElement)) return;
  copied = event.clipboardData.getData("text/plain");
  event.preventDefault();
});
