//! The game that the tests of `watch` edit. Its window is as red as its score.

use koma::prelude::*;

const STEP: u8 = 10;

fn main() -> koma::Result<()> {
    let mut k = Koma::new(Config::new("Watched").size(200, 100).save_folder("saves"))?;
    let (mut score, stain) = (k.saves.get::<u8>("score")?.unwrap_or(0), k.gfx.canvas(20, 20)?);
    let tone = |count| Sound::from_samples(8000, 1, (0..count).map(|at| (at as f32 * 0.5).sin()));
    let mut voices = Vec::new();
    while k.start_frame() {
        if k.input.pressed(Key::Space) {
            score += STEP;
            k.saves.set("score", &score)?;
            k.gfx.with(&stain, |gfx| gfx.clear(Color::LIME));
        }
        if k.input.pressed(Key::T) {
            k.time.set_step(Some(0.5));
            k.run_frames(30, |_| Ok(()))?;
            k.time.set_step(None);
            k.start_frame();
            score += 1;
        }
        if k.input.pressed(Key::I) {
            // Counts how many of fifteen seconds pass once the window is left.
            while k.window.is_focused() && k.start_frame() {}
            let before = k.time.real_elapsed();
            k.time.set_step(Some(0.5));
            k.run_frames(30, |_| Ok(()))?;
            k.time.set_step(None);
            k.saves.set("seconds", &((k.time.real_elapsed() - before) as u8))?;
            k.start_frame();
        }
        if k.input.pressed(Key::M) {
            voices.push(k.sfx.play(&tone(800)?).voice());
        }
        score += voices.extract_if(.., |voice| !voice.is_playing()).count() as u8;
        assert!(!k.input.pressed(Key::X), "on purpose");
        k.gfx.clear(Color::rgb8(score, 0, 0));
        k.gfx.sprite(&stain, (10.0, 10.0));
        if k.time.frame() == 3 {
            assert_eq!(k.gfx.screenshot()?.pixel(50, 50).map(|color| color.to_rgba8()[0]), Some(score));
        }
        k.end_frame()?;
    }
    k.saves.set("has quit", &true)?;
    Ok(())
}
