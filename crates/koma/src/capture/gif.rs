//! `KOMA_GIF`: the run as an animation. It holds two pictures, however long the run is.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use koma_assets::Image;
use koma_gfx::Gfx;
use koma_math::{UVec2, uvec2};

use super::{create, unwritable};
use crate::Result;

/// GIF counts in hundredths of a second, and viewers slow down any delay under two.
const SHORTEST_DELAY: f64 = 0.03;
/// From 1 to 30: the palette is chosen from one pixel in this many.
const PALETTE_STRIDE: i32 = 10;

pub(super) struct GifFile {
    path: PathBuf,
    /// Seconds of the run so far, and when its last picture was taken.
    now: f64,
    taken_at: f64,
    /// `None` until the first picture, whose size the whole animation has.
    animation: Option<Animation>,
}

struct Animation {
    encoder: Encoder<BufWriter<File>>,
    size: UVec2,
    shown: Vec<[u8; 4]>,
    /// Written once the next change says how long it lasts.
    pending: Option<Frame<'static>>,
    written_hundredths: u64,
}

impl GifFile {
    pub(super) fn create(path: &Path) -> Result<Self> {
        drop(create(path)?);
        Ok(Self { path: path.to_owned(), now: 0.0, taken_at: f64::NEG_INFINITY, animation: None })
    }

    /// Adds the frame that was just drawn, which lasts this long.
    pub(super) fn add(&mut self, gfx: &mut Gfx, seconds: f64) -> Result<()> {
        if self.now - self.taken_at >= SHORTEST_DELAY {
            let (picture, failed) = (gfx.screenshot()?, |error| unwritable(&self.path, error));
            let animation = match &mut self.animation {
                Some(animation) => animation,
                None => self
                    .animation
                    .insert(Animation::start(create(&self.path)?, picture.size()).map_err(failed)?),
            };
            animation.show(&picture, self.now).map_err(failed)?;
            self.taken_at = self.now;
        }
        self.now += seconds;
        Ok(())
    }

    pub(super) fn finish(self) -> Result<()> {
        let Some(mut animation) = self.animation else { return Ok(()) };
        let finished = animation
            .write_pending(self.now)
            .and_then(|()| Ok(animation.encoder.into_inner()?.flush()?));
        finished.map_err(|error| unwritable(&self.path, error))
    }
}

impl Animation {
    fn start(file: BufWriter<File>, size: UVec2) -> Result<Self, EncodingError> {
        let mut encoder = Encoder::new(file, size.x as u16, size.y as u16, &[])?;
        encoder.set_repeat(Repeat::Infinite)?;
        let shown = vec![[0; 4]; size.element_product() as usize];
        Ok(Self { encoder, size, shown, pending: None, written_hundredths: 0 })
    }

    /// Stores only the box around what changed. A picture of another size is stretched to fit.
    fn show(&mut self, picture: &Image, now: f64) -> Result<(), EncodingError> {
        let (pixels, width) = (picture.rgba().as_chunks::<4>().0, self.size.x);
        let (mut min, mut max) = (UVec2::MAX, UVec2::ZERO);
        for (shown, index) in self.shown.iter_mut().zip(0..) {
            let place = uvec2(index % width, index / width);
            let source = place * picture.size() / self.size;
            let [r, g, b, alpha] = pixels[(source.y * picture.width() + source.x) as usize];
            let [r, g, b] =
                [r, g, b].map(|channel| (u16::from(channel) * u16::from(alpha) / 255) as u8);
            if std::mem::replace(shown, [r, g, b, 255]) != [r, g, b, 255] {
                (min, max) = (min.min(place), max.max(place + 1));
            }
        }
        if max == UVec2::ZERO {
            return Ok(());
        }
        self.write_pending(now)?;
        let size = max - min;
        let rows =
            (min.y..max.y).map(|y| &self.shown[(y * width + min.x) as usize..][..size.x as usize]);
        let mut changed = rows.collect::<Vec<_>>().concat();
        let frame = Frame::from_rgba_speed(
            size.x as u16,
            size.y as u16,
            changed.as_flattened_mut(),
            PALETTE_STRIDE,
        );
        self.pending = Some(Frame {
            left: min.x as u16,
            top: min.y as u16,
            dispose: DisposalMethod::Keep,
            ..frame
        });
        Ok(())
    }

    fn write_pending(&mut self, now: f64) -> Result<(), EncodingError> {
        let Some(frame) = self.pending.take() else { return Ok(()) };
        let delay = ((now * 100.0).round() as u64).saturating_sub(self.written_hundredths).max(2);
        self.written_hundredths += delay;
        self.encoder.write_frame(&Frame { delay: delay.try_into().unwrap_or(u16::MAX), ..frame })
    }
}
