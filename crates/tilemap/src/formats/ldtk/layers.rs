//! One of LDtk's layers as several of Koma's, since a cell there can hold any number of tiles.

use std::collections::HashMap;

use koma_assets::{DecodeError, Image};
use koma_gfx::Texture;
use koma_math::glam::BVec2;
use koma_math::{Color, IVec2, UVec2, Vec2, ivec2, vec2};

use super::schema::{Layer, LayerDefinition, Placed};
use super::{Reader, Source};
use crate::{Grid, MapLayer, Tile, TileKind};

/// A tile that covers more cells each way is ordered by only so many.
const MAX_COVER: i32 = 8;

/// The layers of one name, and what keeps their tiles in the file's order.
struct Stack {
    layers: Vec<MapLayer>,
    /// The layers for each opacity, of tiles that fill their cells and of those that do not.
    alike: HashMap<(u32, bool), Vec<usize>>,
    /// The layer and the cell of the top tile over each cell.
    tops: HashMap<IVec2, (usize, IVec2)>,
    /// The first that may hold pictures.
    lowest: usize,
}

impl Reader<'_> {
    pub(super) fn add_layer(&mut self, source: &Layer, parent: usize) -> Result<(), DecodeError> {
        let (plain, name) = (LayerDefinition::default(), &source.name);
        let definition = self.layers.get(&source.layer_def_uid).copied().unwrap_or_else(|| {
            self.builder.file.warn(name, format_args!("the layer \"{name}\" has no definition"));
            &plain
        });
        let parallax = 1.0 - vec2(definition.parallax_factor_x, definition.parallax_factor_y);
        if definition.parallax_scaling && parallax != Vec2::ONE {
            self.builder
                .file
                .warn(name, format_args!("the layer \"{name}\" is not scaled by its parallax"));
        }
        let blank = MapLayer {
            visible: source.visible.unwrap_or(true),
            alpha: source.opacity.unwrap_or(1.0),
            offset: vec2(source.offset_x, source.offset_y),
            parallax,
            extent: Some([
                IVec2::ZERO,
                ivec2(source.columns.into(), source.rows.into()).max(IVec2::ONE) - 1,
            ]),
            ..MapLayer::new(name, Grid::orthogonal(f32::from(source.cell_size.get())), Some(parent))
        };
        // The first layer of this name has the values, so that collision and paths use them.
        let has_values = !(source.int_grid_csv.is_empty() && source.int_grid.is_empty());
        let mut first = MapLayer {
            visible: blank.visible && !(has_values && source.tileset.is_some()),
            ..blank.clone()
        };
        let old = source
            .int_grid
            .iter()
            .filter(|_| source.int_grid_csv.is_empty())
            .map(|old| (old.v.saturating_add(1), old.coord_id));
        for (value, index) in
            source.int_grid_csv.iter().copied().zip(0..).chain(old).filter(|(value, _)| *value != 0)
        {
            if let Some(tile) = self.value_tile(source, value)? {
                let columns = i32::from(source.columns.max(1));
                self.builder.set_tile(&mut first, ivec2(index % columns, index / columns), tile)?;
            }
        }
        first.objects = source
            .entity_instances
            .iter()
            .map(|entity| self.entity(entity))
            .collect::<Result<_, _>>()?;

        let alike = HashMap::from([((blank.alpha.to_bits(), true), vec![0])]);
        let mut stack =
            Stack { layers: vec![first], alike, tops: HashMap::new(), lowest: has_values.into() };
        let pivot = vec2(definition.tile_pivot_x, definition.tile_pivot_y);
        let by_rule = source.auto_layer_tiles.iter().map(|placed| (placed, Vec2::ZERO));
        for (placed, pivot) in by_rule.chain(source.grid_tiles.iter().map(|placed| (placed, pivot)))
        {
            self.add_tile(&mut stack, (source, &blank), placed, pivot)?;
        }
        stack.layers.into_iter().try_for_each(|layer| self.builder.add_layer(layer))
    }

    fn add_tile(
        &mut self,
        stack: &mut Stack,
        (source, blank): (&Layer, &MapLayer),
        placed: &Placed,
        pivot: Vec2,
    ) -> Result<(), DecodeError> {
        let (tileset, side) = (source.tileset.unwrap_or(-1), i32::from(source.cell_size.get()));
        let size =
            self.tilesets.get(&tileset).map_or(0, |tileset| tileset.tile_grid_size.min(1 << 16));
        let (cell, flips) = (
            placed.px.div_euclid(IVec2::splat(side)),
            BVec2::new(placed.f & 1 != 0, placed.f & 2 != 0),
        );
        // A tile of another size than its cell shares the pivot with it, and is flipped about the cell's middle.
        let spare = (side - size as i32) as f32;
        let shift = placed.px.rem_euclid(IVec2::splat(side)).as_vec2()
            + Vec2::select(flips, 1.0 - pivot, pivot) * spare;
        let offset = (shift - Vec2::Y * spare + 0.0).to_array().map(f32::to_bits);
        let Some(tile) = self.tile(
            Source { tileset, corner: placed.src, size: UVec2::splat(size), offset },
            placed.t,
        )?
        else {
            return Ok(());
        };

        let [from, to] = [shift, shift + size as f32 - 0.5].map(|corner| {
            (corner / side as f32)
                .floor()
                .as_ivec2()
                .clamp(IVec2::splat(-MAX_COVER), IVec2::splat(MAX_COVER))
        });
        let covered = || {
            (from.y..=to.y)
                .flat_map(|y| (from.x..=to.x).map(move |x| cell.saturating_add(ivec2(x, y))))
        };
        // Within a layer, tiles are drawn row by row.
        let above = |&(layer, owner): &(usize, IVec2)| {
            layer + usize::from((owner.y, owner.x) >= (cell.y, cell.x))
        };
        let lowest = covered()
            .chain([cell])
            .filter_map(|cell| stack.tops.get(&cell))
            .map(above)
            .fold(stack.lowest, usize::max);
        let alpha = blank.alpha * placed.a.unwrap_or(1.0);
        let fits = placed.px == cell.saturating_mul(IVec2::splat(side));
        let indices = stack.alike.entry((alpha.to_bits(), fits)).or_default();
        let is_free = |&index: &usize| stack.layers[index].tile(cell).is_none();
        let index = match indices[indices.partition_point(|&index| index < lowest)..]
            .iter()
            .copied()
            .find(is_free)
        {
            Some(index) => index,
            None => {
                self.builder
                    .file
                    .reserve_working((2 * size_of::<MapLayer>() + blank.name.len()) as u64)?;
                stack.layers.push(MapLayer { alpha, ..blank.clone() });
                *indices.push_mut(stack.layers.len() - 1)
            }
        };
        let before = stack.tops.len();
        stack.tops.extend(covered().map(|other| (other, (index, cell))));
        self.builder
            .file
            .reserve_working((stack.tops.len() - before).saturating_sub(1) as u64 * 64)?;
        self.builder.set_tile(&mut stack.layers[index], cell, tile.flipped(flips.x, flips.y, false))
    }

    fn value_tile(&mut self, layer: &Layer, value: u32) -> Result<Option<Tile>, DecodeError> {
        let key = Source {
            tileset: layer.layer_def_uid,
            corner: UVec2::splat(value),
            size: UVec2::ZERO,
            offset: [u32::MAX; 2],
        };
        if let Some(&known) = self.tiles.get(&key) {
            return Ok(known);
        }
        let Some(&known) = self.values.get(&(layer.layer_def_uid, value)) else {
            self.builder.file.warn(
                &layer.name,
                format_args!(
                    "the layer \"{}\" has the unknown value {value}, which is left out",
                    layer.name
                ),
            );
            return Ok(*self.tiles.entry(key).or_default());
        };
        let color = Texture::new(Image::new(1, 1, known.color.parse().unwrap_or(Color::BLACK))?);
        let tile = self.builder.add_kind(TileKind {
            tileset: layer.name.clone(),
            id: value,
            class: known.identifier.clone().unwrap_or_default(),
            ..TileKind::new(&color, f32::from(layer.cell_size.get()))
        })?;
        Ok(*self.tiles.entry(key).or_insert(Some(tile)))
    }
}
