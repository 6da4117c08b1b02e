use koma_assets::{Assets, Source};
use koma_gfx::{CanvasOptions, Channels, Effect, GfxConfig, GfxError, Wrap};

use crate::*;

fn undrawn(width: u32, height: u32) -> Gfx {
    Gfx::with_config(width, height, &GfxConfig::new().drawing(false)).unwrap()
}

#[test]
fn with_drawing_off_text_measures_mistakes_are_found_and_pixels_are_an_error() {
    let (mut off, mut on) = (undrawn(8, 8), gfx(8, 8));
    let measure = |gfx: &mut Gfx| gfx.text("Déjà vu, wrapped", (0.0, 0.0)).wrap(70.0).measure();
    assert_eq!(measure(&mut off), measure(&mut on));
    on.set_drawing(false).unwrap();
    for mut gfx in [off, on] {
        let canvas = gfx.canvas(4, 4).unwrap();
        assert!(matches!(gfx.screenshot(), Err(GfxError::NotDrawing)));
        assert!(gfx.read_canvas(&canvas).unwrap_err().to_string().contains("drawing is off"));
        gfx.with(&canvas, |g| drop(g.sprite(&canvas, (0.0, 0.0))));
        assert!(matches!(gfx.end_frame(), Err(GfxError::CanvasOnItself)));
        assert!(matches!(gfx.canvas(0, 4), Err(GfxError::TextureSize { .. })));
        assert_eq!(gfx.stats().draw_calls, 0);
    }
}

#[test]
fn what_was_made_with_drawing_off_is_whole_when_it_comes_on() {
    let pictures = [true, false].map(|drawing| {
        let mut gfx = Gfx::with_config(64, 32, &GfxConfig::new().drawing(drawing).msaa(4)).unwrap();
        let canvas = gfx.canvas_with(8, 8, CanvasOptions::new().channels(Channels::Rgb)).unwrap();
        let (edited, alone, blur) = (solid(RED), quarters().wrap(Wrap::Repeat), Effect::blur(2.0));
        let batch = gfx.record(|g| drop(g.text("batch", (0.0, 10.0)))).unwrap();
        gfx.upload(&alone).unwrap();
        gfx.warm_up(&blur);
        let draw = |g: &mut Gfx| {
            g.sprite(&edited, (40.0, 4.0));
            g.sprite(&alone, (50.0, 4.0)).size(8.0);
            g.text("live", (0.0, -4.0));
            g.sprite(&canvas, (8.0, 8.0));
            g.batch(&batch);
            g.post_process(&blur);
        };
        for color in [GREEN, BLUE] {
            draw(&mut gfx);
            gfx.end_frame().unwrap();
            edited.image().unwrap().set(Image::new(4, 4, color.into()).unwrap());
        }
        assert_eq!(gfx.stats().texture_bytes > 0, drawing);
        gfx.set_drawing(true).unwrap();
        frame(&mut gfx, draw)
    });
    assert!(pictures[0] == pictures[1] && area(&pictures[0]) > 50.0);
}

#[test]
fn the_screen_keeps_its_last_drawn_frame_while_drawing_is_off() {
    let mut gfx = gfx(2, 2);
    frame(&mut gfx, |g| g.clear(Color::RED));
    gfx.set_drawing(false).unwrap();
    gfx.clear(Color::BLUE);
    gfx.end_frame().unwrap();
    gfx.set_drawing(true).unwrap();
    assert_pixels(&gfx.screenshot().unwrap(), 0, |_, _| RED);
}

#[test]
fn with_drawing_off_nothing_piles_up_or_stays_pending() {
    let mut gfx = undrawn(4, 4);
    gfx.set_upload_budget(Some(0.001));
    let folder = tempfile::tempdir().unwrap();
    Image::new(1500, 700, Color::RED).unwrap().save_png(folder.path().join("large.png")).unwrap();
    let large =
        Assets::new(Source::folder(folder.path())).load::<Texture>("large.png").wait().unwrap();
    gfx.preload(&large);
    for _ in 0..3000 {
        gfx.sprite(&texture(64, 64, |_, _| RED), (0.0, 0.0));
        gfx.end_frame().unwrap();
    }
    let stats = gfx.stats();
    assert_eq!((stats.pending_uploads, stats.textures, stats.pages), (0, 1, 1));
    gfx.set_drawing(true).unwrap();
    assert_pixels(&frame(&mut gfx, |g| drop(g.sprite(&large, (0.0, 0.0)))), 0, |_, _| RED);
}
