use koma_gfx::{Camera, CanvasOptions, Channels, GfxConfig, GfxError, Mesh, Vertex};
use koma_math::{Vec2, uvec2};

use crate::*;

fn scene(g: &mut Gfx) {
    g.sprite(&quarters(), (10.0, 12.0)).size(16.0).alpha(0.6);
    g.circle((20.0, 16.0), 9.0).color(Color::GOLD).alpha(0.4);
    g.text("Koma", (2.0, 14.0)).size(12.0).alpha(0.7);
}

#[test]
fn a_translucent_scene_through_a_canvas_matches_drawing_it_directly() {
    let mut gfx = gfx(40, 32);
    let camera = Camera::centered_on((15.0, 15.0)).zoom(1.3).rotation(0.2);
    for (density, camera) in [(1, None), (1, Some(&camera)), (2, None)] {
        gfx.resize(uvec2(40, 32) * density, (40.0, 32.0)).unwrap();
        let mut canvas = gfx.canvas(1, 1).unwrap();
        gfx.fit_to_screen(&mut canvas);
        let direct = frame(&mut gfx, |g| {
            g.clear(Color::TEAL);
            g.with(camera, scene);
        });
        let through = frame(&mut gfx, |g| {
            g.clear(Color::TEAL);
            g.with((&canvas, camera), |g| {
                g.clear(Color::MAGENTA.with_alpha(0.0));
                scene(g);
            });
            g.sprite(&canvas, Vec2::ZERO).origin(Vec2::ZERO);
        });
        assert_pixels(&through, 2, |x, y| at(&direct, x, y));
    }
}

#[test]
fn pixels_read_back_unpadded_top_first_with_straight_alpha() {
    let mut gfx = gfx(1, 1);
    for width in [1, 63, 257] {
        let texel = |x: u32, y: u32| [x as u8, 200, y as u8 * 100, if y == 1 { 128 } else { 255 }];
        let canvas = gfx.canvas(width, 3).unwrap();
        gfx.with(&canvas, |g| drop(g.sprite_rect(&texture(width, 3, texel), g.bounds())));
        let image = gfx.read_canvas(&canvas).unwrap();
        assert_eq!(image.rgba().len(), width as usize * 12);
        assert_pixels(&image, 1, texel);
    }
}

#[test]
fn one_and_three_channel_canvases_are_opaque() {
    let mut gfx = gfx(4, 4);
    for (channels, expected) in
        [(Channels::Red, [100, 100, 100, 255]), (Channels::Rgb, [100, 50, 25, 255])]
    {
        let canvas = gfx.canvas_with(4, 4, CanvasOptions::new().channels(channels)).unwrap();
        gfx.with(&canvas, |g| drop(g.rect(g.bounds()).color([200, 100, 50, 128].into())));
        assert_pixels(&gfx.read_canvas(&canvas).unwrap(), 1, |_, _| expected);
        let image = frame(&mut gfx, |g| {
            g.clear(Color::BLUE);
            g.sprite(&canvas, (2.0, 2.0));
        });
        assert_pixels(&image, 1, |_, _| expected);
    }
}

#[test]
fn each_draw_of_a_canvas_shows_what_it_held_then() {
    let mut gfx = gfx(12, 4);
    let [first, second] = [(); 2].map(|()| gfx.canvas(4, 4).unwrap());
    let image = frame(&mut gfx, |g| {
        g.with(&first, |g| g.clear(Color::RED));
        g.sprite(&first, (2.0, 2.0));
        g.with(&first, |g| {
            g.rect(g.bounds()).color(Color::LIME);
            g.with(&second, |g| drop(g.sprite(&first, (2.0, 2.0))));
            g.rect(g.bounds()).color(Color::BLUE);
        });
        g.sprite(&second, (6.0, 2.0));
        g.sprite(&first, (10.0, 2.0));
    });
    assert_pixels(&image, 0, |x, _| [RED, GREEN, BLUE][x as usize / 4]);
}

#[test]
fn layers_sort_across_a_visit_to_a_canvas() {
    let mut gfx = gfx(4, 4);
    let canvas = gfx.canvas(4, 4).unwrap();
    let image = frame(&mut gfx, |g| {
        g.rect(g.bounds()).layer(1);
        g.with(&canvas, |g| g.clear(Color::RED));
        g.sprite(&canvas, (2.0, 2.0));
    });
    assert_white_box(&image, 0..4, 0..4);
    assert_eq!(gfx.stats().passes, 2);
}

#[test]
fn misused_canvases_are_clear_errors_and_the_rest_is_drawn() {
    let (mut gfx, other) = (gfx(4, 4), gfx(4, 4));
    let (canvas, small, foreign) =
        (gfx.canvas(4, 4).unwrap(), gfx.canvas(2, 2).unwrap(), other.canvas(4, 4).unwrap());
    gfx.with(&canvas, |g| {
        g.sprite(&canvas, (2.0, 2.0));
        g.rect(g.bounds());
    });
    assert!(matches!(gfx.end_frame(), Err(GfxError::CanvasOnItself)));
    assert_white_box(&gfx.read_canvas(&canvas).unwrap(), 0..4, 0..4);

    gfx.with(&foreign, |g| g.clear(Color::RED));
    assert!(matches!(gfx.end_frame(), Err(GfxError::OtherDevice(_))));
    gfx.with([&canvas, &small], |g| drop(g.rect(g.bounds())));
    assert!(matches!(gfx.end_frame(), Err(GfxError::BadTarget(_))));
    assert_white_box(&gfx.screenshot().unwrap(), 0..0, 0..0);
}

#[test]
fn multisampling_smooths_meshes_and_leaves_shapes_as_they_were() {
    let wedge = Mesh::triangles([(0.0, 0.0), (16.0, 0.0), (0.0, 5.0)].map(Vertex::new)).unwrap();
    let [plain, sampled] = [1, 4].map(|samples| {
        frame(&mut Gfx::with_config(16, 24, &GfxConfig::new().msaa(samples)).unwrap(), |g| {
            g.mesh(&wedge);
            g.circle((8.2, 15.3), 6.0);
        })
    });
    let greys = |image: &Image| {
        (0..80).filter(|index| !matches!(at(image, index % 16, index / 16)[0], 0 | 255)).count()
    };
    assert!(greys(&plain) == 0 && greys(&sampled) > 8);
    assert_pixels(&sampled, 1, |x, y| (y > 6).then(|| at(&plain, x, y)));
}
