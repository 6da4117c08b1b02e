// Fetches files beside the page.

import program from "./program.js";
import { expect } from "./wait.js";

// Chromium fails requests once a few thousand are open.
const MOST_AT_ONCE = 32;
// itch.io and other hosts on object storage answer 403 for a file that is not there.
const MISSING = [403, 404, 410];

// Files that came from a Mac have their accents as separate characters.
const spellings = new Map(program.files.map((path) => [path.normalize("NFC"), path]));
const [downloads, queue] = [new Map(), new Set()];
let [lastId, active] = [0, 0];

/** Resolves to the download's last state. */
async function receive(download) {
  const { path, limit, parts, stop } = download;
  const address = (spellings.get(path) ?? path).split("/").map(encodeURIComponent).join("/");
  // Asking whether a cached file has changed keeps an update from mixing with the last release.
  const response = await fetch(`./${address}`, { cache: "no-cache", signal: stop.signal });
  // Some hosts answer every unknown path with their front page.
  const isFrontPage = !spellings.has(path) && response.headers.get("content-type")?.startsWith("text/html");
  if (MISSING.includes(response.status) || (response.ok && isFrontPage)) return "missing";
  if (!response.ok) return `the server answered ${response.status}`;
  const declared = Number(response.headers.get("content-length"));
  const reader = response.body?.getReader();
  for (let part; reader && declared <= limit && download.size <= limit && !(part = await reader.read()).done; ) {
    parts.push(part.value);
    download.size += part.value.length;
  }
  if (declared <= limit && download.size <= limit) return "done";
  download.size = Math.max(download.size, declared);
  stop.abort();
  return "large";
}

function begin(download) {
  queue.delete(download);
  active += 1;
  download.end = receive(download)
    .catch((error) => `it could not be downloaded (${error.message})`)
    .then((state) => {
      download.state = state;
      active -= 1;
      advance();
    });
  return download.end;
}

function advance() {
  for (const download of queue) {
    if (active >= MOST_AT_ONCE) break;
    begin(download);
  }
}

export function start(path, limit) {
  const download = { path, limit, state: "pending", size: 0, parts: [], stop: new AbortController() };
  downloads.set(++lastId, download);
  queue.add(download);
  advance();
  return lastId;
}

export function release(id) {
  const download = downloads.get(id);
  if (download.state === "pending") download.stop.abort();
  queue.delete(download);
  downloads.delete(id);
}

export const state = (id) => downloads.get(id).state;
export const size = (id) => downloads.get(id).size;
export const expectEnd = (id) => expect(downloads.get(id).end ?? begin(downloads.get(id)));

export function bytes(id) {
  const [whole, { parts }] = [new Uint8Array(size(id)), downloads.get(id)];
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

export function list(folder) {
  const start = folder && `${folder}/`;
  return [...spellings.keys()].filter((path) => path.startsWith(start)).map((path) => path.slice(start.length));
}

export function offer(name, contents) {
  const link = Object.assign(document.createElement("a"), { download: name });
  link.href = URL.createObjectURL(new Blob([contents.slice()]));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
