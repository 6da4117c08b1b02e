//! Tiled's worlds. Each map is a group of layers, named after its file, at its place.

use koma_assets::{AssetError, DecodeError};
use koma_math::{Rect, Vec2, vec2};
use serde::Deserialize;

use super::Shared;
use crate::formats::Builder;
use crate::{Grid, MapLayer, TileMap};

#[derive(Default, Deserialize)]
#[serde(default)]
struct World {
    maps: Vec<Placed>,
    patterns: Vec<Pattern>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Placed {
    file_name: String,
    x: f32,
    y: f32,
}

/// Takes every file beside the world whose name has two numbers that it captures.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Pattern {
    regexp: String,
    multiplier_x: Option<f32>,
    multiplier_y: Option<f32>,
    offset_x: f32,
    offset_y: f32,
}

pub(in crate::formats) fn read(mut builder: Builder<'_>) -> Result<TileMap, DecodeError> {
    let file = builder.file;
    let World { mut maps, patterns } = file.json()?;
    let names = if patterns.is_empty() { Vec::new() } else { file.siblings() };
    for pattern in patterns {
        file.reserve_working(names.len() as u64 * 256)?;
        let expression = regex_lite::RegexBuilder::new(&pattern.regexp).size_limit(1 << 16).build();
        let expression = expression
            .map_err(|error| format!("its pattern \"{:.80}\": {error}", pattern.regexp))?;
        maps.extend(names.iter().filter_map(|name| {
            let found = expression.captures(name)?;
            let [x, y] = [1, 2].map(|group| found.get(group)?.as_str().parse::<i32>().ok());
            let x = x? as f32 * pattern.multiplier_x.unwrap_or(1.0) + pattern.offset_x;
            let y = y? as f32 * pattern.multiplier_y.unwrap_or(1.0) + pattern.offset_y;
            Some(Placed { file_name: name.clone(), x, y })
        }));
    }
    let (mut shared, mut corners, mut missing) = (Shared::new(), Vec::new(), None);
    for Placed { file_name: path, x, y } in maps {
        let map_file = match file.open(&path) {
            Err(error @ AssetError::NotFound { .. }) => {
                builder.defer_warning(&path, &error);
                missing = Some(error);
                continue;
            }
            opened => opened?,
        };
        let name = path.rsplit(['/', '\\']).next().unwrap_or(&path);
        let (name, index) =
            (name.rsplit_once('.').map_or(name, |parts| parts.0), builder.map.layers.len());
        builder.add_layer(MapLayer {
            offset: vec2(x, y),
            ..MapLayer::new(name, Grid::orthogonal(1.0), None)
        })?;
        let facts = super::add_map(&mut builder, &mut shared, &map_file, Some(index));
        let facts = facts.map_err(|error| format!("its map \"{path}\": {error}"))?;
        corners.extend(facts.area.corners());
        let group = &mut builder.map.layers[index];
        (group.properties, group.background) = (facts.properties, facts.background);
        group.parallax_origin = group.offset + facts.parallax_origin;
        builder.map.background = builder.map.background.or(facts.background);
    }
    match missing.filter(|_| corners.is_empty()) {
        Some(error) => Err(error.into()),
        None => Ok(TileMap {
            area: Rect::from_points(corners),
            parallax_origin: Vec2::ZERO,
            ..builder.finish()
        }),
    }
}
