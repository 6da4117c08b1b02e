//! Packs a scene's lights into the words that `lit.wgsl` reads.
//!
//! Every pixel adds up its own light, exactly, in one pass. Two kinds of list keep that short: the screen
//! is cut into tiles, each with the lights that reach it; and what a light shines on is cut into sectors,
//! each with the edges that can shade it.
//!
//! First come the edges, of four floats each. Then each light's record, and its sectors. Last are the tiles.
//! Sectors and tiles are the starts of their lists, the end of the last, and the lists: of places in the table.

use std::f32::consts::FRAC_PI_2;

use koma_gfx::{Texture, View};
use koma_math::{IVec2, Rect, Vec2, ivec2};

use crate::grid::{Edge, EdgeGrid, Lists};
use crate::light::Source;
use crate::lights::Named;

pub(crate) const TILES: IVec2 = ivec2(24, 16);
pub(crate) const MAX_TEXTURES: usize = 16;
/// As many as fit the 2048 by 2048 texture that every GPU has.
const MAX_WORDS: usize = 1 << 22;

#[derive(Default)]
pub(crate) struct Table {
    pub(crate) words: Vec<u32>,
    pub(crate) first_tile: u32,
    pub(crate) textures: Vec<Texture>,
    /// Some lights or textures did not fit.
    pub(crate) is_cut_short: bool,
    grid: EdgeGrid,
    /// Of one light: its edges, each with the shares of the way round that it shades from and to.
    casters: Vec<(u32, f32, f32)>,
    /// Each light's place, and its first and last tile.
    placed: Vec<(u32, [IVec2; 2])>,
    lists: Lists,
}

/// Grows with the angle, from 0 to 4, and never faster than it. `lit.wgsl` has the same.
#[inline]
fn diamond_angle(way: Vec2) -> f32 {
    let share = way.y / (way.x.abs() + way.y.abs()).max(1e-20);
    let east = share + 4.0 * f32::from(share < 0.0);
    east + (2.0 - share - east) * f32::from(way.x < 0.0)
}

/// Where the walls that can shade a lit area are.
fn shading_area(source: &Source, lit: Rect, pixel: f32) -> Rect {
    let corners = [lit.min(), lit.max(), source.seen_from(lit.min()), source.seen_from(lit.max())];
    Rect::from_points(corners).unwrap_or(lit).grow(source.radius + pixel)
}

impl Table {
    /// `pixel` is the size of one in the world.
    pub(crate) fn fill(&mut self, named: &Named, view: &View, pixel: f32) {
        let seen = view.visible_rect();
        let shining = || {
            named.sources.iter().filter_map(|source| Some((source, source.bounds_within(seen)?)))
        };
        let areas = shining()
            .filter(|(source, _)| source.has_shadows)
            .map(|(source, lit)| shading_area(source, lit, pixel));
        self.grid.edges.clear();
        if let Some(area) = Rect::from_points(areas.flat_map(|area| [area.min(), area.max()])) {
            named.edges_near(area, |edge| self.grid.edges.push(edge));
        }
        self.is_cut_short = self.grid.edges.len() > MAX_WORDS / 8;
        self.grid.edges.truncate(MAX_WORDS / 8);
        self.grid.index();
        self.words.clear();
        self.words.extend(
            self.grid.edges.as_flattened().iter().flat_map(|end| end.to_array().map(f32::to_bits)),
        );
        self.textures.clear();
        self.placed.clear();
        let (viewport, mut tile_words) = (view.viewport(), TILES.element_product() as usize + 1);
        for (source, lit) in shining() {
            let (place, on_screen) = (self.words.len(), lit.transformed(view.screen_from_world()));
            let [first, last] = [on_screen.min(), on_screen.max()].map(|corner| {
                ((corner - viewport.min()) / viewport.size() * TILES.as_vec2())
                    .as_ivec2()
                    .clamp(IVec2::ZERO, TILES - 1)
            });
            self.add_light(source, lit, pixel);
            tile_words += (last - first + 1).element_product() as usize;
            if self.words.len() + tile_words > MAX_WORDS {
                self.words.truncate(place);
                self.is_cut_short = true;
                break;
            }
            self.placed.push((place as u32, [first, last]));
        }
        self.lists.fill(TILES.element_product() as usize, |tiles| {
            for &(light, [first, last]) in &self.placed {
                for y in first.y..last.y + 1 {
                    (first.x..last.x + 1)
                        .for_each(|x| tiles.add((y * TILES.x + x) as usize, light));
                }
            }
        });
        self.first_tile = self.words.len() as u32;
        self.add_lists();
    }

    fn add_lists(&mut self) {
        let first = (self.words.len() + self.lists.starts.len()) as u32;
        self.words.extend(self.lists.starts.iter().map(|start| first + start));
        self.words.extend_from_slice(&self.lists.entries);
    }

    /// 0 for none.
    fn texture_number(&mut self, texture: Option<&Texture>) -> u32 {
        let Some(texture) = texture else { return 0 };
        let place =
            self.textures.iter().position(|known| known == texture).unwrap_or(self.textures.len());
        if place == MAX_TEXTURES {
            self.is_cut_short = true;
            return 0;
        }
        self.textures.extend((place == self.textures.len()).then(|| texture.clone()));
        place as u32 + 1
    }

    fn add_light(&mut self, source: &Source, lit: Rect, pixel: f32) {
        // A directional light's sectors are strips along its rays.
        let across = source.direction.perp();
        let strips = (
            lit.center().dot(across) - lit.size().dot(across.abs()) / 2.0,
            lit.size().dot(across.abs()),
        );
        let spread = source.radius + pixel;
        self.casters.clear();
        let (area, casters) = (shading_area(source, lit, pixel), &mut self.casters);
        // Only the far side of a wall casts its shadow, which leaves the wall itself lit.
        let is_far_side = |[a, b]: Edge, lamp: Vec2| {
            let inward = (b - a).perp_dot(lamp - a);
            inward * inward.abs() > -spread * spread * a.distance_squared(b)
        };
        match source.position {
            _ if !source.has_shadows => {}
            Some(lamp) => self.grid.near_if(
                area,
                |edge| is_far_side(edge, lamp),
                |index, edge| {
                    casters.extend(
                        angles_shaded(edge, lamp, source.reach, spread)
                            .map(|(first, last)| (4 * index, first, last)),
                    );
                },
            ),
            None => self.grid.near_if(
                area,
                |edge| is_far_side(edge, source.seen_from(edge[0])),
                |index, edge| {
                    let [a, b] = edge.map(|end| end.dot(across));
                    let [first, last] = [a.min(b) - spread, a.max(b) + spread]
                        .map(|at| ((at - strips.0) / strips.1).clamp(0.0, 0.9999));
                    casters.push((4 * index, first, last));
                },
            ),
        }
        let sectors = match self.casters.len() {
            0 => 0,
            count => (count / 2).next_power_of_two().clamp(8, 512),
        };
        let (position, [outer, inner], power) =
            (source.position.unwrap_or(strips.into()), source.cosines(), source.power());
        let reach = if source.position.is_some() { source.reach } else { -source.reach };
        let Vec2 { x: east, y: south } = source.direction;
        let floats = [
            position.x,
            position.y,
            reach,
            east,
            south,
            outer,
            inner,
            source.falloff,
            source.height(),
            source.radius,
            power.x,
            power.y,
            power.z,
        ];
        let small = u32::from(source.mask)
            | self.texture_number(source.texture.as_ref()) << 8
            | (sectors as u32) << 16;
        self.words.extend(floats.map(f32::to_bits).into_iter().chain([small]));
        if sectors > 0 {
            self.lists.fill(sectors, |lists| {
                for &(edge, first, last) in &self.casters {
                    // One turn is added, so that cutting off the fraction rounds down.
                    let [first, last] =
                        [first, last].map(|at| ((at + 1.0) * sectors as f32) as i32);
                    (first..(last + 1).min(first + sectors as i32))
                        .for_each(|sector| lists.add(sector as usize & (sectors - 1), edge));
                }
            });
            self.add_lists();
        }
    }
}

/// From where to where, in turns of [`diamond_angle`], an edge can hide part of a lamp that is `spread` wide
/// to each side.
#[inline]
fn angles_shaded([a, b]: Edge, lamp: Vec2, reach: f32, spread: f32) -> Option<(f32, f32)> {
    let (a, b, side) = (a - lamp, b - lamp, b - a);
    let (inward, length_squared) = (a.perp_dot(b), side.length_squared());
    let distance = (a + side * (-a.dot(side) / length_squared).clamp(0.0, 1.0)).length();
    if distance <= spread {
        return Some((0.0, 1.0));
    }
    let (from, to) = if inward < 0.0 {
        (diamond_angle(b), diamond_angle(a))
    } else {
        (diamond_angle(a), diamond_angle(b))
    };
    // At least the arcsine.
    let margin = FRAC_PI_2 * spread / distance + 1e-4;
    let to = if to < from - 1.0 { to + 4.0 } else { to };
    (distance < reach + spread).then_some(((from - margin) / 4.0, (to + margin) / 4.0))
}
