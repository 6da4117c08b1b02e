use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use koma_assets::{Image, Warnings};
use koma_math::{Color, Rect, Vec2};

use super::Scratch;
use super::post::PostCanvases;
use super::scope::{Local, Scenes, Scopes};
use super::text::TextState;
use super::textures::Textures;
use crate::record::{Frame, Store, Target};
use crate::{Blend, Camera, Filter, GfxError, Texture};

/// Turns draw calls into a [`Frame`]. Public only for a sealed trait; it cannot be named.
pub struct Recorder {
    pub(super) frame: Frame,
    pub(super) textures: Textures,
    pub(super) scopes: Scopes,
    pub(super) scratch: Scratch,
    pub(super) text: TextState,
    pub(super) post_canvases: PostCanvases,
    pub(super) scenes: Scenes,
    pub(super) store: Arc<Store>,
    pub(super) placeholder: Texture,
    pub(super) white: Texture,
    pub(super) default_filter: Filter,
    pub(super) time: f64,
    /// The first mistake in the draw calls of this frame, or of the batch being recorded.
    pub(super) error: Option<GfxError>,
    /// The draws are going into a batch.
    pub(super) is_retaining: bool,
    screen: Arc<Target>,
    warnings: Warnings,
    /// In a draw list, the warnings that its frame is yet to give.
    held_warnings: Option<Vec<String>>,
    /// The API does not promise `Sync`, which leaves room for caches that are not.
    _not_sync: PhantomData<Cell<()>>,
}

impl Recorder {
    pub(crate) fn new(screen: Arc<Target>) -> Result<Self, GfxError> {
        let checker = |x, y| if (x / 8 + y / 8) % 2 == 0 { Color::MAGENTA } else { Color::BLACK };
        let placeholder = Texture::new(Image::from_fn(32, 32, checker)?);
        Ok(Self::with_stand_ins(screen, placeholder, Texture::white()))
    }

    fn with_stand_ins(screen: Arc<Target>, placeholder: Texture, white: Texture) -> Self {
        Self {
            frame: Frame::new(),
            textures: Textures::new(),
            scopes: Scopes::new(screen.clone()),
            scratch: Scratch::default(),
            text: TextState::default(),
            post_canvases: PostCanvases::default(),
            scenes: Scenes::default(),
            store: screen.store.clone(),
            placeholder,
            white,
            default_filter: Filter::default(),
            time: 0.0,
            error: None,
            is_retaining: false,
            screen,
            warnings: Warnings::new("koma::gfx"),
            held_warnings: None,
            _not_sync: PhantomData,
        }
    }

    /// An empty draw list, which must [`continue_from`](Self::continue_from) this before each use.
    pub(crate) fn new_list(&self) -> Self {
        let (placeholder, white) = (self.placeholder.clone(), self.white.clone());
        Self {
            frame: Frame::for_list(),
            held_warnings: Some(Vec::new()),
            ..Self::with_stand_ins(self.screen.clone(), placeholder, white)
        }
    }

    pub(crate) fn is_list(&self) -> bool {
        self.held_warnings.is_some()
    }

    /// Takes on all of another's state that decides what a draw call does.
    pub(crate) fn continue_from(&mut self, other: &Self) {
        self.scopes.continue_from(&other.scopes);
        self.screen = other.screen.clone();
        self.text.default_font = other.text.default_font.clone();
        (self.default_filter, self.time) = (other.default_filter, other.time);
    }

    /// Returns whether the list is one that this could use again. If so, it is left empty.
    pub(crate) fn append(&mut self, list: &mut Self) -> bool {
        if !Arc::ptr_eq(&self.store, &list.store) || !list.is_list() {
            self.fail(GfxError::OtherDevice("draw list"));
            return false;
        }
        if !self.refuse_in_batch("a draw list") {
            self.frame.append(&mut list.frame, &self.screen);
        }
        list.error.take().into_iter().for_each(|error| self.fail(error));
        for warning in list.held_warnings.iter_mut().flat_map(|held| held.drain(..)) {
            self.warn(&warning);
        }
        list.discard();
        true
    }

    pub(crate) fn screen(&self) -> &Arc<Target> {
        &self.screen
    }

    pub(crate) fn set_screen(&mut self, screen: Arc<Target>) {
        self.frame.interrupt();
        self.scopes.replace_screen(&screen);
        self.screen = screen;
    }

    pub(crate) fn bounds(&self) -> Rect {
        (Vec2::ZERO, self.scopes.setup().targets.first.logical_size).into()
    }

    pub(crate) fn set_default_filter(&mut self, filter: Filter) {
        self.default_filter = filter;
        self.textures.clear();
    }

    pub(crate) fn time(&self) -> f64 {
        self.time
    }

    pub(crate) fn set_time(&mut self, seconds: f64) {
        self.frame.interrupt();
        self.time = seconds;
    }

    pub(crate) fn clear(&mut self, color: Color) {
        if self.refuse_in_batch("a clear") {
            return;
        }
        let (area, layer) = (self.scopes.drawable_area(), self.scopes.local.layer);
        if area == self.bounds() && !self.scopes.setup().raster.is_offscreen {
            self.frame.interrupt();
            self.frame.passes.clear(&self.scopes.setup().targets, color);
            return;
        }
        self.with(&Camera::new(), |recorder| {
            recorder.scopes.local = Local { layer, ..Local::DEFAULT };
            recorder.change_setup("a clear", |setup| setup.raster = Default::default());
            recorder.set_clip("a clear", Some(area));
            recorder.set_effect("a clear", None);
            recorder.rect(area.grow(2.0)).color(color).blend(Blend::Opaque);
        });
    }

    /// What has been recorded, and where the renderer can put its warnings.
    pub(crate) fn recording(&mut self) -> (&mut Frame, &mut Warnings) {
        (&mut self.frame, &mut self.warnings)
    }

    pub(crate) fn discard(&mut self) {
        self.frame.reset();
        self.forget_lookups();
    }

    /// Due whenever the frame is emptied or swapped, since the answers hold only within one.
    pub(super) fn forget_lookups(&mut self) {
        self.textures.clear();
        self.text.forget_lookups();
    }

    /// Lets go of what the frame did not use.
    pub(crate) fn end_frame(&mut self) {
        self.post_canvases.end_frame();
        self.scenes.end_frame();
        self.text.end_frame();
    }

    pub(crate) fn warnings(&self) -> &[String] {
        self.warnings.messages()
    }

    #[cold]
    pub(super) fn warn(&mut self, warning: &dyn fmt::Display) {
        let Some(held) = &mut self.held_warnings else { return self.warnings.add(warning) };
        let warning = warning.to_string();
        if !held.contains(&warning) {
            held.push(warning);
        }
    }

    /// Keeps a draw call's error for whoever can return it: the batch being recorded, or the frame.
    #[cold]
    pub(crate) fn fail(&mut self, error: GfxError) {
        self.error.get_or_insert(error);
    }

    pub(crate) fn take_error_if(
        &mut self,
        which: impl FnOnce(&GfxError) -> bool,
    ) -> Option<GfxError> {
        self.error.take_if(|error| which(error))
    }

    #[inline]
    pub(crate) fn refuse_in_batch(&mut self, what: &'static str) -> bool {
        if self.is_retaining {
            self.fail(GfxError::NotRecordable(what));
        }
        self.is_retaining
    }
}

impl fmt::Debug for Recorder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recorder").field("size", &self.screen.size).finish_non_exhaustive()
    }
}
