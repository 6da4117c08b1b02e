//! Text, pictures, buttons, and the control that every other widget is made of.

mod binding;
mod editor;
mod field;
mod screen_keys;
mod typed;
mod values;

use std::fmt::Display;

use koma_gfx::{Gfx, Texture};
use koma_math::{Rect, Vec2};

pub(crate) use self::binding::Rebinding;
pub use self::binding::Words;
pub(crate) use self::editor::Editor;
use crate::options::share;
use crate::tree::{Content, Flow, Role, Span};
use crate::{Part, RichText, Ui};

/// What the player is doing with a widget in this frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Response {
    /// It was clicked, tapped or pressed. For a field, its text was entered.
    pub chosen: bool,
    /// The text of a field changed.
    pub changed: bool,
    /// It has the focus.
    pub focused: bool,
    /// How many steps forward the keys or a gamepad turned it, if it is [adjustable](Ui::adjustable).
    pub step: i32,
    /// Where the pointer holds it, from 0 to 1 over its [track](Ui::track) or else all of it. The x counts
    /// from the side that lines start on.
    pub pointer: Option<Vec2>,
}

impl Ui {
    pub(crate) fn leaf(&mut self, content: Content, label: Span) {
        self.add(Role::Plain, Flow::Column, content, label);
    }

    /// Text, exactly as it is given, wrapped to the room that there is.
    pub fn label(&mut self, text: impl Display) {
        let text = self.tree.write(text);
        self.leaf(Content::Label, text);
    }

    /// A larger label, centred, in the accent colour.
    pub fn heading(&mut self, text: impl Display) {
        if self.options.text_size == 0.0 {
            self.options.text_size =
                (self.style.em * if self.style.is_pixel_art { 2.0 } else { 1.6 }).round();
        }
        self.options.color.get_or_insert(self.style.theme.accent);
        self.options.align.get_or_insert(0.5);
        self.label(text);
    }

    /// Text with styles, pictures and motion. It takes all of its room even while it is being typed.
    pub fn rich_text(&mut self, text: &RichText) {
        self.leaf(Content::Rich(Box::new(text.clone())), Span::default());
    }

    /// A picture, at its own size or as large as fits the size that it is given.
    pub fn image(&mut self, texture: &Texture) {
        self.leaf(Content::Image(Box::new(texture.clone())), Span::default());
    }

    /// A bar that is this full, from 0 to 1.
    pub fn progress(&mut self, full: f32) {
        self.leaf(Content::Bar { share: share(full), has_knob: false }, Span::default());
    }

    /// Room for drawing of your own, one em square unless it is sized. `painter` is called with its
    /// place, once that is known.
    pub fn paint(&mut self, painter: impl Fn(&mut Gfx, Rect) + 'static) {
        self.leaf(Content::Custom(Box::new(painter)), Span::default());
    }

    /// A button. True when it is chosen.
    pub fn button(&mut self, label: impl Display) -> bool {
        let label = self.tree.write(label);
        self.text_button(Part::Button, Content::Label, label).1
    }

    pub(crate) fn text_button(
        &mut self,
        part: Part,
        content: Content,
        label: Span,
    ) -> (usize, bool) {
        self.options.part.get_or_insert(part);
        self.options.align.get_or_insert(0.5);
        let index = self.add(Role::Button, Flow::Row, content, label);
        (index, self.take_choice(index) && !self.tree.nodes[index].options.is_disabled)
    }

    /// A widget of your own: a row that takes the focus and the pointer, and holds what `build` adds. The
    /// label is not shown; it names the widget. It looks like a button unless it is given a
    /// [`look`](Self::look).
    pub fn control(
        &mut self,
        label: impl Display,
        build: impl FnOnce(&mut Self, Response),
    ) -> Response {
        let role = if self.options.is_adjustable { Role::Adjustable } else { Role::Button };
        let (index, response) = self.start_control(role, Part::Button, label);
        self.within(index, |ui| build(ui, response));
        response
    }

    pub(crate) fn start_control(
        &mut self,
        role: Role,
        part: Part,
        label: impl Display,
    ) -> (usize, Response) {
        self.options.part.get_or_insert(part);
        let label = self.tree.write(label);
        let index = self.add(role, Flow::Row, Content::Nothing, label);
        let (stepped, step) = self.events.step;
        let response = Response {
            chosen: self.take_choice(index),
            changed: false,
            focused: self.is(index, self.focus.id),
            step: if self.is(index, stepped) { step } else { 0 },
            pointer: self
                .events
                .pointed
                .filter(|(id, _)| self.is(index, *id))
                .map(|(_, place)| place),
        };
        (
            index,
            if self.tree.nodes[index].options.is_disabled { Response::default() } else { response },
        )
    }

    /// A square that holds what `build` adds, which the player can move to another slot: by dragging, or
    /// by choosing one and then the other. It is empty if nothing is added. Each slot that shows needs a
    /// number of its own; the label is not shown.
    pub fn slot(
        &mut self,
        number: usize,
        label: impl Display,
        build: impl FnOnce(&mut Self),
    ) -> Response {
        let side = (self.style.em * 3.0).round();
        self.options.size = self.options.size.map(|given| given.or(Some(side)));
        self.id(("slot", number)).align(0.5);
        let (index, response) = self.start_control(Role::Slot(number), Part::Slot, label);
        self.within(index, build);
        response
    }

    /// The numbers of the slot that the player has just taken something from, and of the one that it was
    /// put in. Moving it is up to the game.
    pub fn dropped(&self) -> Option<(usize, usize)> {
        self.events.dropped
    }
}
