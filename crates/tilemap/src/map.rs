use koma_assets::{AssetError, Handle, Image, Misspellings};
use koma_gfx::Texture;
use koma_math::{Color, IVec2, Rect, UVec2, Vec2, uvec2};

use crate::{Grid, MapLayer, MapObject, Properties, Tile, TileKind};

/// Why a layer could not be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum MapError {
    /// No layer has this name.
    #[error("the map has no layer \"{name}\"; it has {known:?}")]
    #[non_exhaustive]
    UnknownLayer {
        /// The name.
        name: String,
        /// The names that it has.
        known: Vec<String>,
    },
    /// Never returned, since paths cross every layout.
    #[error("the layer \"{0}\" is staggered or hexagonal, and paths need rows and columns")]
    NotSquare(String),
    /// The layer is too large to collide with.
    #[error(transparent)]
    Tiles(#[from] koma_collision::TileError),
}

/// Layers of tiles, objects and images. Load one as `Handle<TileMap>` from a map or a world of Tiled's
/// or a project of LDtk's, or make one in code. A clone shares its tiles until they are changed.
///
/// A layer is named by its own name, or with its groups' as `"Level 1/Walls"`.
///
/// ```
/// # use koma_tilemap::{Grid, TileKind, TileMap};
/// # let (mut gfx, grass) = (koma_gfx::Gfx::new(8, 8)?, koma_gfx::Texture::white());
/// let mut map = TileMap::new();
/// let grass = map.add_kind(TileKind::new(&grass, 16.0));
/// map.add_layer("ground", Grid::orthogonal(16.0)).set_tile((3, 2), grass);
/// map.draw(&mut gfx);
/// assert_eq!(map.cell_at("ground", (50.0, 40.0)), Some((3, 2).into()));
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TileMap {
    /// The colour to clear to behind it, if the editor has one.
    pub background: Option<Color>,
    /// Where the middle of the view is when parallax moves nothing.
    pub parallax_origin: Vec2,
    /// Its own values.
    pub properties: Properties,
    pub(crate) layers: Vec<MapLayer>,
    pub(crate) kinds: Vec<TileKind>,
    /// The images that may be reloaded under it.
    pub(crate) images: Vec<Handle<Image>>,
    /// What the editor counts as the map, if it has edges.
    pub(crate) area: Option<Rect>,
    pub(crate) misspellings: Misspellings,
}

impl TileMap {
    /// A map with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a kind of tile, and returns what to put in cells to show it.
    pub fn add_kind(&mut self, kind: TileKind) -> Tile {
        let image = kind.texture.image().filter(|image| image.path().is_some());
        self.images.extend(
            image.filter(|image| self.images.iter().all(|known| known.id() != image.id())).cloned(),
        );
        self.kinds.push(kind);
        Tile::new(self.kinds.len() - 1)
    }

    /// Cuts a texture into tiles, row by row, with a margin around them all and spacing between
    /// them. It waits for the texture to load.
    ///
    /// # Errors
    /// If that fails.
    pub fn add_tileset(
        &mut self,
        name: &str,
        texture: &Texture,
        tile_size: impl Into<UVec2>,
        margin: u32,
        spacing: u32,
    ) -> Result<Vec<Tile>, AssetError> {
        let (size, room) = (tile_size.into().max(UVec2::ONE), texture.wait()?.size().as_uvec2());
        let pitch = size.saturating_add(UVec2::splat(spacing));
        let counts =
            room.saturating_sub(UVec2::splat(margin)).saturating_add(UVec2::splat(spacing)) / pitch;
        let tile = |id: u32| {
            let corner = uvec2(id % counts.x, id / counts.x) * pitch + margin;
            let kind =
                TileKind::new(&texture.region((corner.as_vec2(), size.as_vec2())), size.as_vec2());
            self.add_kind(TileKind { tileset: name.to_owned(), id, ..kind })
        };
        Ok((0..counts.element_product()).map(tile).collect())
    }

    /// What a tile is.
    pub fn kind(&self, tile: Tile) -> Option<&TileKind> {
        self.kinds.get(tile.index())
    }

    /// The first tile whose kind passes a test, such as by its class.
    pub fn find_tile(&self, test: impl Fn(&TileKind) -> bool) -> Option<Tile> {
        self.kinds.iter().position(test).map(Tile::new)
    }

    /// Adds an empty layer in front of the others.
    pub fn add_layer(&mut self, name: &str, grid: Grid) -> &mut MapLayer {
        self.layers.push_mut(MapLayer::new(name, grid, None))
    }

    /// Every layer from the back, with each group before what it holds.
    pub fn layers(&self) -> &[MapLayer] {
        &self.layers
    }

    /// Every layer, to change.
    pub fn layers_mut(&mut self) -> impl Iterator<Item = &mut MapLayer> {
        self.layers.iter_mut()
    }

    /// The first layer with this name. An unknown name is logged once, here and wherever else it does
    /// nothing; to look for a layer that need not be there, go through [`layers`](Self::layers).
    pub fn layer(&self, name: &str) -> Option<&MapLayer> {
        self.index_of(name).map(|index| &self.layers[index])
    }

    /// The first layer with this name, to change.
    pub fn layer_mut(&mut self, name: &str) -> Option<&mut MapLayer> {
        self.index_of(name).map(|index| &mut self.layers[index])
    }

    fn index_of(&self, name: &str) -> Option<usize> {
        let index = self.layers.iter().position(|layer| self.is_called(layer, name));
        if index.is_none() {
            let known = self.layers.iter().map(|layer| &*layer.name);
            self.misspellings.report("koma::tilemap", "the map has no layer", name, known);
        }
        index
    }

    /// The objects of every layer, moved by their layers' offsets.
    pub fn objects(&self) -> impl Iterator<Item = MapObject> {
        self.layers.iter().flat_map(|layer| {
            layer.objects.iter().map(|object| MapObject {
                position: object.position + self.offset(layer),
                ..object.clone()
            })
        })
    }

    /// The cell of a layer that a point of the world is in. Parallax is left out.
    pub fn cell_at(&self, layer: &str, point: impl Into<Vec2>) -> Option<IVec2> {
        self.layer(layer).map(|layer| layer.grid.cell_at(point.into() - self.offset(layer)))
    }

    /// The box in the world around a cell of a layer.
    pub fn cell_rect(&self, layer: &str, cell: impl Into<IVec2>) -> Option<Rect> {
        self.layer(layer).map(|layer| layer.grid.cell_rect(cell).translate(self.offset(layer)))
    }

    /// The area that the editor shows as the map. For one made in code it is around every filled
    /// cell, and takes a look at each.
    pub fn bounds(&self) -> Rect {
        let filled = self.layers.iter().filter_map(|layer| {
            Some(layer.grid.bounds(layer.cells.extent()?).translate(self.offset(layer)))
        });
        self.area.or_else(|| Rect::from_points(filled.flat_map(Rect::corners))).unwrap_or_default()
    }

    /// A layer, then each group around it.
    pub(crate) fn lineage<'a>(&'a self, layer: &'a MapLayer) -> impl Iterator<Item = &'a MapLayer> {
        // Layers can be swapped through `layers_mut`, so the chain is not trusted to end.
        std::iter::successors(Some(layer), |layer| self.layers.get(layer.parent?))
            .take(self.layers.len())
    }

    pub(crate) fn offset(&self, layer: &MapLayer) -> Vec2 {
        self.lineage(layer).map(|layer| layer.offset).sum()
    }

    pub(crate) fn is_called(&self, layer: &MapLayer, name: &str) -> bool {
        let mut names = self.lineage(layer).map(|layer| &layer.name);
        layer.name == name
            || name.rsplit('/').all(|part| names.next().is_some_and(|own| own == part))
    }

    pub(crate) fn named(&self, name: &str) -> Result<&MapLayer, MapError> {
        self.layers.iter().find(|layer| self.is_called(layer, name)).ok_or_else(|| {
            MapError::UnknownLayer {
                name: name.to_owned(),
                known: self.layers.iter().take(40).map(|layer| layer.name.clone()).collect(),
            }
        })
    }
}
