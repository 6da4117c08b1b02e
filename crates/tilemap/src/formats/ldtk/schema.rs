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
    pub(super) int_grid_values: Vec<IntValue>,
}

#[derive(Deserialize)]
pub(super) struct IntValue {
    pub(super) value: u32,
    pub(super) identifier: Option<String>,
    pub(super) color: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Level {
    pub(super) identifier: String,
    pub(super) world_x: f32,
    pub(super) world_y: f32,
    pub(super) px_wid: f32,
    pub(super) px_hei: f32,
    pub(super) external_rel_path: Option<String>,
    pub(super) bg_rel_path: Option<String>,
    #[serde(rename = "__bgPos")]
    pub(super) backdrop: Option<Backdrop>,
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
    pub(super) opacity: f32,
    #[serde(rename = "__pxTotalOffsetX")]
    pub(super) offset_x: f32,
    #[serde(rename = "__pxTotalOffsetY")]
    pub(super) offset_y: f32,
    #[serde(rename = "__tilesetDefUid")]
    pub(super) tileset: Option<i64>,
    pub(super) layer_def_uid: i64,
    pub(super) visible: bool,
    pub(super) int_grid_csv: Vec<u32>,
    pub(super) auto_layer_tiles: Vec<Placed>,
    pub(super) grid_tiles: Vec<Placed>,
    pub(super) entity_instances: Vec<Entity>,
}

#[derive(Deserialize)]
pub(super) struct Placed {
    pub(super) px: IVec2,
    pub(super) src: UVec2,
    /// Bits for flips in x and y.
    pub(super) f: u8,
    /// The tile's id.
    pub(super) t: u32,
    /// Its opacity.
    pub(super) a: Option<f32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Entity {
    #[serde(rename = "__identifier")]
    pub(super) class: String,
    #[serde(rename = "__pivot")]
    pub(super) pivot: Vec2,
    #[serde(rename = "__tile")]
    pub(super) tile: Option<EntityTile>,
    #[serde(default)]
    pub(super) iid: String,
    pub(super) px: Vec2,
    pub(super) width: f32,
    pub(super) height: f32,
    pub(super) field_instances: Vec<Field>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct EntityTile {
    pub(super) tileset_uid: i64,
    pub(super) x: u32,
    pub(super) y: u32,
    pub(super) w: u32,
    pub(super) h: u32,
}
