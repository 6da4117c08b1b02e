use std::fmt;

use egui::{CursorIcon, OutputCommand, Pos2};
use koma::gfx::Layer;
use koma::input::Event;
use koma::prelude::*;

use crate::cursor::CursorLoan;
use crate::events::Translator;
use crate::painter::Painter;

/// How egui's points lie over the game's coordinates.
#[derive(Clone, Copy, Default)]
pub(crate) struct Space {
    corner: Vec2,
    units_per_point: f32,
}

impl Space {
    pub(crate) fn to_ui(self, position: Vec2) -> Pos2 {
        ((position - self.corner) / self.units_per_point).to_array().into()
    }

    fn to_game(self, position: Pos2) -> Vec2 {
        vec2(position.x, position.y) * self.units_per_point + self.corner
    }
}

/// An egui interface. Each frame, [`update`](Self::update) it before the game reads input, and
/// [`draw`](Self::draw) it after the game has drawn.
///
/// Panels keep their size in the window however the game's resolution is scaled. Only under a
/// pixelated resolution are they enlarged with its pixels.
///
/// ```
/// # use koma::prelude::*;
/// # let mut k = Koma::new(Config::new("Test").headless(true))?;
/// let (mut gui, mut god_mode) = (koma_egui::Gui::new(), false);
/// // Each frame:
/// gui.update(&mut k, |ui, _| {
///     ui.checkbox(&mut god_mode, "God mode");
/// });
/// gui.draw(&mut k);
/// # Ok::<(), koma::Error>(())
/// ```
#[derive(Default)]
pub struct Gui {
    context: egui::Context,
    translator: Translator,
    painter: Painter,
    cursor: CursorLoan,
    space: Space,
    wanted_cursor: Option<CursorIcon>,
    has_text_entry: bool,
}

impl Gui {
    /// An interface with egui's default look.
    pub fn new() -> Self {
        Self::default()
    }

    /// egui's context, to set the style or the fonts.
    pub fn context(&self) -> &egui::Context {
        &self.context
    }

    /// Gives egui this frame's input and runs `build`, which egui may do twice to settle a layout.
    ///
    /// Afterward the game sees no clicks or scrolling that were over a panel, and no key presses while
    /// a widget has the keyboard.
    pub fn update(&mut self, k: &mut Koma, mut build: impl FnMut(&mut egui::Ui, &mut Koma)) {
        let input = self.gather_input(k);
        // The Enter or Escape that ends an edit is egui's too.
        let had_keyboard = self.context.egui_wants_keyboard_input();
        let output = self.context.run_ui(input, |ui| build(ui, k));

        if had_keyboard || self.context.egui_wants_keyboard_input() {
            k.input.claim_keyboard();
        }
        // egui counts a drag that is the game's from the frame of its press, wherever that was.
        let is_new_press = k
            .input
            .events()
            .iter()
            .any(|event| matches!(event, Event::Pressed(_) | Event::Touched(..)));
        let is_over = self.context.is_pointer_over_egui();
        if self.context.egui_wants_pointer_input() || (is_over && is_new_press) {
            k.input.claim_pointer();
        }
        self.wanted_cursor = (is_over || self.context.egui_is_using_pointer())
            .then_some(output.platform_output.cursor_icon);
        self.obey(k, output.platform_output);

        let primitives = self.context.tessellate(output.shapes, output.pixels_per_point);
        self.painter.take_frame(&self.context, primitives, output.textures_delta);
    }

    /// Draws what the last [`update`](Self::update) built, on the highest layer. Call it after any
    /// `post_process`.
    pub fn draw(&mut self, k: &mut Koma) {
        self.cursor.apply(&mut k.window, self.wanted_cursor);
        let points = Transform::at(self.space.corner).scale(self.space.units_per_point);
        k.gfx.with((&Camera::new(), Layer(f32::MAX), Blend::Alpha, points), |gfx| {
            self.painter.draw(gfx)
        });
    }

    fn gather_input(&mut self, k: &mut Koma) -> egui::RawInput {
        let (visible, density) =
            (k.window.visible_rect(), k.gfx.pixel_size().x as f32 / k.gfx.size().x);
        let native = k.window.scale_factor().min(density).max(1.0);
        self.space = Space {
            corner: visible.min(),
            units_per_point: native * self.context.zoom_factor() / density,
        };

        let mut events = self.translator.translate(&k.input, self.space);
        for event in &mut events {
            if let egui::Event::Paste(text) = event {
                *text = k.clipboard();
            }
        }

        let mut input = egui::RawInput {
            screen_rect: Some(egui::Rect::from_min_max(
                Pos2::ZERO,
                self.space.to_ui(visible.max()),
            )),
            // Koma uploads the whole font texture when it changes, so this keeps it small.
            max_texture_side: Some(k.gfx.max_texture_size().min(4096) as usize),
            time: Some(k.time.real_elapsed_exact().as_secs_f64()),
            events,
            focused: k.window.is_focused(),
            ..Default::default()
        };
        input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point =
            Some(native);
        input
    }

    fn obey(&mut self, k: &mut Koma, output: egui::PlatformOutput) {
        for command in output.commands {
            if let OutputCommand::CopyText(text) = command {
                k.set_clipboard(&text);
            }
        }
        // Only around egui's own use, so that the game can have text boxes too.
        if std::mem::replace(&mut self.has_text_entry, output.ime.is_some()) || output.ime.is_some()
        {
            let corners = output.ime.map(|ime| {
                [ime.cursor_rect.min, ime.cursor_rect.max].map(|corner| self.space.to_game(corner))
            });
            k.input.set_text_entry(corners.map(|[min, max]| Rect::from_corners(min, max)));
        }
    }
}

impl fmt::Debug for Gui {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gui").finish_non_exhaustive()
    }
}
