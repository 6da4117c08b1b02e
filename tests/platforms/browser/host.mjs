// A static host on loopback, with the faults of real ones. `/SITE/SCENARIO/…` serves the folder SITE.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";

const TYPES = { html: "text/html", js: "text/javascript" };

/** Ten seconds of 440 Hz at half of full scale. */
function tone() {
  const samples = Int16Array.from({ length: 441_000 }, (_, at) => 16384 * Math.sin((2 * Math.PI * 440 * at) / 44100));
  const header = Buffer.from("RIFF....WAVEfmt ....................data....");
  [[4, 36 + samples.byteLength], [16, 16], [20, 0x10001], [24, 44100], [28, 88200], [32, 0x100002], [40, samples.byteLength]]
    .forEach(([at, value]) => header.writeUInt32LE(value, at));
  return Buffer.concat([header, Buffer.from(samples.buffer)]);
}

export async function serve(top) {
  const host = { requests: [], delay: 0 };
  const server = createServer(async (request, response) => {
    const [, site, scenario, ...rest] = new URL(request.url, "http://host").pathname.split("/").map(decodeURIComponent);
    const path = rest.join("/") || "index.html";
    const send = (status, body, type) => response.writeHead(status, type && { "content-type": type }).end(body);
    host.requests.push(path);
    if (path.startsWith("assets/platformer")) await sleep(host.delay);
    if (path.startsWith("assets/echo/")) return send(200, path.slice("assets/echo/".length));
    if (path.endsWith(".wasm") && scenario === "no-module") return send(404);
    if (path.endsWith(".wasm") && scenario === "slow") {
      const bytes = await readFile(`${top}/${site}/${path}`);
      response.write(bytes.subarray(0, bytes.length / 2));
      return sleep(2000).then(() => response.end(bytes.subarray(bytes.length / 2)));
    }
    switch (path) {
      case "assets/scenario.txt": return send(200, scenario);
      case "assets/tone.wav": return send(200, tone());
      case "assets/forbidden.png": return send(403);
      case "assets/broken.png": return send(500);
      case "assets/front-page.png": return send(200, "<p>Welcome", TYPES.html);
      case "assets/endless": return response.write("x".repeat(100_000));
      // As itch.io has it: in a frame from another origin, on a page that can scroll.
      case "framed.html": {
        const game = `http://localhost:${server.address().port}/${site}/${scenario}/`;
        return send(200, `<body style="height: 300vh; margin: 0"><iframe src="${game}" width=640 height=400 frameborder=0></iframe>`, TYPES.html);
      }
    }
    readFile(`${top}/${site}/${path}`).then((bytes) => send(200, bytes, TYPES[path.split(".").pop()]), () => send(404));
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  server.unref();
  return Object.assign(host, { origin: `http://127.0.0.1:${server.address().port}` });
}
