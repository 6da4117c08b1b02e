//! Writes an outline's cells as records, and their edges into the table.

use koma_math::glam::DVec2;
use koma_math::{Affine2, IVec2, Vec2, Vec4, ivec2};

use super::FillRule;
use super::cells::{Cell, Cutter};
use super::fill::{Figure, Job};
use super::outline::{Edge, Outline, is_convex};
use super::plane::{LOOSE_MARGIN, Plane};
use crate::draw::Recorder;
use crate::record::{Geometry, Quad, Texel, flags, pack_color};
use crate::shader::Features;

/// How far a small polygon may reach from one of its corners, in pixels.
const SMALL_REACH: i32 = 256;
/// Further from the origin, in pixels, floats would place a corner too coarsely.
const MAX_QUICK_REACH: f32 = 16_384.0;

impl Recorder {
    /// The quick way for a convex polygon that fits one cell. Returns false, having added nothing, for others.
    #[inline]
    pub(super) fn push_small_polygon(&mut self, job: &Job) -> bool {
        let corners = &self.scratch.path.corners;
        let (Some(to_pixels), Some(&last)) = (self.scopes.pixels_from_local(), corners.last())
        else {
            return false;
        };
        let is_near = to_pixels.translation.abs().max_element() < MAX_QUICK_REACH;
        if self.is_retaining
            || self.effect().is_some()
            || !is_near
            || to_pixels.matrix2.determinant() <= 0.0
            || !is_convex(corners)
        {
            return false;
        }
        // Its edges are relative to this, which need not be the corner of its cell.
        let origin = floor(to_pixels.transform_point2(last)) - SMALL_REACH;
        let to_plane =
            Affine2 { translation: to_pixels.translation - origin.as_vec2(), ..to_pixels };
        let (table, mut from) = (&mut self.frame.geometry.table, to_plane.transform_point2(last));
        let (first, mut min, mut max, mut sum) = (table.len(), from, from, from);
        table.extend(corners.iter().map(|&corner| {
            let to = to_plane.transform_point2(corner);
            (min, max, sum) = (
                Vec2::select(to.cmplt(min), to, min),
                Vec2::select(to.cmpgt(max), to, max),
                sum + to,
            );
            edge_texel(std::mem::replace(&mut from, to), to)
        }));
        let cell = Cell {
            min: min.as_ivec2(),
            max: max.as_ivec2().saturating_add(IVec2::ONE),
            winding: 0,
        };
        let fits = min.min_element() >= 0.0
            && max.max_element() < 2.0 * SMALL_REACH as f32
            && sum.is_finite()
            && origin.abs().max_element() < MAX_QUICK_REACH as i32;
        if !(fits && cell.is_cheap(corners.len())) {
            table.truncate(first);
            return false;
        }
        let (size, count) = ((cell.max - cell.min).as_vec2(), corners.len() as u32);
        let frame = [(origin + cell.min).as_vec2(), size * Vec2::X, size * Vec2::Y];
        let data = [pack_corner(cell.min), pack_corner(cell.max), first as u32, count];
        let quad =
            Quad::new(frame, data, pack_color(job.paint.ink(self)), flags::CELL | flags::ON_PIXELS);
        self.push_placed(quad, job.paint.run_key(self.frame.run.key.binding), Features::PATHS);
        true
    }

    #[inline]
    pub(super) fn push_cells(&mut self, job: &Job, plane: &Plane, is_mirrored: bool) {
        let room = &self.scratch.path;
        let around = |margin: f32| {
            let [min, max] = room.outline.bounds;
            Cell {
                min: floor(min - margin).max(plane.area[0]),
                max: (-floor(-max - margin)).min(plane.area[1]),
                winding: 0,
            }
        };
        let mut root = around(0.0);
        let is_one_cell = plane.is_enlarged || root.is_cheap(room.outline.edges.len());
        let margin = if plane.to_world.is_some() && !is_one_cell { LOOSE_MARGIN } else { 0.0 };
        if margin > 0.0 {
            root = around(margin);
        }
        if room.outline.edges.is_empty() || root.min.cmpge(root.max).any() {
            return;
        }
        let is_simple =
            job.pen.is_none() && job.figure != Figure::Segments && is_convex(&room.corners);
        let is_smooth = job.paint.smooth_edges(self);
        let overlaps = is_smooth && !is_simple;
        let is_even_odd = job.pen.is_none() && job.fill_rule == FillRule::EvenOdd;
        let options = [
            (overlaps, flags::OVERLAPS),
            (is_even_odd, flags::EVEN_ODD),
            (!is_smooth, flags::HARD),
            (plane.to_world.is_none(), flags::ON_PIXELS),
            (plane.to_world.is_some() && is_one_cell, flags::WHOLE),
            (job.gradient.is_some(), flags::LINEAR),
        ];
        let ink = job.paint.ink(self);
        let mut writer = CellWriter {
            flags: options
                .iter()
                .fold(flags::CELL, |all, &(is_on, flag)| if is_on { all | flag } else { all }),
            color: pack_color(job.gradient.map_or(ink, |(from, ..)| Vec4::from(from) * ink)),
            gradient: job.gradient.map(|(_, to, direction)| {
                (shares(&room.outline, plane, direction), pack_color(Vec4::from(to) * ink))
            }),
            to_world: plane.to_world,
            is_mirrored,
            step: None,
        };
        if !self.join_run(
            &job.paint,
            None,
            if overlaps { Features::OVERLAPS } else { Features::PATHS },
        ) {
            return;
        }

        let (geometry, edges) = (&mut self.frame.geometry, &mut self.scratch.path.outline.edges);
        if is_one_cell {
            return writer.write(geometry, root, edges);
        }
        // Off the target's pixels, rounding would open a crack wherever a cell's corner met another's side.
        let side = (root.max - root.min).as_vec2().element_product().sqrt();
        writer.step = plane.to_world.map(|_| ((side / 32.0) as i32).clamp(16, 1024));
        let (all, step) = (0..edges.len(), writer.step.unwrap_or(1));
        let each = |cell: Cell, edges: &[Edge]| {
            if !edges.is_empty() || cell.winding & if is_even_odd { 1 } else { -1 } != 0 {
                writer.write(geometry, cell, edges);
            }
        };
        Cutter { edges, margin, step, origin: root.min, each }.cut(root, all);
    }
}

struct CellWriter {
    flags: u32,
    color: u32,
    /// How far along it each point of the plane is, and its second colour.
    gradient: Option<([f64; 3], u32)>,
    to_world: Option<Affine2>,
    /// Its corners then go the other way round, for face culling.
    is_mirrored: bool,
    /// Each cell is drawn as squares of this side.
    step: Option<i32>,
}

impl CellWriter {
    #[inline]
    fn write(&self, geometry: &mut Geometry, cell: Cell, edges: &[Edge]) {
        let (first, corner) = (geometry.table.len() as u32, cell.min.as_vec2());
        if let Some(([x, y, at_zero], color)) = self.gradient {
            let [x, y, at_corner] = [x, y, at_zero + DVec2::new(x, y).dot(cell.min.as_dvec2())]
                .map(|part| (part as f32).to_bits());
            geometry.table.push([x, y, at_corner, color]);
        }
        geometry
            .table
            .extend(edges.iter().map(|edge| edge_texel(edge.from - corner, edge.to - corner)));

        let flags =
            self.flags | (cell.winding.clamp(-0x8000, 0x7fff) as u32) << flags::ARGUMENT_SHIFT;
        let mut push = |mut from: IVec2, mut to: IVec2| {
            if self.is_mirrored {
                std::mem::swap(&mut from.x, &mut to.x);
            }
            let [near, far] = [from, to].map(pack_corner);
            let size = (to - from).as_vec2();
            let frame = [corner + from.as_vec2(), size * Vec2::X, size * Vec2::Y];
            let mut quad =
                Quad::new(frame, [near, far, first, edges.len() as u32], self.color, flags);
            self.to_world.iter().for_each(|to_world| quad.transform(to_world));
            geometry.quads.push(quad);
        };
        let size = cell.max - cell.min;
        let Some(step) = self.step else { return push(IVec2::ZERO, size) };
        for y in (0..size.y).step_by(step as usize) {
            for x in (0..size.x).step_by(step as usize) {
                push(ivec2(x, y), (ivec2(x, y) + step).min(size));
            }
        }
    }
}

/// Its start, the y of its end, and its slope.
#[inline]
fn edge_texel(from: Vec2, to: Vec2) -> Texel {
    let slope = (to.x - from.x) / (to.y - from.y);
    // One that steep is level, and adds nothing whatever its slope.
    [from.x, from.y, to.y, if slope.abs() < 1e12 { slope } else { 0.0 }].map(f32::to_bits)
}

#[inline]
fn pack_corner(at: IVec2) -> u32 {
    at.x as u32 | (at.y as u32) << 16
}

/// The factors of x, y and 1 that give how far along a gradient a point of the plane is.
fn shares(outline: &Outline, plane: &Plane, direction: Vec2) -> [f64; 3] {
    let to_local = plane.from_local.inverse();
    let slope = to_local.matrix2.transpose() * direction.as_dvec2();
    let [start, end] = outline.reach;
    // Over less than a pixel, the colours at a cell's corners would be far past either end.
    let span = (end - start).max(slope.length());
    let at_zero =
        0.5 + (to_local.translation.dot(direction.as_dvec2()) - start.midpoint(end)) / span;
    if span > 0.0 { [slope.x / span, slope.y / span, at_zero] } else { [0.0; 3] }
}

/// Without the call into libm that `floor` is on plain x86-64.
#[inline]
fn floor(value: Vec2) -> IVec2 {
    let toward_zero = value.clamp(Vec2::splat(-1e9), Vec2::splat(1e9)).as_ivec2();
    toward_zero - IVec2::from(toward_zero.as_vec2().cmpgt(value))
}
