//! Tests of tile maps, through the public API.

mod drawing;
mod files;
mod ldtk;
mod leftovers;
#[path = "../../../../tests/support/logged.rs"]
mod logged;
mod outlines;
mod paths;
#[cfg(target_os = "linux")]
mod rasterizer;

use std::path::Path;

use koma_assets::{Assets, Handle, Image, Source};
use koma_gfx::{Camera, Gfx, Texture};
use koma_math::{Color, Random, Rect, Vec2, ivec2, vec2};
use koma_tilemap::*;

/// Each pixel's place is its red and green.
fn chart(width: u32, height: u32) -> Image {
    Image::from_fn(width, height, |x, y| Color::rgb8(x as u8 * 4, y as u8 * 4, 255)).unwrap()
}

fn load(path: &Path) -> Result<TileMap, String> {
    let map = Assets::new(Source::default()).load_file::<Handle<TileMap>>(path).wait();
    map.map(|map| TileMap::clone(&map)).map_err(|error| error.to_string())
}

/// A folder with a map and a `chart.png` of 64 by 64.
fn folder(map: impl AsRef<[u8]>) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    chart(64, 64).save_png(folder.path().join("chart.png")).unwrap();
    std::fs::write(folder.path().join("map.tmx"), map).unwrap();
    folder
}

fn picture(map: &TileMap) -> Image {
    let (area, mut gfx) = (map.bounds(), Gfx::new(1, 1).unwrap());
    let canvas = gfx.canvas(area.width as u32, area.height as u32).unwrap();
    gfx.with(&canvas, |gfx| gfx.with(&Camera::showing(area), |gfx| map.draw(gfx)));
    gfx.read_canvas(&canvas).unwrap()
}
