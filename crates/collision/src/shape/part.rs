//! Every shape as convex parts.

use std::ops::ControlFlow;

use koma_math::glam::DVec2;
use koma_math::{IVec2, Rect, Vec2};

use super::{Area, Kind, Shape};

/// A convex piece of a shape: everything within a radius of an outline of one or more points.
#[derive(Clone, Copy, Debug)]
pub struct Part<'a> {
    pub(crate) points: &'a [DVec2],
    pub(crate) offset: DVec2,
    pub(crate) radius: f64,
    pub(crate) area: Area,
    pub(super) is_point: bool,
    pub(super) is_rect: bool,
    pub(crate) origin: Origin,
}

/// What a part gets from the body and the tile that it is in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub(crate) flags: u32,
    pub(crate) one_way: bool,
    pub(crate) tile: Option<IVec2>,
}

impl Default for Origin {
    fn default() -> Self {
        Self { flags: u32::MAX, one_way: false, tile: None }
    }
}

pub(super) type Visitor<'v> = &'v mut dyn FnMut(&Part<'_>) -> ControlFlow<()>;

impl Part<'_> {
    /// The corners of its outline, clockwise on screen.
    pub fn points(&self) -> impl ExactSizeIterator<Item = Vec2> {
        self.points.iter().map(|point| (*point + self.offset).as_vec2())
    }

    /// How far it reaches past its outline.
    pub fn radius(&self) -> f32 {
        self.radius as f32
    }

    /// The flags of its tile; all of them if it is in none.
    pub fn flags(&self) -> u32 {
        self.origin.flags
    }

    pub(super) fn visit_rect(area: Area, origin: Origin, visit: Visitor<'_>) -> ControlFlow<()> {
        let corners = area.corners();
        // A rectangle with no width or height is a line, whose outline has only its ends.
        let ends = [area.min, area.max];
        let points = if area.size().min_element() > 0.0 {
            &corners[..]
        } else {
            &ends[..1 + usize::from(area.min != area.max)]
        };
        visit(&Part {
            points,
            offset: DVec2::ZERO,
            radius: 0.0,
            area,
            is_point: false,
            is_rect: true,
            origin,
        })
    }
}

impl Shape {
    /// Gives each of its parts whose bounds touch an area, such as for drawing it.
    pub fn parts(&self, area: impl Into<Rect>, mut give: impl FnMut(&Part<'_>)) {
        let _ = self.visit(DVec2::ZERO, area.into().into(), Origin::default(), &mut |part| {
            give(part);
            ControlFlow::Continue(())
        });
    }

    /// Visits the parts that touch `near`, as they would be after moving by `shift`.
    pub(super) fn visit(
        &self,
        shift: DVec2,
        near: Area,
        origin: Origin,
        visit: Visitor<'_>,
    ) -> ControlFlow<()> {
        let offset = self.position.as_dvec2() + shift;
        let area = self.local.shift(offset);
        if !(area.touches(near) && area.is_valid()) {
            return ControlFlow::Continue(());
        }
        let plain = Part {
            points: &[DVec2::ZERO],
            offset,
            radius: 0.0,
            area,
            is_point: false,
            is_rect: false,
            origin,
        };
        match &self.kind {
            Kind::Point => visit(&Part { is_point: true, ..plain }),
            Kind::Circle(radius) => visit(&Part { radius: *radius, ..plain }),
            Kind::Rect => Part::visit_rect(area, origin, visit),
            Kind::Hull(points, radius) => visit(&Part { points, radius: *radius, ..plain }),
            Kind::Group(shapes) => {
                shapes.iter().try_for_each(|shape| shape.visit(offset, near, origin, visit))
            }
            Kind::Tiles(grid) => grid.visit(offset, near, origin, visit),
            Kind::Custom(custom) => {
                let within = Area { min: near.min.max(area.min), max: near.max.min(area.max) };
                let mut flow = ControlFlow::Continue(());
                custom.pieces(within.shift(-offset).rect(), &mut |piece| {
                    if flow.is_continue() {
                        flow = piece.visit(offset, near, origin, visit);
                    }
                });
                flow
            }
        }
    }
}
