// Sound is mixed on the game's thread, some way ahead, and queued in a worklet on the audio thread. That
// needs no shared memory, and so no special headers. The lead grows to cover the slowest recent frame.

import { life } from "./page.js";

const [LEAST_LEAD, BRACED_LEAD, MOST_LEAD] = [0.08, 0.4, 0.75];
// How long a slow frame is remembered, and then how many seconds of lead go in each second.
const [MEMORY, SHRINKING] = [5, 0.1];
const BLOCK = 128;
const GESTURES = ["pointerdown", "pointerup", "touchend", "keydown"];

// Firefox asks another process for the output's latency, and now and then waits for ever for the answer.
const CAN_ASK_LATENCY = !("mozInnerScreenX" in globalThis);
const USUAL_LATENCY = 0.03;

const speakers = new Map();
let lastId = 0;
const seconds = () => performance.now() / 1000;

class Speaker {
  constructor(lead) {
    this.leastLead = this.lead = Math.max(lead, LEAST_LEAD);
    this.lastTurn = this.lastStall = seconds();
    // On the context's clock, when the queue will run dry.
    this.endsAt = 0;
    this.owed = 0;
    this.closing = new AbortController();
    this.connect().catch((error) => (this.problem = error.message));
    // The worklet's ticks do the work once it plays.
    this.timer = setInterval(() => this.turn(), 20);
    const options = { capture: true, signal: this.closing.signal };
    document.addEventListener("visibilitychange", () => (this.lastTurn = seconds()), options);
    for (const kind of GESTURES) {
      addEventListener(kind, () => this.context?.state === "running" || this.context?.resume(), options);
    }
  }

  async connect() {
    if (!globalThis.AudioWorkletNode) throw new Error("a browser allows it only over HTTPS or from localhost");
    this.context = new AudioContext({ latencyHint: "interactive" });
    await this.context.audioWorklet.addModule(new URL("speaker.js", import.meta.url));
    this.node = new AudioWorkletNode(this.context, "koma", { numberOfInputs: 0, outputChannelCount: [2] });
    this.node.port.onmessage = () => this.turn();
    this.node.connect(this.context.destination);
  }

  get rate() {
    return this.context?.sampleRate ?? 48000;
  }

  get isPlaying() {
    return Boolean(this.node) && this.context.state === "running";
  }

  turn() {
    const now = seconds();
    const passed = now - this.lastTurn;
    this.lastTurn = now;
    // A hidden page gets no frames, so its sound waits too.
    if (document.hidden || !this.mix) return;
    if (!this.isPlaying) return this.mixUnheard(passed);
    const needed = Math.min(passed * 1.25 + 0.03, MOST_LEAD);
    if (needed > Math.max(this.lead * 0.8, this.leastLead)) this.lastStall = now;
    const shrunk = this.lead - (now - this.lastStall > MEMORY ? passed * SHRINKING : 0);
    this.lead = Math.max(needed, shrunk, this.leastLead);
    this.fill(this.lead);
  }

  // Voices keep time, as on a desktop with no device. Held back, they would all sound at the first click.
  mixUnheard(passed) {
    this.owed += Math.min(passed, 2) * this.rate;
    const frames = Math.floor(this.owed / BLOCK) * BLOCK;
    this.owed -= frames;
    if (frames) this.mix(frames, this.lead - frames / this.rate);
  }

  fill(lead) {
    const { currentTime, baseLatency = 0 } = this.context;
    const outputLatency = (CAN_ASK_LATENCY && this.context.outputLatency) || USUAL_LATENCY;
    this.endsAt = Math.max(this.endsAt, currentTime);
    const queued = this.endsAt - currentTime;
    const frames = Math.floor(((lead - queued) * this.rate) / BLOCK) * BLOCK;
    if (frames <= 0) return;
    const samples = this.mix(frames, queued + baseLatency + outputLatency);
    this.node.port.postMessage(samples, [samples.buffer]);
    this.endsAt += frames / this.rate;
  }

  close() {
    this.mix = undefined;
    clearInterval(this.timer);
    this.closing.abort();
    // What is queued plays out and fades.
    setTimeout(() => this.context?.close(), MOST_LEAD * 1000);
  }
}

export function open(lead) {
  speakers.set(++lastId, new Speaker(lead));
  return lastId;
}

export function close(id) {
  speakers.get(id)?.close();
  speakers.delete(id);
}

export function brace() {
  for (const speaker of speakers.values()) {
    if (speaker.isPlaying && speaker.mix) speaker.fill(Math.max(speaker.lead, BRACED_LEAD));
  }
}

export const attach = (id, mix) => void (speakers.get(id).mix = mix);
export const sampleRate = (id) => speakers.get(id).rate;
export const isPlaying = (id) => speakers.get(id).isPlaying;
export const problem = (id) => speakers.get(id).problem;

life.signal.addEventListener("abort", () => [...speakers.keys()].forEach(close));
