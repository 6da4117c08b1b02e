//! Edit `assets/live/scene.json`, `assets/live/backdrop.wgsl` or the picture while this runs. Break
//! one, and the last good version stays. The count of runs comes from a save.

use koma::assets::Json;
use koma::gfx::Effect;
use koma::prelude::*;

#[derive(serde::Deserialize)]
struct Scene {
    title: String,
    picture: String,
    count: u8,
    radius: f32,
    speed: f32,
}

fn main() -> koma::Result<()> {
    let config = Config::new("Hot reload").size(960, 540).resolution(Resolution::fit(960, 540));
    // It is on by default in debug builds; this keeps it on in release too.
    let mut k =
        Koma::new(config.filter(Filter::Linear).hot_reload(true).save_name("koma-examples"))?;
    let scene: Handle<Json<Scene>> = k.assets.load("live/scene.json");
    let backdrop: Effect = k.assets.load("live/backdrop.wgsl");
    let mut picture: Texture = k.assets.load(&scene.wait()?.picture);
    let runs = k.saves.get("runs")?.unwrap_or(0_u32) + 1;
    k.saves.set("runs", &runs)?;

    while k.start_frame() {
        k.gfx.with(&backdrop, |gfx| drop(gfx.rect(gfx.bounds())));
        // Asking each frame is what picks up a reload.
        if let Some(scene) = scene.get() {
            if picture.image().and_then(Handle::path) != Some(&scene.picture) {
                picture = k.assets.load(&scene.picture);
            }
            for index in 0..scene.count {
                let turn = f32::from(index) / f32::from(scene.count) * std::f32::consts::TAU
                    + k.time.elapsed() * scene.speed;
                k.gfx
                    .sprite(
                        &picture,
                        vec2(480.0, 270.0) + Vec2::from_angle(turn) * scene.radius * vec2(1.9, 1.0),
                    )
                    .scale(0.7);
            }
            k.gfx
                .text(&scene.title, (480.0, 270.0))
                .size(38.0)
                .centered()
                .shadow((0.0, 3.0), Color::BLACK.with_alpha(0.4));
        }
        k.gfx
            .text(format_args!("Files in assets/live  ·  run {runs}"), (480.0, 512.0))
            .size(15.0)
            .centered()
            .alpha(0.7);
        if let Some(warning) = k.assets.warnings().last() {
            k.gfx
                .text_rect(format_args!("Last problem: {warning}"), (16.0, 12.0, 928.0, 60.0))
                .size(14.0)
                .color(Color::PINK);
        }
        k.end_frame()?;
    }
    Ok(())
}
