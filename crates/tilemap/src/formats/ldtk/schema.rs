//! The parts of LDtk's JSON that are read.

use koma_math::{IVec2, UVec2, Vec2};
use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Project {
    pub(super) defs: Definitions,
    pub(super) bg_color: Option<String>,
    #[serde(default)]
    pub(super) worlds: Vec<World>,
    /// These two are a world's. Flattening one here would hold a second copy of every level.
    pub(super) world_layout: Option<String>,
    pub(super) levels: Vec<Level>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct World {
    pub(super) world_layout: Option<String>,
    pub(super) levels: Vec<Level>,
}

#[derive(Deserialize)]
pub(super) struct Definitions {
    pub(super) tilesets: Vec<Tileset>,
    pub(super) layers: Vec<LayerDefinition>,
    #[serde(default)]
    pub(super) entities: Vec<EntityDefinition>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct EntityDefinition {
    pub(super) uid: i64,
    pub(super) width: f32,
    pub(super) height: f32,
    pub(super) tile_render_mode: String,
    pub(super) tile_opacity: Option<f32>,
    /// Top, right, bottom and left.
    pub(super) nine_slice_borders: Vec<f32>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Tileset {
    pub(super) uid: i64,
    pub(super) identifier: String,
    pub(super) rel_path: Option<String>,
    pub(super) tile_grid_size: u32,
    pub(super) enum_tags: Vec<Value>,
    pub(super) custom_data: Vec<Value>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct LayerDefinition {
    pub(super) uid: i64,
    pub(super) parallax_factor_x: f32,
    pub(super) parallax_factor_y: f32,
    pub(super) parallax_scaling: bool,
    pub(super) tile_pivot_x: f32,
    pub(super) tile_pivot_y: f32,
    pub(super) int_grid_values: Vec<IntValue>,
}

#[derive(Deserialize)]
pub(super) struct IntValue {
    /// Old files go by its place in the list.
    pub(super) value: Option<u32>,
    pub(super) identifier: Option<String>,
    pub(super) color: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Level {
    pub(super) identifier: String,
    #[serde(default)]
    pub(super) world_x: f32,
    #[serde(default)]
    pub(super) world_y: f32,
    #[serde(default)]
    pub(super) world_depth: i32,
    #[serde(rename = "__bgColor")]
    pub(super) background: Option<String>,
    pub(super) bg_pos: Option<String>,
    pub(super) bg_pivot_x: Option<f32>,
    pub(super) bg_pivot_y: Option<f32>,
    pub(super) px_wid: f32,
    pub(super) px_hei: f32,
    pub(super) external_rel_path: Option<String>,
    pub(super) bg_rel_path: Option<String>,
    #[serde(rename = "__bgPos")]
    pub(super) backdrop: Option<Backdrop>,
    #[serde(default)]
    pub(super) field_instances: Vec<Field>,
    pub(super) layer_instances: Option<Vec<Layer>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Backdrop {
    pub(super) top_left_px: Vec2,
    pub(super) scale: Vec2,
    pub(super) crop_rect: [f32; 4],
}

#[derive(Deserialize)]
pub(super) struct Field {
    #[serde(rename = "__identifier")]
    pub(super) name: String,
    #[serde(rename = "__type")]
    pub(super) kind: String,
    #[serde(rename = "__value")]
    pub(super) value: Value,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Layer {
    #[serde(rename = "__identifier")]
    pub(super) name: String,
    #[serde(rename = "__cWid")]
    pub(super) columns: u16,
    #[serde(rename = "__cHei")]
    pub(super) rows: u16,
    #[serde(rename = "__gridSize")]
    pub(super) cell_size: std::num::NonZeroU16,
    #[serde(rename = "__opacity")]
    pub(super) opacity: Option<f32>,
    #[serde(rename = "__pxTotalOffsetX", default)]
    pub(super) offset_x: f32,
    #[serde(rename = "__pxTotalOffsetY", default)]
    pub(super) offset_y: f32,
    #[serde(rename = "__tilesetDefUid")]
    pub(super) tileset: Option<i64>,
    pub(super) layer_def_uid: i64,
    pub(super) visible: Option<bool>,
    #[serde(default)]
    pub(super) int_grid: Vec<OldValue>,
    #[serde(default)]
    pub(super) int_grid_csv: Vec<u32>,
    #[serde(default)]
    pub(super) auto_layer_tiles: Vec<Placed>,
    #[serde(default)]
    pub(super) grid_tiles: Vec<Placed>,
    #[serde(default)]
    pub(super) entity_instances: Vec<Entity>,
}

#[derive(Deserialize)]
pub(super) struct Placed {
    pub(super) px: IVec2,
    pub(super) src: UVec2,
    /// Bits for flips in x and y.
    #[serde(default)]
    pub(super) f: u8,
    /// The tile's id.
    #[serde(default)]
    pub(super) t: u32,
    /// Its opacity.
    pub(super) a: Option<f32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Entity {
    #[serde(rename = "__identifier")]
    pub(super) class: String,
    #[serde(rename = "__pivot", default)]
    pub(super) pivot: Vec2,
    #[serde(rename = "__tile")]
    pub(super) tile: Option<EntityTile>,
    #[serde(default)]
    pub(super) iid: String,
    #[serde(default)]
    pub(super) def_uid: i64,
    pub(super) px: Vec2,
    pub(super) width: Option<f32>,
    pub(super) height: Option<f32>,
    #[serde(default)]
    pub(super) field_instances: Vec<Field>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct EntityTile {
    /// Old files have this in place of the four below.
    pub(super) src_rect: Option<[u32; 4]>,
    pub(super) tileset_uid: i64,
    pub(super) x: u32,
    pub(super) y: u32,
    pub(super) w: u32,
    pub(super) h: u32,
}

/// A cell of an IntGrid before 0.8, whose values count from 0.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct OldValue {
    pub(super) coord_id: i32,
    pub(super) v: u32,
}
