//! A game that ships as one file: its assets are built into the program.

use koma::prelude::*;

fn main() -> koma::Result<()> {
    let assets = koma::embed!("$CARGO_MANIFEST_DIR/assets/pixel");
    let config =
        Config::new("Single file").size(960, 540).resolution(Resolution::integer(320, 180));
    let mut k = Koma::new(config.assets(assets))?;
    let island = k.assets.load::<Handle<TileMap>>("island.tmx").wait()?;
    let mut knight = AnimatedSprite::new(&k.assets.load("knight.json"));
    let start = island.objects().find(|object| object.name == "start");
    knight.transform.position = start.map_or(Vec2::ZERO, |start| start.position);
    knight.start("idle");

    while k.start_frame() {
        knight.update(k.time.delta());
        k.gfx.clear(Color::hex(0x3c94d4));
        k.gfx.with(&Camera::centered_on(knight.transform.position), |gfx| {
            island.draw(gfx);
            knight.draw(gfx);
        });
        k.gfx
            .text("No files were opened", (160.0, 20.0))
            .size(16.0)
            .centered()
            .outline(1.0, Color::NAVY);
        k.end_frame()?;
    }
    Ok(())
}
