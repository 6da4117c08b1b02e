//! Draws that are uploaded once and drawn many times.

use std::sync::Arc;

use koma_math::{Affine2, Color, Vec4};

use super::scope::{Local, flat_matrix};
use super::{Paint, Recorder, paint_options};
#[cfg(doc)]
use crate::Gfx;
use crate::record::{Frame, Retained};
use crate::shader::Features;
use crate::{Blend, GfxError, Tint};

/// Draws kept on the GPU by [`Gfx::record`]. Drawing it costs the CPU the same however much it
/// holds. It cannot be edited; record a new one instead.
///
/// Clones are cheap. It keeps its textures' pixels as they were when it was recorded, and shows
/// canvases as they are now.
///
/// ```
/// # let mut gfx = koma_gfx::Gfx::new(64, 64)?;
/// let dots = gfx.record(|gfx| {
///     (0..100_u8).for_each(|x| _ = gfx.circle((f32::from(x) * 8.0, 4.0), 2.0));
/// })?;
/// // Each frame, at no cost for each dot:
/// gfx.batch(&dots).alpha(0.5);
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Batch(pub(crate) Arc<Retained>);

/// What a recorder puts aside while it records a batch.
pub(crate) struct Outer {
    frame: Frame,
    local: Local,
    error: Option<GfxError>,
    is_retaining: bool,
}

impl Recorder {
    pub(crate) fn begin_batch(&mut self) -> Outer {
        self.forget_lookups();
        let local = Local { adjusts_quads: self.scopes.setup().lens.snaps(), ..Local::DEFAULT };
        Outer {
            frame: std::mem::replace(&mut self.frame, Frame::new()),
            local: std::mem::replace(&mut self.scopes.local, local),
            error: self.error.take(),
            is_retaining: std::mem::replace(&mut self.is_retaining, true),
        }
    }

    pub(crate) fn end_batch(&mut self, outer: Outer) -> Result<Batch, GfxError> {
        self.forget_lookups();
        (self.scopes.local, self.is_retaining) = (outer.local, outer.is_retaining);
        let frame = std::mem::replace(&mut self.frame, outer.frame);
        std::mem::replace(&mut self.error, outer.error).map_or(Ok(()), Err)?;
        Ok(Batch(Arc::new(Retained::new(frame, self.store.clone()))))
    }

    pub(crate) fn batch<'a>(&'a mut self, batch: &'a Batch) -> BatchDraw<'a> {
        BatchDraw {
            paint: Paint::new(self),
            recorder: self,
            batch: &batch.0,
            transform: Affine2::IDENTITY,
        }
    }
}

/// The options of [`Gfx::batch`]. The draw is made when this is dropped.
#[derive(Debug)]
pub struct BatchDraw<'a> {
    recorder: &'a mut Recorder,
    batch: &'a Arc<Retained>,
    transform: Affine2,
    paint: Paint,
}

impl BatchDraw<'_> {
    paint_options!();

    /// Places the batch as a whole.
    pub fn transform(mut self, transform: impl Into<Affine2>) -> Self {
        self.transform = transform.into();
        self
    }
}

impl Drop for BatchDraw<'_> {
    fn drop(&mut self) {
        let Self { batch, paint, transform, .. } = *self;
        if !Arc::ptr_eq(&self.recorder.store, &batch.store) {
            return self.recorder.fail(GfxError::OtherDevice("batch"));
        }
        let ink = paint.ink(self.recorder).max(Vec4::ZERO);
        // Stopping at white takes more of the shader.
        let of_tint =
            if ink.truncate().max_element() > 1.0 { Features::EXTRAS } else { Features::empty() };
        let tint = Color::from(ink);
        self.recorder.with(Tint(Color::WHITE), |recorder| {
            if recorder.refuse_in_batch("another batch") {
                return;
            }
            let world = flat_matrix(recorder.scopes.local.transform * transform);
            recorder.change_setup("another batch", |setup| {
                setup.world *= world;
                setup.batch_tint = tint;
            });
            recorder.frame.batches.push(batch.clone());
            let index = recorder.frame.batches.len() as u32 - 1;
            for run in &batch.runs {
                let binding = recorder.frame.bind(batch.bindings[run.key.binding as usize].clone());
                let blend = if run.key.blend == Blend::Alpha { paint.blend } else { run.key.blend };
                if recorder.prepare_draw(binding) {
                    let key = Paint { blend, ..paint }.run_key(binding);
                    let kind = (run.stream, run.features | of_tint);
                    recorder.frame.add_run(key, kind, Some(index), run.range.clone());
                }
            }
        });
    }
}
