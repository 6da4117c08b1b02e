//! The calls that change the next widget. On a container, most hold for all that is in it.

use std::fmt::Display;
use std::hash::Hash;

use koma_math::{Color, IntoSize, Vec2};

use crate::tree::hash;
use crate::{Part, Ui};

/// Never negative, NaN or so large that sums of it overflow.
pub(crate) fn length(value: f32) -> f32 {
    if value > 0.0 { value.min(1e6) } else { 0.0 }
}

pub(crate) fn share(value: f32) -> f32 {
    length(value).min(1.0)
}

impl Ui {
    /// Its width, in place of fitting what is in it. It is narrower where there is no room.
    pub fn width(&mut self, width: f32) -> &mut Self {
        self.options.size[0] = Some(length(width));
        self
    }

    /// Its height, in place of fitting what is in it.
    pub fn height(&mut self, height: f32) -> &mut Self {
        self.options.size[1] = Some(length(height));
        self
    }

    /// It shares in the spare room of its row or column. With an anchor, it fills what it is in.
    pub fn grow(&mut self) -> &mut Self {
        self.options.grow = 1.0;
        self
    }

    /// The room inside its edges.
    pub fn padding(&mut self, padding: impl IntoSize) -> &mut Self {
        self.options.padding = Some(padding.into_size().map(length));
        self
    }

    /// The room between the widgets in it.
    pub fn gap(&mut self, gap: f32) -> &mut Self {
        self.options.gap = Some(length(gap));
        self
    }

    /// Where its text, or the widgets in it, lie across it: from 0 (the side that lines start on) to 1.
    /// Without this, a column stretches its widgets to its width.
    pub fn align(&mut self, across: f32) -> &mut Self {
        self.options.align = Some(share(across));
        self
    }

    /// Takes it out of its row or column, and pins it to the screen or to what it is in: `(0.0, 0.0)` is
    /// the top left, and `(0.5, 1.0)` the middle of the bottom.
    pub fn anchor(&mut self, anchor: impl Into<Vec2>) -> &mut Self {
        self.options.anchor = Some(anchor.into().map(share));
        self
    }

    /// Puts its anchor, or else its middle, on a point of the screen, as for a speech bubble.
    pub fn at(&mut self, position: impl Into<Vec2>) -> &mut Self {
        self.options.at = Some(position.into()).filter(|position| position.is_finite());
        self.options.anchor.get_or_insert(Vec2::splat(0.5));
        self
    }

    /// Gives it the background and padding of a part of the theme.
    pub fn look(&mut self, part: Part) -> &mut Self {
        self.options.part = Some(part);
        self
    }

    /// The colour of its text, its picture or its bar.
    pub fn color(&mut self, color: Color) -> &mut Self {
        self.options.color = Some(color);
        self
    }

    /// The size of its text.
    pub fn text_size(&mut self, size: f32) -> &mut Self {
        self.options.text_size = length(size).min(1e4);
        self
    }

    /// Shows this text beside it after half a second of focus, or of a pointer or finger on it.
    pub fn tooltip(&mut self, text: impl Display) -> &mut Self {
        self.options.tooltip = self.tree.write(text);
        self
    }

    /// Whether it can be used. If not, it is faint and the focus passes over it.
    pub fn enabled(&mut self, enabled: bool) -> &mut Self {
        self.options.is_disabled = !enabled;
        self
    }

    /// It does not take the focus, and so leaves the keys and gamepads to the game: for what shows during
    /// play. A field does from when it is pressed, until its text is entered or the player turns away.
    pub fn pointer_only(&mut self) -> &mut Self {
        self.options.is_pointer_only = true;
        self
    }

    /// It takes the focus when it appears.
    pub fn first_focus(&mut self) -> &mut Self {
        self.options.wants_focus = true;
        self
    }

    /// Tells it from others by this, in place of its label. Give each screen one, and each widget that
    /// moves among others of the same label.
    pub fn id(&mut self, key: impl Hash) -> &mut Self {
        self.options.key = hash(key);
        self
    }

    /// The most characters, as a player counts them, that can be typed into a field; 256 by default, and
    /// 4,096 at most.
    pub fn max_length(&mut self, characters: usize) -> &mut Self {
        self.options.max_length = Some(characters.min(4096) as u32);
        self
    }

    /// Left and right change a [`control`](Self::control), in place of moving the focus.
    pub fn adjustable(&mut self) -> &mut Self {
        self.options.is_adjustable = true;
        self
    }

    /// The pointer of the [`control`](Self::control) that it is in is measured over it.
    pub fn track(&mut self) -> &mut Self {
        self.options.is_track = true;
        self
    }
}
