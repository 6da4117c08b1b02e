//! Shapes whose edges the shader computes, so that each is one record and smooth at any zoom.

use std::f32::consts::TAU;

use koma_math::{Color, IntoSize, Rect, Vec2, Vec4};

use super::placement::{Placement, quad_options};
use super::{Cap, Paint, Recorder, paint_options};
#[cfg(doc)]
use crate::Gfx;
use crate::record::{Quad, Style, flags, pack_color, pack_length, pack_unit_color};
use crate::shader::Features;

#[derive(Clone, Copy, Debug)]
pub(super) struct Gradient {
    pub(super) from: Color,
    pub(super) to: Color,
    /// The angle that it runs at within the shape, or `None` for centre to rim.
    pub(super) angle: Option<f32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// The kind, and whether an arc has round caps.
    pub(super) flags: u32,
    pub(super) size: Vec2,
    /// The corner radius of a box, or of the outside of its outline, or an arc's share of a full turn.
    pub(super) radius: f32,
    pub(super) outline: Option<f32>,
    pub(super) gradient: Option<Gradient>,
}

impl Shape {
    #[inline]
    pub(super) fn filled(kind: u32, size: Vec2, radius: f32) -> Self {
        Self { flags: kind, size, radius, outline: None, gradient: None }
    }

    #[inline(always)]
    fn is_filled_box(&self) -> bool {
        self.flags == flags::BOX && self.outline.is_none() && self.gradient.is_none()
    }

    #[inline(always)]
    fn quad(&self, frame: [Vec2; 3], color: u32) -> Quad {
        let size = self.size.to_array().map(f32::to_bits);
        Quad::new(frame, [size[0], size[1], pack_length(self.radius), 0], color, self.flags)
    }

    /// For an outline that is centred on the edge. A sharp corner stays sharp.
    #[inline]
    pub(super) fn round_with_outline(&mut self) {
        if let (Some(thickness), true) =
            (self.outline, self.flags == flags::BOX && self.radius > 0.0)
        {
            self.radius += thickness * 0.5;
        }
    }
}

impl Recorder {
    #[inline(always)]
    pub(crate) fn rect(&mut self, rect: impl Into<Rect>) -> ShapeDraw<'_> {
        let rect = rect.into();
        let corner = rect.min() + rect.size().min(Vec2::ZERO);
        self.shape(corner, Shape::filled(flags::BOX, rect.size().abs(), 0.0))
    }

    #[inline(always)]
    pub(crate) fn circle(&mut self, center: impl Into<Vec2>, radius: f32) -> ShapeDraw<'_> {
        let shape = Shape::filled(flags::BOX, Vec2::splat(radius * 2.0), f32::INFINITY);
        self.shape(center.into() - radius, shape)
    }

    #[inline]
    pub(crate) fn ellipse(
        &mut self,
        center: impl Into<Vec2>,
        radii: impl IntoSize,
    ) -> ShapeDraw<'_> {
        let radii = radii.into_size();
        if radii.x == radii.y {
            return self.circle(center, radii.x);
        }
        self.shape(center.into() - radii, Shape::filled(flags::ELLIPSE, radii * 2.0, 0.0))
    }

    pub(crate) fn arc(
        &mut self,
        center: impl Into<Vec2>,
        radius: f32,
        from: f32,
        to: f32,
    ) -> ShapeDraw<'_> {
        let share = (to - from).abs() / TAU;
        let mut arc = self.circle(center, if share > 0.0 { radius } else { 0.0 });
        if share < 1.0 {
            (arc.shape.flags, arc.shape.radius) = (flags::ARC, share);
            arc.arc_middle = (from + to) * 0.5;
        }
        arc
    }

    #[inline]
    pub(crate) fn pixel(&mut self, position: impl Into<Vec2>) -> ShapeDraw<'_> {
        self.rect((position.into().floor(), 1.0))
    }

    #[inline(always)]
    fn shape(&mut self, corner: Vec2, shape: Shape) -> ShapeDraw<'_> {
        ShapeDraw {
            paint: Paint::new(self),
            recorder: self,
            finish,
            shape,
            corner,
            origin: Vec2::splat(0.5),
            rotation: 0.0,
            arc_middle: 0.0,
            inside: false,
            has_extras: false,
        }
    }

    /// Takes everything by value, so that the caller's builder stays in registers.
    #[inline(never)]
    fn place_shape(
        &mut self,
        placement: Placement,
        mut shape: Shape,
        (arc_middle, inside): (f32, bool),
        paint: Paint,
        has_extras: bool,
    ) {
        let mut frame = match has_extras {
            true => placement.slanted_frame(&self.scratch.extras),
            false => placement.frame(),
        };
        if self.scopes.local.adjusts_quads && self.scopes.setup().lens.snaps() {
            frame[0] += self.snapping_shift(placement.position, None);
        }
        if inside {
            move_outline_inside(&mut frame, &mut shape);
        } else {
            shape.round_with_outline();
        }
        if arc_middle != 0.0 {
            let ([_, across, down], turn) = (frame, super::sin_cos(arc_middle));
            frame = about_center(
                frame,
                across * turn.x + down * turn.y,
                down * turn.x - across * turn.y,
            );
        }
        self.push_shape(frame, shape, &paint, has_extras);
    }

    #[inline(always)]
    pub(super) fn push_shape(
        &mut self,
        frame: [Vec2; 3],
        shape: Shape,
        paint: &Paint,
        has_extras: bool,
    ) {
        if !shape.size.cmpgt(Vec2::ZERO).all() {
            return;
        }
        let may_need_path =
            has_extras || shape.flags != flags::BOX || self.scopes.local.adjusts_quads;
        if may_need_path && self.push_as_path(frame, shape, *paint, has_extras) {
            return;
        }
        let quad = shape.quad(frame, pack_color(paint.ink(self)));
        if shape.is_filled_box() && !has_extras && paint.smooth_edges(self) {
            self.push_quad(quad, paint, None, Features::SHAPES);
        } else {
            self.push_rich_shape(quad, shape, *paint, has_extras);
        }
    }

    fn push_rich_shape(&mut self, mut quad: Quad, shape: Shape, paint: Paint, has_extras: bool) {
        let kind = shape.flags & flags::KIND;
        let features = if kind == flags::BOX { Features::EXTRAS } else { Features::CURVES };
        if kind == flags::ARC {
            quad.data[2] = (shape.radius * 65535.0).round() as u32;
        }
        match shape.outline {
            Some(thickness) if thickness > 0.0 => quad.data[2] |= pack_length(thickness) << 16,
            Some(_) => return,
            None => quad.flags &= !flags::ROUND_CAPS,
        }
        if !paint.smooth_edges(self) {
            quad.flags |= flags::HARD;
        }
        let (ink, extras) = (paint.ink(self), has_extras.then_some(self.scratch.extras));
        if extras.is_some_and(|extras| extras.snap) {
            quad.flags |= flags::SNAP;
        }
        if let Some(corners) = extras.and_then(|extras| extras.corners) {
            return self.push_styled(
                quad,
                Style::with_corners(corners, ink),
                &paint,
                None,
                features,
            );
        }
        if let Some(Gradient { from, to, angle }) = shape.gradient {
            [quad.color, quad.data[3]] =
                [from, to].map(|color| pack_color(Vec4::from(color) * ink));
            quad.flags |= angle.map_or(flags::RADIAL, |angle| {
                let steps = (angle / TAU * 65536.0).round() as i64 as u16;
                flags::LINEAR | u32::from(steps) << flags::ARGUMENT_SHIFT
            });
        }
        self.push_quad(quad, &paint, None, features);
    }
}

/// The options of [`Gfx::rect`], [`Gfx::circle`] and their kin. The draw is made when this is
/// dropped. A shape with no area, or with NaN in it, draws nothing.
#[derive(Debug)]
pub struct ShapeDraw<'a> {
    recorder: &'a mut Recorder,
    finish: fn(&mut ShapeDraw<'_>),
    shape: Shape,
    corner: Vec2,
    origin: Vec2,
    rotation: f32,
    /// The shader draws an arc about the x axis, so its quad is turned by this much.
    arc_middle: f32,
    /// The outline lies inside the edge.
    inside: bool,
    paint: Paint,
    has_extras: bool,
}

impl ShapeDraw<'_> {
    paint_options!();
    quad_options!();

    /// Draws a line of this thickness centred on the edge, instead of filling.
    #[inline]
    pub fn outline(mut self, thickness: f32) -> Self {
        (self.shape.outline, self.inside) = (Some(thickness), false);
        self
    }

    /// Draws a line of this thickness just inside the edge, instead of filling. On a rectangle
    /// with whole coordinates it covers whole pixels, which suits interfaces.
    #[inline]
    pub fn border(mut self, thickness: f32) -> Self {
        (self.shape.outline, self.inside) = (Some(thickness), true);
        self
    }

    /// Breaks its outline or border into dashes and gaps of these lengths. They start at the top left of a
    /// rectangle, at the start of an arc, or at the right of a circle, and run clockwise. Dashes take no radial
    /// gradient or corner colours.
    pub fn dashed(mut self, dash: f32, gap: f32) -> Self {
        self.extras().dash.lengths = Some([dash, gap]);
        self
    }

    /// How far into their pattern the dashes start. Raise it over time and they crawl backward.
    pub fn dash_offset(mut self, offset: f32) -> Self {
        self.extras().dash.offset = offset;
        self
    }

    /// Rounds a rectangle's corners. Other shapes ignore it.
    #[inline]
    pub fn radius(mut self, radius: f32) -> Self {
        if self.shape.flags == flags::BOX && self.shape.radius.is_finite() {
            self.shape.radius = radius.min(f32::MAX);
        }
        self
    }

    /// The ends of an outlined arc: [`Cap::Round`], or else cut off. Other shapes ignore it.
    pub fn cap(mut self, cap: Cap) -> Self {
        if self.shape.flags & flags::KIND == flags::ARC {
            self.shape.flags = flags::ARC | if cap == Cap::Round { flags::ROUND_CAPS } else { 0 };
        }
        self
    }

    /// Fades from one side to the other along `direction`, which turns with the shape.
    #[inline]
    pub fn gradient(mut self, from: Color, to: Color, direction: impl Into<Vec2>) -> Self {
        let angle = Some(direction.into().to_angle() - self.arc_middle);
        self.shape.gradient = Some(Gradient { from, to, angle });
        self
    }

    /// Fades from the centre to the rim.
    #[inline]
    pub fn radial_gradient(mut self, center: Color, rim: Color) -> Self {
        self.shape.gradient = Some(Gradient { from: center, to: rim, angle: None });
        self
    }

    /// The point that it turns about: (0, 0) is the top left of its bounds, and (0.5, 0.5), the
    /// default, is the centre.
    #[inline]
    pub fn origin(mut self, origin: impl Into<Vec2>) -> Self {
        self.origin = origin.into();
        self
    }

    /// The clockwise turn in radians.
    #[inline]
    pub fn rotation(mut self, radians: f32) -> Self {
        self.rotation = radians;
        self
    }
}

impl Drop for ShapeDraw<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.finish)(self);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn finish(draw: &mut ShapeDraw<'_>) {
    let ShapeDraw { shape, origin, rotation, arc_middle, inside, paint, has_extras, .. } = *draw;
    let recorder = &mut *draw.recorder;
    let position = draw.corner + shape.size * origin;
    let placement = Placement { position, size: shape.size, origin, rotation };
    let is_plain = shape.is_filled_box()
        && !has_extras
        && !recorder.scopes.local.adjusts_quads
        && paint.smooth_edges(recorder);
    let Some(color) = pack_unit_color(paint.ink(recorder)).filter(|_| is_plain) else {
        std::hint::cold_path();
        return recorder.place_shape(placement, shape, (arc_middle, inside), paint, has_extras);
    };
    let frame @ [corner, across, down] = placement.frame();
    if shape.size.cmpgt(Vec2::ZERO).all() && (corner + across + down).element_sum().is_finite() {
        let key = paint.run_key(recorder.frame.run.key.binding);
        recorder.push_placed(shape.quad(frame, color), key, Features::SHAPES);
    }
}

/// The frame with new sides and the same centre.
fn about_center([corner, across, down]: [Vec2; 3], new_across: Vec2, new_down: Vec2) -> [Vec2; 3] {
    [corner + (across + down - new_across - new_down) * 0.5, new_across, new_down]
}

fn move_outline_inside(frame: &mut [Vec2; 3], shape: &mut Shape) {
    let Some(thickness) = shape.outline else { return };
    if thickness * 2.0 >= shape.size.min_element() {
        shape.outline = None;
        return;
    }
    let kept = (shape.size - thickness) / shape.size;
    *frame = about_center(*frame, frame[1] * kept.x, frame[2] * kept.y);
    shape.size -= thickness;
}
