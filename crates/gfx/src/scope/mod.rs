//! Draw state that lasts for a scope and then restores itself.

mod blend;
mod raster;
mod stack;
mod states;

pub use blend::Blend;
pub use raster::{Compare, Depth, Dither, FaceCull, Stencil, StencilOp};
pub use states::{Antialias, Clip, Cull, DrawState, Layer, PixelSnap, Tint};

pub(crate) use raster::Raster;
pub(crate) use stack::{Lens, Local, Scopes, Setup, flat_matrix};

use crate::{Gfx, View};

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
        let scopes = &context.as_mut().scopes;
        let (local, depth) = (scopes.local, scopes.depth());
        let restore = Restore { context, local, depth };
        state.apply(restore.context.as_mut());
        draw(restore.context)
    }

    /// How the current scope's coordinates map to the target: its camera and transform together.
    /// Under a 3D camera, use [`Camera3d::view`](crate::Camera3d::view).
    pub fn view(&self) -> View {
        self.scopes.setup().view.through(self.scopes.local.transform)
    }

    /// Changes a copy of the setup, which lasts until the enclosing scope ends.
    pub(crate) fn change_setup(&mut self, what: &'static str, change: impl FnOnce(&mut Setup)) {
        if self.refuse_in_batch(what) {
            return;
        }
        self.frame.interrupt();
        self.scopes.push(change);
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
    local: Local,
    depth: usize,
}

impl<C: AsMut<Gfx>> Drop for Restore<'_, C> {
    #[inline]
    fn drop(&mut self) {
        let gfx = self.context.as_mut();
        gfx.scopes.local = self.local;
        if gfx.scopes.depth() > self.depth {
            gfx.frame.interrupt();
            gfx.scopes.truncate(self.depth);
        }
    }
}
