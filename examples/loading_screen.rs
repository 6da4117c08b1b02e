//! A loading screen that keeps moving while files decode, with a type of the game's own that loads
//! further files. Press Space to load again.

use koma::assets::{AssetFile, Decode, DecodeError};
use koma::prelude::*;

const GOLD: Color = Color::hex(0xffd166);
const TILES: u32 = 135;

/// The pictures that a text file lists, one on each line.
struct Cast(Vec<Texture>);

impl Decode for Cast {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        Ok(Self(file.text()?.lines().map(|path| file.load(path)).collect()))
    }
}

/// Stands in for an asset that takes real work, so that there is time to see the screen.
struct Tile(Color);

impl Decode for Tile {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        let mut random = Random::new(0);
        (0..if cfg!(debug_assertions) { 500_000 } else { 5_000_000 })
            .for_each(|_| _ = std::hint::black_box(random.next_u32()));
        Ok(Self(file.text()?.parse()?))
    }
}

fn main() -> koma::Result<()> {
    let config = Config::new("Loading screen").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let hue = |index: u32| 215 + index % 15 * 7 + index / 15 * 6;
    let files = (0..TILES).map(|index| {
        (format!("tiles/{index}"), format!("hsl({} 55% 30%)", hue(index)).into_bytes())
    });
    k.assets.overlay(koma::assets::Source::embedded(files));

    // What the loading screen itself needs is loaded first, and waited for.
    let hero = k.assets.load::<Texture>("hero.png").wait()?;
    let load = |assets: &Assets| -> (Handle<Cast>, Vec<Handle<Tile>>) {
        (
            assets.load("cast.txt"),
            (0..TILES).map(|index| assets.load(format!("tiles/{index}"))).collect(),
        )
    };
    let (mut cast, mut tiles) = load(&k.assets);

    while k.start_frame() {
        let (progress, time) = (k.assets.progress(), k.time.elapsed());
        k.gfx.clear(Color::hex(0x14122b));
        for (tile, index) in tiles.iter().zip(0..) {
            if let Some(tile) = tile.get() {
                let corner = vec2((index % 15) as f32 * 64.0, (index / 15) as f32 * 60.0);
                k.gfx.rect((corner + 2.0, (60.0, 56.0))).radius(8.0).color(tile.0);
            }
        }

        k.gfx
            .rect((200.0, 130.0, 560.0, 280.0))
            .radius(24.0)
            .color(Color::hex(0x14122b))
            .alpha(0.92);
        let bar = Rect::new(260.0, 322.0, 440.0, 14.0);
        let filled = Rect { width: bar.width * progress.fraction(), ..bar };
        k.gfx.rect(bar).radius(7.0).alpha(0.12);
        k.gfx.rect(filled).radius(7.0).gradient(Color::hex(0xff7a59), GOLD, Vec2::X);
        k.gfx
            .sprite(&hero, (filled.right(), bar.y - 24.0 - (time * 9.0).sin().abs() * 10.0))
            .scale(0.36);

        for (picture, index) in cast.get().iter().flat_map(|cast| &cast.0).zip(0..) {
            k.gfx
                .sprite(picture, (345.0 + 90.0 * index as f32, 205.0))
                .scale(76.0 / picture.size().max_element());
        }
        let status = match k.assets.pending().first() {
            Some(path) => format!("{} of {}: {path}", progress.loaded, progress.total),
            None => format!(
                "{} loaded, {} failed. Press Space to load again.",
                progress.loaded, progress.failed
            ),
        };
        k.gfx.text(status, (480.0, 368.0)).size(17.0).centered().color(GOLD);

        if k.input.pressed(Key::Space) {
            k.assets.clear();
            (cast, tiles) = load(&k.assets);
        }
        k.end_frame()?;
    }
    Ok(())
}
