//! Draws the part of a map that is in view.
//!
//! Chunks are kept on the GPU. That reorders tiles, so a layer where that could show is drawn tile by tile
//! instead, in the editor's order.

use std::f32::consts::FRAC_PI_2;
use std::sync::{Mutex, PoisonError};

use koma_gfx::{Batch, Gfx, Tint};
use koma_math::{Color, IVec2, Rect, Transform, Vec2, vec2};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::cells::Chunk;
use crate::grid::Layout;
use crate::object::TextStyle;
use crate::picture::Fill;
use crate::{Grid, MapLayer, MapObject, Tile, TileMap};

/// How many chunks of a layer stay on the GPU while out of view: 12 MB at most.
const SPARE_CHUNKS: usize = 256;

#[derive(Debug)]
struct Retained {
    /// `None` if its textures failed, in which case every tile is loose.
    batch: Option<Batch>,
    /// Tiles that are drawn afresh each time.
    loose: Vec<(IVec2, Tile)>,
    last_drawn: u64,
}

#[derive(Debug, Default)]
struct State {
    chunks: FxHashMap<IVec2, Retained>,
    draws: u64,
    /// The sum of the versions of the map's images.
    stamp: u64,
    /// How far any tile reaches outside its cell.
    overhang: f32,
    has_animations: bool,
    /// Tiles that those two have yet to count.
    unmeasured: FxHashSet<Tile>,
    /// Kept between draws only for their room.
    seen_chunks: Vec<IVec2>,
    seen_tiles: Vec<(Rect, Tile)>,
}

#[derive(Debug, Default)]
pub(crate) struct Cache(Mutex<State>);

impl Cache {
    pub(crate) fn note_change(&mut self, chunk: IVec2, tile: Option<Tile>) {
        let state = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        state.chunks.remove(&chunk);
        state.unmeasured.extend(tile);
    }
}

impl Clone for Cache {
    fn clone(&self) -> Self {
        let state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        Self(Mutex::new(State {
            overhang: state.overhang,
            has_animations: state.has_animations,
            unmeasured: state.unmeasured.clone(),
            ..State::default()
        }))
    }
}

impl TileMap {
    /// Draws what the camera sees of every visible layer. Its cost follows the view, not the map.
    pub fn draw(&self, gfx: &mut Gfx) {
        self.layers.iter().for_each(|layer| self.draw_one(gfx, layer, &layer.objects));
    }

    /// Draws the layers with this name, and all within a group of this name, so that sprites can go
    /// between layers. Returns whether there are any; an unknown name is logged once.
    pub fn draw_layer(&self, gfx: &mut Gfx, name: &str) -> bool {
        let chosen = self
            .layers
            .iter()
            .filter(|layer| self.lineage(layer).any(|layer| self.is_called(layer, name)));
        chosen.inspect(|layer| self.draw_one(gfx, layer, &layer.objects)).count() > 0
            || self.layer(name).is_some()
    }

    /// As [`draw`](Self::draw), less the objects, for a game that draws those among its own things.
    pub fn draw_tiles(&self, gfx: &mut Gfx) {
        self.layers.iter().for_each(|layer| self.draw_one(gfx, layer, &[]));
    }

    /// Draws an object's tile or text, flipped, turned and animated as the editor has it. The object is one
    /// of [`objects`](Self::objects), and may have been moved since. Its layer's tint and parallax do not apply.
    pub fn draw_object(&self, gfx: &mut Gfx, object: &MapObject) {
        if object.visible {
            self.draw_if_seen(
                gfx,
                object,
                gfx.view().visible_rect(),
                gfx.time_exact().as_secs_f64(),
            );
        }
    }

    fn draw_one(&self, gfx: &mut Gfx, layer: &MapLayer, objects: &[MapObject]) {
        if !self.lineage(layer).all(|layer| layer.visible) {
            return;
        }
        let tint = self.lineage(layer).fold(Color::WHITE, |tint, layer| {
            tint * layer.tint * Color::WHITE.with_alpha(layer.alpha)
        });
        let parallax: Vec2 = self.lineage(layer).map(|layer| layer.parallax).product();
        let seen = gfx.view().visible_rect();
        let origin = self.parallax_origin
            + self.lineage(layer).map(|layer| layer.parallax_origin).sum::<Vec2>();
        let offset = self.offset(layer) + (seen.center() - origin) * (1.0 - parallax);
        let (seen, time) = (seen.translate(-offset), gfx.time_exact().as_secs_f64());
        gfx.with((Transform::at(offset), Tint(tint), layer.blend), |gfx| {
            layer.image.iter().for_each(|image| image.draw(gfx, seen));
            self.draw_cells(gfx, layer, seen, time);
            objects
                .iter()
                .filter(|object| object.visible)
                .for_each(|object| self.draw_if_seen(gfx, object, seen, time));
        });
    }

    fn draw_cells(&self, gfx: &mut Gfx, layer: &MapLayer, seen: Rect, time: f64) {
        let (grid, state) =
            (&layer.grid, &mut *layer.cache.0.lock().unwrap_or_else(PoisonError::into_inner));
        for tile in std::mem::take(&mut state.unmeasured) {
            state.overhang = state.overhang.max(self.overhang(grid, tile));
            state.has_animations |= self.kind(tile).is_some_and(|kind| !kind.frames.is_empty());
        }
        let [first, last] = grid.cells_near(seen.grow(state.overhang));
        layer.cells.find_chunks([first, last], &mut state.seen_chunks);
        let chunks =
            state.seen_chunks.iter().filter_map(|&place| Some((place, layer.cells.chunk(place)?)));
        // The boxes of diamonds and hexagons overlap. Chunks keep the order of isometric ones, unless some are animated.
        let is_in_order = match grid.layout {
            Layout::Orthogonal => true,
            Layout::Isometric(_) => !state.has_animations,
            Layout::Staggered(..) => false,
        };
        if state.overhang > 0.0 || !is_in_order {
            let all = chunks
                .flat_map(|(place, chunk)| chunk.tiles(place))
                .map(|(cell, tile)| (grid.cell_rect(cell), tile));
            let tiles = &mut state.seen_tiles;
            tiles.extend(all.filter(|(cell, _)| cell.overlaps(seen.grow(state.overhang))));
            let order = |cell: &Rect| {
                cell.min()
                    * Vec2::from(layer.backward.map(|backward| if backward { -1.0 } else { 1.0 }))
                    + 0.0
            };
            tiles.sort_unstable_by(|a, b| {
                order(&a.0)
                    .y
                    .total_cmp(&order(&b.0).y)
                    .then(order(&a.0).x.total_cmp(&order(&b.0).x))
            });
            return tiles
                .drain(..)
                .for_each(|(cell, tile)| self.draw_tile(gfx, grid, cell, tile, time));
        }

        let stamp = self.images.iter().map(|image| image.version()).sum();
        let is_foreign = state
            .chunks
            .values()
            .find_map(|retained| retained.batch.as_ref())
            .is_some_and(|batch| !batch.belongs_to(gfx));
        if std::mem::replace(&mut state.stamp, stamp) != stamp || is_foreign {
            state.chunks.clear();
        }
        state.draws += 1;
        for (place, chunk) in chunks {
            let retained =
                state.chunks.entry(place).or_insert_with(|| self.retain(gfx, grid, place, chunk));
            retained.last_drawn = state.draws;
            retained.batch.iter().for_each(|batch| drop(gfx.batch(batch)));
            retained.loose.iter().for_each(|&(cell, tile)| {
                self.draw_tile(gfx, grid, grid.cell_rect(cell), tile, time)
            });
        }
        if state.chunks.len() > state.seen_chunks.len() + SPARE_CHUNKS {
            let mut ages: Vec<_> =
                state.chunks.values().map(|retained| retained.last_drawn).collect();
            let (_, &mut oldest_kept, _) = ages.select_nth_unstable(SPARE_CHUNKS / 2);
            state.chunks.retain(|_, retained| {
                retained.last_drawn > oldest_kept || retained.last_drawn == state.draws
            });
        }
    }

    fn retain(&self, gfx: &mut Gfx, grid: &Grid, place: IVec2, chunk: &Chunk) -> Retained {
        let is_animated = |(_, tile): &(IVec2, Tile)| {
            self.kind(*tile).is_some_and(|kind| !kind.frames.is_empty())
        };
        let (mut loose, still): (Vec<_>, Vec<_>) = chunk.tiles(place).partition(is_animated);
        let batch = gfx
            .record(|gfx| {
                still.iter().for_each(|&(cell, tile)| {
                    self.draw_tile(gfx, grid, grid.cell_rect(cell), tile, 0.0)
                })
            })
            .ok();
        loose.extend(still.into_iter().filter(|_| batch.is_none()));
        Retained { batch, loose, last_drawn: 0 }
    }

    /// Where a tile's picture goes, given its cell's box.
    pub(crate) fn footprint(&self, grid: &Grid, cell: Rect, tile: Tile) -> Option<Rect> {
        let kind = self.kind(tile)?;
        let size = if tile.flips()[2] && !is_hexagonal(grid) {
            vec2(kind.size.y, kind.size.x)
        } else {
            kind.size
        };
        Some((vec2(cell.x, cell.bottom() - size.y) + kind.offset, size).into())
    }

    fn overhang(&self, grid: &Grid, tile: Tile) -> f32 {
        let cell = Rect::from((Vec2::ZERO, grid.cell_size()));
        let frames = self
            .kind(tile)
            .into_iter()
            .flat_map(|kind| &kind.frames)
            .map(|frame| frame.0.posed_like(tile));
        let places = frames.chain([tile]).filter_map(|tile| self.footprint(grid, cell, tile));
        places
            .map(|place| (-place.min()).max(place.max() - cell.max()).max_element())
            .fold(0.0, f32::max)
    }

    /// The frame that an animated tile is on, with the tile's flips.
    fn current(&self, tile: Tile, time: f64) -> Tile {
        self.kind(tile)
            .and_then(|kind| kind.frame_at(time))
            .map_or(tile, |frame| frame.posed_like(tile))
    }

    fn draw_tile(&self, gfx: &mut Gfx, grid: &Grid, cell: Rect, tile: Tile, time: f64) {
        let tile = self.current(tile, time);
        if let Some(place) = self.footprint(grid, cell, tile) {
            self.draw_picture(gfx, tile, place, is_hexagonal(grid));
        }
    }

    fn draw_picture(&self, gfx: &mut Gfx, tile: Tile, place: Rect, is_hexagonal: bool) {
        let (Some(kind), [flip_x, flip_y, transpose]) = (self.kind(tile), tile.flips()) else {
            return;
        };
        let sprite = gfx.sprite(&kind.texture, place.center());
        if transpose && !is_hexagonal {
            sprite
                .size((place.height, place.width))
                .rotation(FRAC_PI_2)
                .flip_x(flip_y)
                .flip_y(!flip_x);
        } else {
            sprite
                .size(place.size())
                .rotation(if is_hexagonal { tile.turn_on_hexagons() } else { 0.0 })
                .flip_x(flip_x)
                .flip_y(flip_y);
        }
    }

    fn draw_if_seen(&self, gfx: &mut Gfx, object: &MapObject, seen: Rect, time: f64) {
        let transform = Transform::at(object.position).rotation(object.rotation);
        if (object.tile.is_some() || object.text.is_some())
            && object.area.transformed(transform).overlaps(seen)
        {
            gfx.with((transform, Tint(Color::WHITE.with_alpha(object.alpha))), |gfx| {
                if let Some((tile, kind)) =
                    object.tile.and_then(|tile| Some((tile, self.kind(tile)?)))
                {
                    match object.fill {
                        Fill::Stretch => {
                            self.draw_picture(gfx, self.current(tile, time), object.area, false)
                        }
                        Fill::Part(part) => {
                            _ = gfx.sprite_rect(&kind.texture, object.area).source(part)
                        }
                        Fill::Slices(middle) => {
                            _ = gfx.nine_slice(&kind.texture, object.area, middle)
                        }
                    }
                }
                if let Some(text) = &object.text {
                    let TextStyle { size, color, align, valign, wraps } = object.text_style;
                    let width = if wraps { object.area.width } else { f32::INFINITY };
                    gfx.text_rect(text, object.area)
                        .wrap(width)
                        .size(size)
                        .color(color)
                        .align(align)
                        .valign(valign);
                }
            });
        }
    }
}

pub(crate) fn is_hexagonal(grid: &Grid) -> bool {
    matches!(grid.layout, Layout::Staggered(_, side) if side > 0.0)
}
