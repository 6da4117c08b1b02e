//! Changes speed without changing pitch, by waveform-similarity overlap-add.
//!
//! The output is a chain of short pieces of the input. Each starts near where the speed says it
//! should, at whichever nearby place best continues the waveform, and is crossfaded in.

use std::fmt;

use koma_math::Vec4;

use crate::frames::Frames;
use crate::reader::Reader;

pub(crate) struct Stretcher {
    /// The length of a piece: 12 ms.
    hop: usize,
    /// How far a piece may move each way: 8 ms, which spans a period down to about 60 Hz.
    reach: usize,
    input: [Vec<f32>; 2],
    buffered: usize,
    /// Where real input ends, once the source has.
    end: Option<usize>,
    /// Where in the input the next piece would start if it did not move.
    nominal: f64,
    /// What would naturally follow the last piece.
    tail: [Vec<f32>; 2],
    has_tail: bool,
    piece: [Vec<f32>; 2],
    /// How much of the piece has not been given out.
    left: usize,
    speed: f64,
}

impl Stretcher {
    pub(crate) fn new(sample_rate: u32) -> Self {
        let (hop, reach) = (
            (sample_rate as usize * 12 / 1000).next_multiple_of(8),
            sample_rate as usize * 8 / 1000,
        );
        let planes = |length| [vec![0.0; length], vec![0.0; length]];
        // Room for a jump at ten times the speed, two pieces and the search.
        let input = planes(hop * 13 + reach * 2);
        Self {
            hop,
            reach,
            input,
            buffered: 0,
            end: None,
            nominal: 0.0,
            tail: planes(hop),
            has_tail: false,
            piece: planes(hop),
            left: 0,
            speed: 1.0,
        }
    }

    pub(crate) fn reset(&mut self) {
        (self.buffered, self.end, self.nominal, self.has_tail, self.left) =
            (0, None, 0.0, false, 0);
    }

    pub(crate) fn is_drained(&self) -> bool {
        self.left == 0 && self.end.is_some_and(|end| self.nominal >= end as f64)
    }

    /// How far the source has been read ahead of what has been given out.
    pub(crate) fn lag(&self) -> f64 {
        self.end.unwrap_or(self.buffered) as f64 - self.nominal + self.left as f64 * self.speed
    }

    /// False if the source has ended, or has to be waited for.
    fn make_piece(&mut self, source: &mut Reader, speed: f64) -> bool {
        let (hop, channels) = (self.hop, 1 + usize::from(source.stereo));
        let needed = self.nominal as usize + self.reach + 2 * hop;
        let missing = self.buffered.min(needed)..needed;
        self.buffered +=
            source.read(self.input.each_mut().map(|plane| &mut plane[missing.clone()]));
        if self.buffered < needed && source.ended {
            self.end.get_or_insert(self.buffered);
            self.input.iter_mut().for_each(|plane| plane[self.buffered..needed].fill(0.0));
            self.buffered = needed;
        }
        if self.buffered < needed || self.is_drained() {
            return false;
        }

        let start = if self.has_tail { self.best_start(channels) } else { self.nominal as usize };
        for ((piece, tail), input) in
            self.piece.iter_mut().zip(&mut self.tail).zip(&self.input).take(channels)
        {
            for (index, (out, (&old, &new))) in
                piece.iter_mut().zip(tail.iter().zip(&input[start..])).enumerate()
            {
                *out = if self.has_tail {
                    old + (new - old) * (index as f32 / hop as f32)
                } else {
                    new
                };
            }
            tail.copy_from_slice(&input[start + hop..][..hop]);
        }
        (self.has_tail, self.left, self.speed) = (true, hop, speed);
        self.nominal += hop as f64 * speed;

        let spent = (self.nominal as usize).saturating_sub(self.reach).min(self.buffered);
        self.input.iter_mut().for_each(|plane| plane.copy_within(spent..self.buffered, 0));
        (self.buffered, self.nominal, self.end) = (
            self.buffered - spent,
            self.nominal - spent as f64,
            self.end.map(|end| end.saturating_sub(spent)),
        );
        true
    }

    /// The start whose frames differ least from the tail: a coarse search, then a fine one.
    fn best_start(&self, channels: usize) -> usize {
        let nominal = self.nominal as usize;
        let cost = |start: usize| {
            let planes = self.input.iter().zip(&self.tail).take(channels);
            let pairs = planes.flat_map(|(input, tail)| {
                input[start..].as_chunks::<4>().0.iter().zip(tail.as_chunks::<4>().0).step_by(2)
            });
            let gaps = pairs.map(|(new, old)| Vec4::from_array(*new) - Vec4::from_array(*old));
            (
                gaps.fold(Vec4::ZERO, |sum, gap| sum + gap * gap).element_sum(),
                start.abs_diff(nominal),
                start,
            )
        };
        let best = |starts: &mut dyn Iterator<Item = usize>| {
            starts
                .map(cost)
                .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
                .map_or(nominal, |best| best.2)
        };
        let (first, last, stride) =
            (nominal.saturating_sub(self.reach), nominal + self.reach, (self.reach / 96).max(1));
        let coarse = best(&mut (first..=last).step_by(stride).chain([nominal]));
        best(&mut (coarse.saturating_sub(stride).max(first)..=(coarse + stride).min(last)))
    }
}

impl fmt::Debug for Stretcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stretcher").finish_non_exhaustive()
    }
}

/// A reader at another speed.
pub(crate) struct Stretched<'a> {
    pub(crate) stretcher: &'a mut Stretcher,
    pub(crate) source: &'a mut Reader,
    pub(crate) speed: f64,
}

impl Frames for Stretched<'_> {
    fn read(&mut self, mut planes: [&mut [f32]; 2]) -> usize {
        let (own, mut filled) = (&mut *self.stretcher, 0);
        while filled < planes[0].len() && (own.left > 0 || own.make_piece(self.source, self.speed))
        {
            let count = own.left.min(planes[0].len() - filled);
            for (plane, piece) in planes.iter_mut().zip(&own.piece) {
                plane[filled..][..count].copy_from_slice(&piece[own.hop - own.left..][..count]);
            }
            (own.left, filled) = (own.left - count, filled + count);
        }
        filled
    }
}
