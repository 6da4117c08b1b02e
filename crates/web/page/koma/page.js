// What the player is told: progress while the game loads, and why it ended.

import program from "./program.js";

export const element = document.getElementById("koma");
/** Aborted when the game ends, which stops whatever would call into it. */
export const life = new AbortController();

const panel = document.createElement("div");
panel.id = "koma-status";
panel.setAttribute("role", "status");
panel.style.cssText = `position: absolute; inset: 0; z-index: 1; display: grid; place-content: center;
  gap: 1em; padding: 2em; overflow: auto; background: #10121ceb; color: #dde; font: 16px/1.5 system-ui;
  white-space: pre-wrap; overflow-wrap: anywhere; justify-items: center`;
const [words, bar] = [document.createElement("div"), document.createElement("progress")];
words.style.maxWidth = "42em";
bar.style.cssText = "width: 16em; accent-color: #f2a65a";
panel.append(words, bar);
element.replaceChildren(panel);
if (getComputedStyle(element).position === "static") element.style.position = "relative";

let lastError;

export const programName = () => program.name;
export const variable = (name) => new URLSearchParams(location.search).get(name) ?? undefined;
export const warn = (line) => console.warn(line);
export const random = () => Math.random();
export const rememberError = (message) => void (lastError = message);

export function showProgress(share) {
  element.dataset.state = "loading";
  words.textContent = `Loading ${document.title}`;
  // With no value it shows that something goes on, while the game starts.
  if (share < 1) bar.value = share;
  else bar.removeAttribute("value");
}

export function reveal() {
  if (element.dataset.state !== "loading") return;
  element.dataset.state = "running";
  panel.remove();
}

function end(state, message) {
  if (life.signal.aborted) return;
  life.abort();
  element.dataset.state = state;
  words.textContent = message;
  const again = Object.assign(document.createElement("button"), { textContent: "Start again" });
  again.style.cssText = "font: inherit; padding: 0.3em 1em";
  again.onclick = () => location.reload();
  bar.replaceWith(again);
  element.append(panel);
}

/** The first message stays: a panic's is followed by that of the trap which ends it. */
export function fail(message) {
  console.error(message);
  end("failed", message);
}

export function finish(exitCode) {
  if (exitCode) fail(`The game stopped: ${lastError ?? "its main function returned an error"}`);
  else end("ended", "The game has ended.");
}
