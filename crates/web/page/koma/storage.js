// Files in localStorage: the key is the path, and the value has one character for each byte.

const PREFIX = "koma/";

export function read(path) {
  const text = localStorage.getItem(PREFIX + path);
  return text === null ? undefined : Uint8Array.from(text, (letter) => letter.charCodeAt(0));
}

export function write(path, bytes) {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  localStorage.setItem(PREFIX + path, text);
}

export const remove = (path) => localStorage.removeItem(PREFIX + path);
export const isFull = (error) => error?.name === "QuotaExceededError";

export function list(start) {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX + start));
  return keys.map((key) => key.slice((PREFIX + start).length));
}
