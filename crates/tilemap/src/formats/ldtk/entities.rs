//! Entities as objects, with their tiles laid out as the editor does.

use koma_assets::DecodeError;
use koma_math::{Rect, Vec2, vec2};

use super::schema::{Entity, EntityDefinition};
use super::{Reader, Source, properties};
use crate::picture::Fill;
use crate::{MapObject, Outline};

impl Reader<'_> {
    pub(super) fn entity(&mut self, entity: &Entity) -> Result<MapObject, DecodeError> {
        let definition = self.entities.get(&entity.def_uid).copied();
        let usual =
            definition.map_or(Vec2::ZERO, |definition| vec2(definition.width, definition.height));
        let size = vec2(entity.width.unwrap_or(usual.x), entity.height.unwrap_or(usual.y));
        let (frame, properties) =
            (Rect::from((-entity.pivot * size, size)), properties(&entity.field_instances));
        self.builder.charge(2 * size_of::<MapObject>() as u64 + properties.bytes())?;
        let mut object = MapObject {
            name: entity.iid.clone(),
            class: entity.class.clone(),
            position: entity.px,
            visible: true,
            alpha: 1.0,
            properties,
            area: frame,
            outline: Outline::rect(frame),
            ..MapObject::default()
        };
        // LDtk's built-in icons stand for entities in the editor alone.
        let is_art =
            |uid: &i64| self.tilesets.get(uid).is_none_or(|tileset| tileset.rel_path.is_some());
        if let Some(shown) = entity.tile.as_ref().filter(|shown| is_art(&shown.tileset_uid)) {
            let [x, y, width, height] =
                shown.src_rect.unwrap_or([shown.x, shown.y, shown.w, shown.h]);
            let source = Source {
                tileset: shown.tileset_uid,
                corner: (x, y).into(),
                size: (width, height).into(),
                offset: [0; 2],
            };
            object.tile = self.tile(source, u32::MAX)?;
            if let Some(definition) = definition {
                (object.area, object.fill) =
                    lay_out(definition, source.size.as_vec2(), size, entity.pivot);
                object.alpha = definition.tile_opacity.unwrap_or(1.0);
            }
        }
        Ok(object)
    }
}

fn lay_out(definition: &EntityDefinition, tile: Vec2, size: Vec2, pivot: Vec2) -> (Rect, Fill) {
    let part = |shown: Vec2| Fill::Part(((tile - shown) * pivot, shown).into());
    let (size, fill) = match (&*definition.tile_render_mode, &definition.nine_slice_borders[..]) {
        ("FitInside", _) => (tile * (size / tile).min_element(), Fill::Stretch),
        ("Cover", _) => (size, part(size / (size / tile).max_element())),
        ("FullSizeCropped", _) => (tile.min(size), part(tile.min(size))),
        ("FullSizeUncropped", _) => (tile, Fill::Stretch),
        ("NineSlice", &[top, right, bottom, left]) => {
            (size, Fill::Slices((vec2(left, top), tile - vec2(left + right, top + bottom)).into()))
        }
        ("Repeat" | "NineSlice", _) => (size, Fill::Slices((Vec2::ZERO, tile).into())),
        _ => (size, Fill::Stretch),
    };
    ((-pivot * size, size).into(), fill)
}
