//! Draws that are uploaded once and drawn many times.

use std::fmt;
use std::sync::Arc;

use koma_math::{Affine2, Color, Vec4};

use crate::draw::{Paint, paint_options};
use crate::gpu::{GeometryBuffers, Owner, Slot};
use crate::record::{Binding, Frame, Retaining, Run};
use crate::scope::{Local, flat_matrix};
use crate::{Blend, Gfx, GfxError, Tint};

pub(crate) struct Retained {
    pub(crate) buffers: GeometryBuffers,
    runs: Vec<Run>,
    bindings: Vec<Binding>,
    owner: Arc<Owner>,
    _slots: Vec<Arc<Slot>>,
}

impl fmt::Debug for Retained {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} draw calls", self.runs.len())
    }
}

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
pub struct Batch(Arc<Retained>);

impl Batch {
    /// Whether this `Gfx` recorded it. No other can draw it.
    pub fn belongs_to(&self, gfx: &Gfx) -> bool {
        gfx.gpu.made(&self.0.owner)
    }
}

/// Puts the frame back when recording ends, even by a panic.
struct Recording<'a> {
    gfx: &'a mut Gfx,
    outer_frame: Frame,
    outer_state: Local,
}

impl Drop for Recording<'_> {
    fn drop(&mut self) {
        std::mem::swap(&mut self.gfx.frame, &mut self.outer_frame);
        self.gfx.textures.clear();
        self.gfx.scopes.local = self.outer_state;
    }
}

impl Gfx {
    /// Keeps the draws made in `draw` instead of showing them. It waits for their textures to load.
    ///
    /// Transforms, tints, layers and blend modes are recorded. Text and paths are made as sharp as
    /// the current camera needs, so record under the zoom that you will draw with.
    ///
    /// ```
    /// # use koma_gfx::Gfx;
    /// # use koma_math::Transform;
    /// # let mut gfx = Gfx::new(64, 64)?;
    /// let stars = gfx.record(|gfx| {
    ///     for index in 0..10_000 {
    ///         gfx.circle((index as f32 * 7.0, (index % 97) as f32), 1.0);
    ///     }
    /// })?;
    /// gfx.batch(&stars).transform(Transform::at((-500.0, 0.0)));
    /// # Ok::<(), koma_gfx::GfxError>(())
    /// ```
    ///
    /// # Errors
    /// If a texture fails to load, or `draw` uses a camera, clip, canvas, effect or another batch.
    /// Those belong around the call to [`batch`](Self::batch).
    pub fn record(&mut self, draw: impl FnOnce(&mut Self)) -> Result<Batch, GfxError> {
        let outer_frame = std::mem::replace(&mut self.frame, Frame::new());
        let outer_state = std::mem::replace(&mut self.scopes.local, Local::DEFAULT);
        self.textures.clear();
        self.frame.retaining = Some(Retaining::default());
        let recording = Recording { gfx: self, outer_frame, outer_state };
        draw(recording.gfx);

        let Gfx { frame, renderer, gpu, .. } = &mut *recording.gfx;
        let Retaining { mut slots, error } = frame.retaining.take().unwrap_or_default();
        error.map_or(Ok(()), Err)?;
        slots.sort_unstable_by_key(Arc::as_ptr);
        slots.dedup_by_key(|slot| Arc::as_ptr(slot));
        slots.shrink_to_fit();
        frame.finish();
        Ok(Batch(Arc::new(Retained {
            buffers: renderer.retain(gpu, &mut frame.geometry)?,
            runs: frame.passes.closed.iter().flat_map(|pass| &pass.runs).cloned().collect(),
            bindings: std::mem::take(&mut frame.bindings),
            owner: gpu.owner.clone(),
            _slots: slots,
        })))
    }

    /// Draws a recorded batch, all of it on one layer. Its blend option applies to the draws that
    /// were recorded with the default blend mode.
    pub fn batch<'a>(&'a mut self, batch: &'a Batch) -> BatchDraw<'a> {
        BatchDraw {
            paint: Paint::new(self),
            gfx: self,
            batch: &batch.0,
            transform: Affine2::IDENTITY,
        }
    }
}

/// The options of [`Gfx::batch`]. The draw is made when this is dropped.
#[derive(Debug)]
pub struct BatchDraw<'a> {
    gfx: &'a mut Gfx,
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
        if !self.gfx.gpu.made(&batch.owner) {
            return self.gfx.fail(GfxError::OtherDevice("batch"));
        }
        let tint = Color::from(paint.ink(self.gfx).clamp(Vec4::ZERO, Vec4::ONE));
        self.gfx.with(Tint(Color::WHITE), |gfx| {
            if gfx.refuse_in_batch("another batch") {
                return;
            }
            let world = flat_matrix(gfx.scopes.local.transform * transform);
            gfx.change_setup("another batch", |setup| {
                setup.world *= world;
                setup.batch_tint = tint;
            });
            gfx.frame.batches.push(batch.clone());
            let index = gfx.frame.batches.len() as u32 - 1;
            for run in &batch.runs {
                let binding = gfx.frame.bind(batch.bindings[run.key.binding as usize].clone());
                let blend = if run.key.blend == Blend::Alpha { paint.blend } else { run.key.blend };
                if let Some(context) = gfx.prepare_draw(binding) {
                    let key = Paint { blend, ..paint }.run_key(binding);
                    gfx.frame.add_run(Run { key, context, batch: Some(index), ..run.clone() });
                }
            }
        });
    }
}
