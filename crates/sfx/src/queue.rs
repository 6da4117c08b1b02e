use std::fmt;

use rtrb::{Consumer, Producer, RingBuffer};

use crate::effects::within;
use crate::frames::sane;
use crate::generator::Generator;

/// Feeds a voice with frames as the game makes them, such as those of an emulator or a video.
///
/// While it is empty the voice is silent. Once it is dropped, the voice plays what is left and ends.
///
/// ```
/// # let mut sfx = koma_sfx::Sfx::offline(48_000);
/// let (mut queue, source) = koma_sfx::SoundQueue::new(48_000, 0.1);
/// sfx.generate(source);
/// queue.push(&[[0.5, -0.5]; 800]);
/// sfx.update(1.0 / 60.0);
/// assert_eq!(sfx.samples(), [[0.5, -0.5]; 800]);
/// ```
pub struct SoundQueue {
    frames: Producer<[f32; 2]>,
}

impl SoundQueue {
    /// A queue that holds this many seconds, from 0.01 to 60, and the generator that plays it.
    pub fn new(sample_rate: u32, seconds: f32) -> (Self, impl Generator) {
        let rate = sample_rate.clamp(1_000, 384_000) as f32;
        let (frames, queued) =
            RingBuffer::new((within(seconds, 0.01, 60.0) * rate).round() as usize);
        // A thousandth of a second.
        let kept = (-1000.0 / rate).exp();
        let source = Source {
            queued,
            sample_rate,
            kept,
            last: [0.0; 2],
            offset: [0.0; 2],
            flow: Flow::Unstarted,
        };
        (Self { frames }, source)
    }

    /// Adds as many of these left and right samples as there is room for, and returns how many
    /// frames that is.
    pub fn push(&mut self, frames: &[[f32; 2]]) -> usize {
        let count = frames.len().min(self.room());
        self.frames.push_entire_slice(&frames[..count]).map_or(0, |()| count)
    }

    /// How many more frames it can take now.
    pub fn room(&self) -> usize {
        self.frames.slots()
    }
}

impl fmt::Debug for SoundQueue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SoundQueue").field("room", &self.room()).finish()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Flow {
    Unstarted,
    Running,
    Dry,
}

struct Source {
    queued: Consumer<[f32; 2]>,
    sample_rate: u32,
    last: [f32; 2],
    /// The step that running dry, or going on again, would have made. It dies away.
    offset: [f32; 2],
    kept: f32,
    flow: Flow,
}

impl Generator for Source {
    fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    fn fill(&mut self, frames: &mut [[f32; 2]]) -> usize {
        // Asked first, so that frames pushed just before the drop are not lost.
        let is_closed = self.queued.is_abandoned();
        std::sync::atomic::fence(std::sync::atomic::Ordering::Acquire);
        for (count, frame) in frames.iter_mut().enumerate() {
            let (next, flow) = match self.queued.pop() {
                Ok(next) => (next.map(sane), Flow::Running),
                Err(_) if is_closed => return count,
                Err(_) if self.flow == Flow::Unstarted => continue,
                Err(_) => ([0.0; 2], Flow::Dry),
            };
            let before = std::mem::replace(&mut self.flow, flow);
            for (side, offset) in self.offset.iter_mut().enumerate() {
                if before != flow && before != Flow::Unstarted {
                    *offset = self.last[side] - next[side];
                }
                *offset = if offset.abs() < 1e-6 { 0.0 } else { *offset * self.kept };
                frame[side] = next[side] + *offset;
            }
            self.last = *frame;
        }
        frames.len()
    }
}
