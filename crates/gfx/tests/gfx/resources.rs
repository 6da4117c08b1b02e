use koma_assets::{Assets, Source};
use koma_gfx::{GfxError, Wrap};

use crate::*;

#[test]
fn textures_over_many_pages_stay_intact_and_are_one_draw_call() {
    let mut gfx = gfx(40, 1);
    let color = |index: u32| [index as u8 * 6, 255 - index as u8, 3, 255];
    let large = |index| Texture::new(Image::new(512, 512, color(index).into()).unwrap());
    let mut textures: Vec<_> = (0..40).map(large).collect();
    let mut draw_all = |textures: &[Texture]| {
        let image = frame(&mut gfx, |g| {
            for (texture, x) in textures.iter().zip(0..) {
                g.sprite(texture, centre(x, 0)).size(1.0);
            }
        });
        assert_pixels(&image, 0, |x, _| ((x as usize) < textures.len()).then(|| color(x)));
        gfx.stats()
    };
    let full = draw_all(&textures);
    assert!(full.pages >= 3 && full.draw_calls == 1, "{full:?}");

    textures.truncate(2);
    draw_all(&textures);
    assert_eq!(draw_all(&textures).pages, 1, "empty pages are given back");
}

#[test]
fn making_and_dropping_resources_every_frame_keeps_memory_flat() {
    let mut gfx = gfx(4, 4);
    let mut warm = None;
    for index in 0..10_000 {
        let canvas = gfx.canvas(8, 8).unwrap();
        let packed = texture(8 + index % 5, 8, |_, _| RED);
        gfx.sprite(&packed, (2.0, 2.0));
        gfx.sprite(&solid(RED).wrap(Wrap::Repeat), (2.0, 2.0));
        gfx.sprite(&canvas, (2.0, 2.0));
        drop((packed, canvas));
        gfx.end_frame().unwrap();
        let mut stats = gfx.stats();
        stats.bytes_sent = 0;
        assert_eq!(stats.textures, 0);
        assert_eq!(*warm.get_or_insert(stats), stats);
    }
}

#[test]
fn a_failed_load_draws_the_placeholder() {
    let assets = Assets::new(Source::folder("no such folder"));
    let missing = assets.load::<Texture>("hero.png");
    assert!(missing.wait().is_err());
    let image = frame(&mut gfx(32, 32), |g| drop(g.sprite(&missing, (16.0, 16.0))));
    assert_pixels(&image, 0, |x, y| [[255, 0, 255, 255], BLACK][((x / 8 + y / 8) % 2) as usize]);
}

#[test]
fn a_texture_past_the_limit_names_both_sizes() {
    let mut gfx = gfx(4, 4);
    let limit = gfx.max_texture_size();
    let wide = texture(limit + 1, 1, |_, _| RED);
    let message = gfx.upload(&wide).unwrap_err().to_string();
    assert!(
        message.contains(&format!("{}x1", limit + 1)) && message.contains(&format!("to {limit}"))
    );
    for _ in 0..2 {
        gfx.sprite(&wide, (16.0, 16.0));
        gfx.end_frame().unwrap();
    }
    assert_eq!(gfx.warnings(), [message]);
    assert_eq!(at(&gfx.screenshot().unwrap(), 0, 0), [255, 0, 255, 255]);
    assert!(matches!(gfx.canvas(0, 4), Err(GfxError::TextureSize { .. })));
}

#[test]
fn a_lost_device_is_an_error_and_not_a_panic() {
    let mut gfx = gfx(4, 4);
    koma_gfx::raw::device(&gfx).destroy();
    for _ in 0..2 {
        gfx.sprite(&solid(RED), (2.0, 2.0));
        assert!(matches!(gfx.end_frame(), Err(GfxError::DeviceLost(_))));
    }
    assert!(matches!(gfx.screenshot(), Err(GfxError::DeviceLost(_))));
}

#[test]
fn handles_can_cross_threads() {
    fn shared<T: Clone + Send + Sync + 'static>(value: T) -> T {
        std::thread::spawn(move || value.clone()).join().unwrap()
    }
    let mut gfx = gfx(4, 4);
    let (texture, canvas) = (shared(solid(RED)), shared(gfx.canvas(4, 4).unwrap()));
    let batch = shared(gfx.record(|g| drop(g.sprite(&texture, (2.0, 2.0)))).unwrap());
    let effect = shared(koma_gfx::Effect::blur(0.0));
    gfx.with((&canvas, &effect), |g| drop(g.batch(&batch)));
    assert_pixels(&gfx.read_canvas(&canvas).unwrap(), 0, |_, _| RED);
}
