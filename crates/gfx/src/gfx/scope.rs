//! The calls that set how other draws are made.

use koma_math::Rect;

use super::Gfx;
use crate::draw::Saved;
use crate::{DrawState, Effect, Texture, View};

impl Gfx {
    /// Runs `draw` with a camera, transform, canvas or other [`DrawState`], then restores the state
    /// from before, however `draw` ends. Give a tuple to set several, from left to right.
    ///
    /// ```
    /// # use koma_gfx::{Blend, Camera, Gfx};
    /// # use koma_math::Transform;
    /// # let mut gfx = Gfx::new(64, 64)?;
    /// # let camera = Camera::new();
    /// gfx.with(&camera, |gfx| {
    ///     gfx.circle((0.0, 0.0), 20.0);
    ///     gfx.with((Transform::at((30.0, 0.0)).rotation(0.5), Blend::Add), |gfx| {
    ///         gfx.rect((0.0, 0.0, 10.0, 4.0));
    ///     });
    /// });
    /// # Ok::<(), koma_gfx::GfxError>(())
    /// ```
    #[inline]
    pub fn with<R>(&mut self, state: impl DrawState, draw: impl FnOnce(&mut Self) -> R) -> R {
        Self::with_in(self, state, draw)
    }

    /// [`with`](Self::with) for a type that holds a `Gfx`, such as an engine's own context: `draw`
    /// gets the whole of it.
    #[inline]
    pub fn with_in<C: AsMut<Gfx>, R>(
        context: &mut C,
        state: impl DrawState,
        draw: impl FnOnce(&mut C) -> R,
    ) -> R {
        let saved = context.as_mut().recorder.save();
        let restore = Restore { context, saved };
        restore.context.as_mut().recorder.apply(state);
        draw(restore.context)
    }

    /// How the current scope's coordinates map to the target: its camera and transform together.
    /// Under a 3D camera, use [`Camera3d::view`](crate::Camera3d::view).
    pub fn view(&self) -> View {
        self.recorder.view()
    }

    /// Where a texture lies, in this frame, among the texels that an effect's `koma_texel_place()` counts.
    /// With it an effect can find which part of a sheet is being drawn. `None` while the texture loads.
    pub fn texels_of(&mut self, texture: &Texture) -> Option<Rect> {
        self.recorder.texels_of(texture)
    }

    /// Runs an effect over everything drawn so far to the screen, or to the scope's canvas, within
    /// any clip. Calls chain, and later draws go on top untouched, whatever their layer.
    ///
    /// ```
    /// # use koma_gfx::{Effect, Gfx};
    /// # let mut gfx = Gfx::new(64, 64)?;
    /// let (bloom, crt) = (Effect::bloom(), Effect::crt());
    /// gfx.circle((32.0, 32.0), 8.0);
    /// gfx.post_process(&bloom);
    /// gfx.post_process(&crt);
    /// gfx.text("Score", (4.0, 4.0));
    /// # gfx.end_frame()?;
    /// # Ok::<(), koma_gfx::GfxError>(())
    /// ```
    #[inline]
    pub fn post_process(&mut self, effect: &Effect) {
        self.recorder.post_process(effect);
    }
}

impl AsMut<Gfx> for Gfx {
    #[inline]
    fn as_mut(&mut self) -> &mut Gfx {
        self
    }
}

struct Restore<'a, C: AsMut<Gfx>> {
    context: &'a mut C,
    saved: Saved,
}

impl<C: AsMut<Gfx>> Drop for Restore<'_, C> {
    #[inline]
    fn drop(&mut self) {
        self.context.as_mut().recorder.restore(&self.saved);
    }
}
