use std::ops::Range;

use koma_collision::Shape;
use koma_gfx::Texture;
use koma_math::{Circle, Color, IntoSize, Rect, Segment, Vec2, vec2};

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

/// Something on a [`Stage`](crate::Stage). Change its fields at any time, and chain its methods.
///
/// Speeds are in pixels a tick, and there are 60 ticks a second.
#[derive(Clone, Debug)]
pub struct Object {
    /// Its top left corner; for a circle or ellipse its centre, and for a line its start.
    pub position: Vec2,
    /// How far it moves each tick.
    pub velocity: Vec2,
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
    pub(crate) font_size: f32,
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
    /// Where it was at the end of the last frame, and how far the last tick moved it.
    pub(crate) previous: Option<Vec2>,
    pub(crate) last_step: Vec2,
}

impl Object {
    pub(crate) fn new(id: Id, look: Look, position: Vec2, size: Option<Vec2>) -> Self {
        Self {
            position,
            velocity: Vec2::ZERO,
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
            font_size: 32.0,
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
            previous: None,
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
        (self.size, self.font_size) = (Some(size), size.y);
        self
    }

    /// Draws its picture this many times as large.
    pub fn scale(&mut self, scale: f32) -> &mut Self {
        self.scale = scale;
        self
    }

    /// Makes a shape an outline, or sets a line's thickness.
    pub fn thickness(&mut self, thickness: f32) -> &mut Self {
        self.thickness = Some(thickness);
        self
    }

    /// Makes a text's position its middle.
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

    /// Plays a named run from its start, unless it is playing already or there is none.
    pub fn start(&mut self, name: &str) -> &mut Self {
        if let Some((_, frames)) = self
            .animations
            .iter()
            .find(|(own, _)| own == name)
            .filter(|(_, frames)| *frames != self.frames)
        {
            (self.frames, self.age) = (frames.clone(), 0);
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

    /// The rectangle that it is drawn in.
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

    /// Whether the two touch, each moved by an offset.
    pub(crate) fn touches(&self, shift: Vec2, other: &Self, other_shift: Vec2) -> bool {
        let (a, b) = (self.hit_box().translate(shift), other.hit_box().translate(other_shift));
        let is_box = |object: &Self| !matches!(object.look, Look::Ellipse | Look::Line);
        // As shapes, two rectangles that only touch do not count.
        match is_box(self) && is_box(other) {
            true => a.min().cmple(b.max()).all() && b.min().cmple(a.max()).all(),
            false => self.shape(shift).overlaps(other.shape(other_shift)),
        }
    }

    pub(crate) fn shape(&self, shift: Vec2) -> Shape {
        let (area, start) = (self.hit_box().translate(shift), self.position + shift);
        match self.look {
            Look::Ellipse if area.width == area.height => {
                Circle::new(area.center(), area.width / 2.0).into()
            }
            Look::Ellipse => Shape::polygon((0..32_u8).map(|step| {
                area.center()
                    + Vec2::from_angle(f32::from(step) * std::f32::consts::TAU / 32.0) * area.size()
                        / 2.0
            })),
            Look::Line => Segment::new(start, start + self.size.unwrap_or_default()).into(),
            _ => area.into(),
        }
    }
}
