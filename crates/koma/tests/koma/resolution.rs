use koma::WindowEvent;
use koma::math::uvec2;
use koma::prelude::*;

use crate::{config, headless, step};

#[test]
fn each_mode_sizes_the_game_by_its_formula() {
    let whole = |width, height| Rect::new(0.0, 0.0, width, height);
    // In a 1000x500 window: the game's size, the pixels it is drawn with, and what can be seen.
    let cases = [
        (Resolution::fit(400, 300), (667, 500), whole(400.0, 300.0)),
        (Resolution::fit(400, 300).pixelated(), (400, 300), whole(400.0, 300.0)),
        (Resolution::fill(400, 300), (1000, 750), Rect::new(0.0, 50.0, 400.0, 200.0)),
        (Resolution::width(333), (1000, 500), whole(333.0, 167.0)),
        (Resolution::height(100), (1000, 500), whole(200.0, 100.0)),
        (Resolution::integer(320, 180), (320, 180), whole(320.0, 180.0)),
    ];
    let mut k = Koma::new(config().size(1000, 500)).unwrap();
    for (resolution, pixels, visible) in cases {
        k.window.set_resolution(resolution);
        step(&mut k);
        assert_eq!(k.gfx.screenshot().unwrap().size(), pixels.into(), "{resolution:?}");
        assert_eq!(k.window.visible_rect(), visible, "{resolution:?}");
        assert!(
            k.window.resized()
                && k.window.size() == k.gfx.size()
                && k.window.size() == visible.center() * 2.0
        );
    }
}

#[test]
fn drawing_and_clips_stay_in_logical_pixels_when_the_scale_changes() {
    let mut k = headless();
    for scale in [1.25, 2.0] {
        let pixels = (32.0 * scale) as u32;
        k.window.send(WindowEvent::ScaleFactor(scale));
        k.window.send(WindowEvent::Resized(uvec2(pixels, pixels)));
        k.run_frames(1, |k| {
            k.gfx.with(Clip((0.0, 0.0, 16.0, 32.0)), |gfx| drop(gfx.rect((8.0, 4.0, 20.0, 8.0))));
            Ok(())
        })
        .unwrap();
        assert_eq!(k.window.size(), vec2(32.0, 32.0));
        let lit = Rect::new(8.0 * scale, 4.0 * scale, 8.0 * scale, 8.0 * scale);
        let shade = |x, y| {
            if lit.contains((x as f32 + 0.5, y as f32 + 0.5)) { Color::WHITE } else { Color::BLACK }
        };
        assert_eq!(k.gfx.screenshot().unwrap(), Image::from_fn(pixels, pixels, shade).unwrap());
    }
}

#[test]
fn the_game_never_sees_a_zero_or_impossible_size() {
    let mut k = headless();
    k.window.send(WindowEvent::Resized(uvec2(0, 0)));
    step(&mut k);
    assert!(k.window.is_hidden() && !k.window.resized() && k.window.size() == vec2(32.0, 32.0));
    for resolution in [
        Resolution::window(),
        Resolution::integer(0, 0),
        Resolution::width(9),
        Resolution::fit(9, 900),
    ] {
        k.window.set_resolution(resolution);
        k.window.send(WindowEvent::Resized(uvec2(100_000, 1)));
        step(&mut k);
        assert!(!k.window.is_hidden() && k.window.size().min_element() >= 1.0);
    }
}

#[test]
fn the_mouse_is_found_in_a_zoomed_world() {
    let mut k = crate::headless();
    k.input.move_mouse((26.0, 6.0));
    crate::step(&mut k);
    // Ten right of and ten above the middle of 32 by 32.
    assert_eq!(k.mouse_in_world(&Camera::centered_on((100.0, 50.0)).zoom(2.0)), vec2(105.0, 45.0));
}
