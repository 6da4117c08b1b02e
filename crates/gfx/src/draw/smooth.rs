//! Smooth edges for triangles without multisampling: their outline is traced, pulled in by half a
//! pixel, and ringed with a fringe that fades over one pixel.

use std::ops::Range;

use koma_math::Vec2;
use lyon_tessellation::VertexBuffers;
use lyon_tessellation::path::PathEvent;

/// Each corner with how much of its pixel is covered.
pub(super) type Triangle = [(Vec2, f32); 3];

/// Indexed triangles, all clockwise on screen.
#[derive(Default)]
pub(super) struct Solid(VertexBuffers<Vec2, u32>);

impl Solid {
    pub(super) fn cleared(&mut self) -> &mut VertexBuffers<Vec2, u32> {
        self.0.clear();
        &mut self.0
    }

    pub(super) fn triangles(&self) -> impl Iterator<Item = [Vec2; 3]> {
        self.0.indices.as_chunks().0.iter().map(|indices| corners(&self.0.vertices, *indices))
    }

    /// For triangles that agree with each other, even those with no area.
    pub(super) fn orient_all(&mut self) {
        if self.triangles().map(signed_area).sum::<f32>() < 0.0 {
            self.0.indices.reverse();
        }
    }

    /// For a stroke, whose triangles may fold back on the inside of a tight turn.
    pub(super) fn orient_each(&mut self) {
        self.orient_all();
        for indices in self.0.indices.as_chunks_mut().0 {
            if signed_area(corners(&self.0.vertices, *indices)) < -1e-3 {
                indices.reverse();
            }
        }
    }

    /// Becomes a fan if the path is one convex polygon, as most are. That is much quicker than
    /// general tessellation.
    pub(super) fn set_if_convex(&mut self, events: &[PathEvent]) -> bool {
        let VertexBuffers { vertices, indices } = self.cleared();
        for event in events {
            match *event {
                PathEvent::Begin { at } if vertices.is_empty() => {
                    vertices.push(at.to_array().into())
                }
                PathEvent::Line { to, .. } => vertices.push(to.to_array().into()),
                PathEvent::End { .. } => {}
                _ => return false,
            }
        }
        let count = vertices.len();
        let at = |index: usize| vertices[index % count];
        let turns = (0..count).map(|i| signed_area([at(i), at(i + 1), at(i + 2)]));
        // A star turns one way too, but some of its fan runs backward.
        let areas = turns.chain((2..count).map(|i| signed_area([at(0), at(i - 1), at(i)])));
        let convex = areas.clone().all(|area| area > 0.0) || areas.clone().all(|area| area < 0.0);
        indices.extend((2..count as u32).flat_map(|index| [0, index - 1, index]));
        self.orient_all();
        convex
    }
}

fn corners(vertices: &[Vec2], indices: [u32; 3]) -> [Vec2; 3] {
    indices.map(|index| vertices[index as usize])
}

fn signed_area([a, b, c]: [Vec2; 3]) -> f32 {
    (b - a).perp_dot(c - a)
}

#[derive(Clone, Copy)]
pub(super) struct Corner {
    vertex: u32,
    position: Vec2,
    /// The move that takes both of its edges one pixel outward.
    outward: Vec2,
}

impl Corner {
    pub(super) fn offset(&self, pixels: f32) -> Vec2 {
        self.position + self.outward * pixels
    }
}

/// The closed loops around a solid.
#[derive(Default)]
pub(super) struct Boundary {
    /// The lower vertex, the higher vertex, and +1 if the edge runs from lower to higher.
    edges: Vec<(u32, u32, i32)>,
    /// From, to, and whether a loop has taken it; sorted.
    open_edges: Vec<(u32, u32, bool)>,
    corners: Vec<Corner>,
    loops: Vec<Range<usize>>,
}

impl Boundary {
    pub(super) fn trace(&mut self, solid: &Solid) {
        self.find_open_edges(&solid.0.indices);
        self.corners.clear();
        self.loops.clear();
        for first_edge in 0..self.open_edges.len() {
            let start = self.corners.len();
            let mut next = Some(first_edge).filter(|&edge| !self.open_edges[edge].2);
            while let Some(edge) = next {
                let (from, to, _) = self.open_edges[edge];
                self.open_edges[edge].2 = true;
                let position = solid.0.vertices[from as usize];
                self.corners.push(Corner { vertex: from, position, outward: Vec2::ZERO });
                next = self.tightest_turn(&solid.0.vertices, (from, to), first_edge);
            }
            if self.corners.len() > start {
                set_outward(&mut self.corners[start..]);
                self.loops.push(start..self.corners.len());
            }
        }
    }

    /// An edge between two triangles is walked once each way, and cancels out.
    fn find_open_edges(&mut self, indices: &[u32]) {
        self.edges.clear();
        let sides = indices.as_chunks().0.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
        self.edges
            .extend(sides.map(|(from, to)| (from.min(to), from.max(to), to.cmp(&from) as i32)));
        self.edges.sort_unstable();
        self.open_edges.clear();
        for same in self.edges.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let ((low, high, _), net) = (same[0], same.iter().map(|edge| edge.2).sum::<i32>());
            let edge = if net > 0 { (low, high, false) } else { (high, low, false) };
            self.open_edges.extend(std::iter::repeat_n(edge, net.unsigned_abs() as usize));
        }
        self.open_edges.sort_unstable();
    }

    /// Where two areas touch at a point, turning inward keeps each in a loop of its own.
    /// `None` when that leads back to the loop's first edge.
    fn tightest_turn(
        &self,
        vertices: &[Vec2],
        (from, to): (u32, u32),
        first_edge: usize,
    ) -> Option<usize> {
        let heading = |from: u32, to: u32| vertices[to as usize] - vertices[from as usize];
        let turn = |edge: usize| {
            let (before, after) = (heading(from, to), heading(to, self.open_edges[edge].1));
            before.perp_dot(after).atan2(before.dot(after))
        };
        (self.open_edges.partition_point(|edge| edge.0 < to)..self.open_edges.len())
            .take_while(|&edge| self.open_edges[edge].0 == to)
            .filter(|&edge| !self.open_edges[edge].2 || edge == first_edge)
            .max_by(|&a, &b| turn(a).total_cmp(&turn(b)))
            .filter(|&edge| edge != first_edge)
    }

    pub(super) fn loops(&self) -> impl Iterator<Item = &[Corner]> {
        self.loops.iter().map(|range| &self.corners[range.clone()])
    }

    pub(super) fn fringe(&self, triangles: &mut Vec<Triangle>) {
        for corners in self.loops() {
            for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let [inner_from, inner_to] = [from, to].map(|corner| (corner.offset(-0.5), 1.0));
                let [outer_from, outer_to] = [from, to].map(|corner| (corner.offset(0.5), 0.0));
                triangles
                    .extend([[inner_from, outer_from, outer_to], [inner_from, outer_to, inner_to]]);
            }
        }
    }

    pub(super) fn pull_inward(&self, solid: &mut Solid) {
        for corner in &self.corners {
            solid.0.vertices[corner.vertex as usize] = corner.offset(-0.5);
        }
    }
}

fn set_outward(corners: &mut [Corner]) {
    let count = corners.len();
    for index in 0..count {
        let here = corners[index].position;
        // Neighbours that are all but on top of this corner say nothing of the edge's direction.
        let toward = |step: usize| {
            let others =
                (1..count.min(8)).map(|far| corners[(index + step * far) % count].position - here);
            others.into_iter().find(|gap| gap.length_squared() > 1e-4).unwrap_or_default()
        };
        let [before, after] =
            [toward(count - 1), -toward(1)].map(|side| side.normalize_or_zero().perp());
        // A needle's point is held back, or it would shoot far past the shape.
        corners[index].outward =
            ((before + after) / (1.0 + before.dot(after)).max(1e-3)).clamp_length_max(3.0);
    }
}
