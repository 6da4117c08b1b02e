// Runs on the audio thread: plays what it is sent, and ticks to be sent more. When the queue is about to
// run dry it fades out, and then in again, so that a stall is a short hush and never a click.

const FADE_FRAMES = 0.008 * sampleRate;
const BLOCKS_PER_TICK = 4;

class Speaker extends AudioWorkletProcessor {
  constructor() {
    super();
    Object.assign(this, { queue: [], place: 0, frames: 0, gain: 0, blocks: 0 });
    this.port.onmessage = ({ data }) => {
      this.queue.push(data);
      this.frames += data.length / 2;
    };
  }

  process(_, [[left, right]]) {
    for (let at = 0; at < left.length && this.frames > 0; at++) {
      this.frames -= 1;
      this.gain = Math.min(this.gain + 1 / FADE_FRAMES, this.frames / FADE_FRAMES, 1);
      const samples = this.queue[0];
      left[at] = samples[this.place++] * this.gain;
      right[at] = samples[this.place++] * this.gain;
      if (this.place === samples.length) {
        this.queue.shift();
        this.place = 0;
      }
    }
    if (++this.blocks % BLOCKS_PER_TICK === 0) this.port.postMessage(null);
    return true;
  }
}

registerProcessor("koma", Speaker);
