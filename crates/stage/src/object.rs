use std::ops::Range;

use koma_assets::Misspellings;
use koma_gfx::{Align, Font, Texture};
use koma_math::{Color, IntoSize, Rect, Vec2, vec2};

use crate::Id;

#[derive(Clone, Debug)]
pub(crate) enum Look {
    Sprite(Texture),
    /// It repeats over its size.
    Tiled(Texture),
    /// It repeats over the whole view.
    Background(Texture),
    Ellipse,
    Rect,
    Line,
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Solidity {
    None,
    Platform,
    Block,
}

/// How a text is set.
#[derive(Clone, Debug)]
pub(crate) struct Lettering {
    pub(crate) font: Option<Font>,
    pub(crate) size: f32,
    pub(crate) line_spacing: f32,
    pub(crate) align: Option<Align>,
    pub(crate) outline: Option<(f32, Color)>,
}

/// Something on a [`Stage`](crate::Stage). Change its fields at any time, and chain its methods.
///
/// Speeds are in pixels a tick, and there are 60 ticks a second.
#[derive(Clone, Debug)]
pub struct Object {
    /// Its top left corner; for a circle or ellipse its centre, and for a line its start.
    ///
    /// For an object with gravity, a change of up to its own size or 32 is a step, which stops at a block. A
    /// longer one puts it there, whatever is between.
    pub position: Vec2,
    /// How far it moves each tick.
    pub velocity: Vec2,
    /// Its clockwise turn about its middle, in radians. Platforms and blocks stop things as if unturned.
    pub rotation: f32,
    /// Its colour, or a picture's tint.
    pub color: Color,
    /// Its opacity, from 0 to 1.
    pub alpha: f32,
    /// Whether a sprite faces the other way.
    pub flip_x: bool,
    /// What a text says.
    pub text: String,
    /// How far a tile's picture has scrolled within it.
    pub scroll: Vec2,
    /// How far that scrolls each tick.
    pub scroll_velocity: Vec2,
    pub(crate) id: Id,
    pub(crate) is_removed: bool,
    pub(crate) look: Look,
    /// `None` is the size of a frame.
    pub(crate) size: Option<Vec2>,
    pub(crate) scale: f32,
    pub(crate) thickness: Option<f32>,
    pub(crate) lettering: Lettering,
    pub(crate) is_centered: bool,
    pub(crate) is_draggable: bool,
    pub(crate) has_hand_cursor: bool,
    /// Left, top, right and bottom.
    trim: [f32; 4],
    pub(crate) solidity: Solidity,
    pub(crate) gravity: Option<f32>,
    pub(crate) fall_speed: f32,
    pub(crate) is_standing: bool,
    air_jumps: bool,
    pub(crate) columns: u32,
    ticks_per_frame: u32,
    animations: Vec<(String, Range<u32>)>,
    frames: Range<u32>,
    /// Ticks since the animation started.
    pub(crate) age: u64,
    /// Where it was at the start of the last update, and at the end of the one before.
    pub(crate) previous: [Option<Vec2>; 2],
    /// Where the last update left it.
    pub(crate) left_at: Option<Vec2>,
    /// How far the last tick moved it.
    pub(crate) last_step: Vec2,
    /// The stage's.
    pub(crate) misspellings: Option<Misspellings>,
}

impl Object {
    pub(crate) fn new(id: Id, look: Look, position: Vec2, size: Option<Vec2>) -> Self {
        Self {
            position,
            velocity: Vec2::ZERO,
            rotation: 0.0,
            color: Color::WHITE,
            alpha: 1.0,
            flip_x: false,
            text: String::new(),
            scroll: Vec2::ZERO,
            scroll_velocity: Vec2::ZERO,
            id,
            is_removed: false,
            look,
            size,
            scale: 1.0,
            thickness: None,
            lettering: Lettering {
                font: None,
                size: 32.0,
                line_spacing: 1.0,
                align: None,
                outline: None,
            },
            is_centered: false,
            is_draggable: false,
            has_hand_cursor: false,
            trim: [0.0; 4],
            solidity: Solidity::None,
            gravity: None,
            fall_speed: 0.0,
            is_standing: false,
            air_jumps: true,
            columns: 1,
            ticks_per_frame: 1,
            animations: Vec::new(),
            frames: 0..1,
            age: 0,
            previous: [None; 2],
            left_at: None,
            misspellings: None,
            last_step: Vec2::ZERO,
        }
    }

    /// Its handle, to find it again with `stage[id]`.
    pub fn id(&self) -> Id {
        self.id
    }

    /// Sets its velocity.
    pub fn moving(&mut self, velocity: impl Into<Vec2>) -> &mut Self {
        self.velocity = velocity.into();
        self
    }

    /// Sets its colour.
    pub fn colored(&mut self, color: Color) -> &mut Self {
        self.color = color;
        self
    }

    /// Sets its width and height; for a text, the height of its letters.
    pub fn size(&mut self, size: impl IntoSize) -> &mut Self {
        let size = size.into_size();
        (self.size, self.lettering.size) = (Some(size), size.y);
        self
    }

    /// Draws its picture this many times as large.
    pub fn scale(&mut self, scale: f32) -> &mut Self {
        self.scale = scale;
        self
    }

    /// Makes a shape or a text an outline, or sets a line's thickness.
    pub fn thickness(&mut self, thickness: f32) -> &mut Self {
        self.thickness = Some(thickness);
        self
    }

    /// Sets its rotation.
    pub fn rotated(&mut self, radians: f32) -> &mut Self {
        self.rotation = radians;
        self
    }

    /// Sets a text's font.
    pub fn font(&mut self, font: &Font) -> &mut Self {
        self.lettering.font = Some(font.clone());
        self
    }

    /// Draws a line of another colour around a text's letters.
    pub fn outlined(&mut self, width: f32, color: Color) -> &mut Self {
        self.lettering.outline = Some((width, color));
        self
    }

    /// Multiplies the distance between a text's lines.
    pub fn line_spacing(&mut self, factor: f32) -> &mut Self {
        self.lettering.line_spacing = factor;
        self
    }

    /// Lines up a text's lines with each other. Its position stays the corner of them all.
    pub fn align(&mut self, align: Align) -> &mut Self {
        self.lettering.align = Some(align);
        self
    }

    /// Makes a text's position its middle, and centres its lines unless they are [aligned](Self::align).
    pub fn centered(&mut self) -> &mut Self {
        self.is_centered = true;
        self
    }

    /// Lets the pointer drag it by its middle.
    pub fn draggable(&mut self, draggable: bool) -> &mut Self {
        self.is_draggable = draggable;
        self
    }

    /// Makes the pointer a hand while over it, to show that it can be clicked.
    pub fn hand_cursor(&mut self, hand: bool) -> &mut Self {
        self.has_hand_cursor = hand;
        self
    }

    /// Cuts its hit box in from each side, to leave out a picture's empty edges.
    pub fn trim(&mut self, left: f32, top: f32, right: f32, bottom: f32) -> &mut Self {
        self.trim = [left, top, right, bottom];
        self
    }

    /// Makes it fall, at up to this speed; 14 feels right. It gains a twentieth of that each tick.
    /// `None` stops that.
    pub fn gravity(&mut self, top_speed: impl Into<Option<f32>>) -> &mut Self {
        self.gravity = top_speed.into().filter(|speed| *speed > 0.0 && speed.is_finite());
        self.fall_speed = if self.gravity.is_some() { self.fall_speed } else { 0.0 };
        self
    }

    /// Sets whether it can jump while in the air. It can by default.
    pub fn air_jumps(&mut self, allowed: bool) -> &mut Self {
        self.air_jumps = allowed;
        self
    }

    /// Jumps exactly this high, if it has gravity.
    pub fn jump(&mut self, height: f32) -> &mut Self {
        if let Some(gravity) = self
            .gravity
            .filter(|_| (self.air_jumps || self.is_standing) && height > 0.0 && height.is_finite())
        {
            // It rises by u, then u less the gain, and so on, for a whole number of ticks.
            let gain = gravity / 20.0;
            let ticks = (((1.0 + 8.0 * height / gain).sqrt() - 1.0) / 2.0).ceil().max(1.0);
            (self.fall_speed, self.is_standing) =
                (-(height / ticks + gain * (ticks - 1.0) / 2.0), false);
        }
        self
    }

    /// Whether it is on a platform or a block.
    pub fn is_standing(&self) -> bool {
        self.is_standing
    }

    /// Makes falling objects land on it.
    pub fn platform(&mut self) -> &mut Self {
        self.solidity = Solidity::Platform;
        self
    }

    /// Makes it stop objects that have gravity, from every side.
    pub fn block(&mut self) -> &mut Self {
        self.solidity = Solidity::Block;
        self
    }

    /// Makes it neither a platform nor a block.
    pub fn not_solid(&mut self) -> &mut Self {
        self.solidity = Solidity::None;
        self
    }

    /// Says that its picture is one row of frames, and plays them all, each for some ticks.
    pub fn strip(&mut self, frames: u32, ticks_per_frame: u32) -> &mut Self {
        (self.columns, self.frames, self.ticks_per_frame) =
            (frames.max(1), 0..frames.max(1), ticks_per_frame.max(1));
        self
    }

    /// Names a run of its frames.
    pub fn animation(&mut self, name: &str, frames: Range<u32>) -> &mut Self {
        self.animations.insert(0, (name.to_owned(), frames));
        self
    }

    /// Plays a named run from its start, unless it is playing already. An unknown name is logged once.
    pub fn start(&mut self, name: &str) -> &mut Self {
        match (self.animations.iter().find(|(own, _)| own == name), &self.misspellings) {
            (Some((_, frames)), _) if *frames != self.frames => {
                (self.frames, self.age) = (frames.clone(), 0)
            }
            (None, Some(misspellings)) => {
                let known = self.animations.iter().map(|(own, _)| &**own);
                misspellings.report("koma::stage", "the object has no animation", name, known);
            }
            _ => {}
        }
        self
    }

    /// Jumps to a frame of the current run, from 0.
    pub fn set_frame(&mut self, frame: u32) -> &mut Self {
        self.age = u64::from(frame) * u64::from(self.ticks_per_frame);
        self
    }

    /// The frame of the strip that is showing.
    pub fn frame(&self) -> u32 {
        self.frames.start
            + (self.age / u64::from(self.ticks_per_frame) % self.frames.len().max(1) as u64) as u32
    }

    /// Whether the current run has been through all its frames.
    pub fn has_played_once(&self) -> bool {
        self.age / u64::from(self.ticks_per_frame) >= self.frames.len() as u64
    }

    /// The rectangle that it is drawn in, before any turn.
    pub fn bounds(&self) -> Rect {
        let size = self.size.unwrap_or_else(|| self.frame_size());
        match self.look {
            Look::Ellipse => Rect::from_center(self.position, size),
            Look::Text if self.is_centered => Rect::from_center(self.position, size),
            _ => Rect::from_corners(self.position, self.position + size),
        }
    }

    /// That rectangle, trimmed.
    pub fn hit_box(&self) -> Rect {
        let ([left, top, right, bottom], bounds) = (self.trim, self.bounds());
        (
            bounds.min() + vec2(left, top),
            (bounds.size() - vec2(left + right, top + bottom)).max(Vec2::ZERO),
        )
            .into()
    }

    pub(crate) fn texture(&self) -> Option<&Texture> {
        if let Look::Sprite(texture) | Look::Tiled(texture) | Look::Background(texture) = &self.look
        {
            Some(texture)
        } else {
            None
        }
    }

    pub(crate) fn frame_size(&self) -> Vec2 {
        self.texture().map_or(Vec2::ZERO, |texture| {
            texture.size() / vec2(self.columns as f32, 1.0) * self.scale
        })
    }
}
