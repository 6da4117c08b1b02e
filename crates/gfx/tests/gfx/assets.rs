//! Atlases, uploads spread over frames, and assets that change.

use koma_assets::{Assets, AtlasBuilder, Source};
use koma_gfx::{Camera3d, Filter, SpriteDraw, TextureAtlas};
use koma_math::{Vec3, vec2};

use crate::*;

fn framed() -> Image {
    let inside = |x, y| (3..9).contains(&x) && (2..5).contains(&y);
    Image::from_fn(12, 8, |x, y| {
        if inside(x, y) { Color::rgb8(x as u8 * 25, y as u8 * 50, 9) } else { Color::TRANSPARENT }
    })
    .unwrap()
}

#[test]
fn an_atlas_entry_draws_like_its_own_image_trimmed_or_not() {
    let mut gfx = gfx(48, 48);
    let options: [fn(SpriteDraw<'_>) -> SpriteDraw<'_>; 4] = [
        |s| s,
        |s| s.scale(2.0).flip_x(true).origin((0.25, 1.0)).rotation(std::f32::consts::FRAC_PI_2),
        |s| s.cell(1, (2, 2)).scale(3.0).source((12.0, 0.0, -6.0, 4.0)),
        |s| {
            s.size((48.0, 32.0)).corner_colors([Color::RED, Color::LIME, Color::BLUE, Color::WHITE])
        },
    ];
    for trim in [false, true] {
        let mut builder = AtlasBuilder::new().trim(trim);
        builder.add("framed", framed()).unwrap();
        builder.add("neighbour", Image::new(9, 9, Color::WHITE).unwrap()).unwrap();
        let (entry, plain) =
            (TextureAtlas::new(builder.build().unwrap()).texture("framed"), Texture::new(framed()));
        assert_eq!(entry.size(), vec2(12.0, 8.0));
        let mut assert_alike = |draw: &dyn Fn(&mut Gfx, &Texture)| {
            let [expected, actual] =
                [&plain, &entry].map(|texture| frame(&mut gfx, |g| draw(g, texture)));
            assert!(area(&expected) > 0.0);
            assert_pixels(&actual, 1, |x, y| at(&expected, x, y));
        };
        for option in options {
            assert_alike(&|g, texture| drop(option(g.sprite(texture, (24.0, 24.0)))));
        }
        assert_alike(&|g, texture| {
            drop(g.sprite(&texture.region((5.0, 0.0, 6.0, 4.0)), (24.0, 24.0)))
        });
        let camera = Camera3d::looking_at(Vec3::Z, Vec3::ZERO).fov(std::f32::consts::FRAC_PI_2);
        assert_alike(&|g, texture| g.with(&camera, |g| drop(g.sprite_3d(texture, Vec3::ZERO))));
    }
}

#[test]
fn a_large_pages_entries_are_one_batch_and_a_wrong_name_warns() {
    let mut builder = AtlasBuilder::new();
    for (name, color) in [("red", Color::RED), ("blue", Color::BLUE)] {
        builder.add(name, Image::new(600, 600, color).unwrap()).unwrap();
    }
    let (mut gfx, atlas) = (gfx(4, 1), TextureAtlas::new(builder.build().unwrap()));
    let image = frame(&mut gfx, |g| {
        (0..4).for_each(|x| {
            drop(g.sprite(&atlas.texture(["red", "blue"][x as usize % 2]), centre(x, 0)).size(1.0))
        })
    });
    assert_pixels(&image, 0, |x, _| [RED, BLUE][x as usize % 2]);
    assert_eq!(gfx.stats().draw_calls, 1);

    gfx.sprite(&atlas.texture("Blue"), (16.0, 16.0));
    assert_eq!(at(&gfx.screenshot().unwrap(), 0, 0), [255, 0, 255, 255]);
    assert!(gfx.warnings()[0].contains("did you mean \"blue\""));
}

fn loaded(images: &[Image]) -> Vec<Texture> {
    let mut assets = Assets::new(Source::default());
    images
        .iter()
        .enumerate()
        .map(|(index, image)| assets.insert(format!("{index}.png"), image.clone()).unwrap())
        .collect()
}

#[test]
fn with_no_time_to_spare_one_file_goes_up_each_frame_but_a_canvas_never_waits() {
    let mut gfx = gfx(3, 1);
    gfx.set_upload_budget(Some(0.0));
    let white = Image::new(1, 1, Color::WHITE).unwrap();
    let draw = |g: &mut Gfx, textures: &[Texture]| {
        textures.iter().zip(0..).for_each(|(texture, x)| drop(g.sprite(texture, centre(x, 0))))
    };
    let textures = loaded(&vec![white.clone(); 3]);
    for shown in 1..=3 {
        assert_white_box(&frame(&mut gfx, |g| draw(g, &textures)), 0..shown, 0..1);
    }
    let (canvas, others) = (gfx.canvas(3, 1).unwrap(), loaded(&vec![white; 3]));
    gfx.with(&canvas, |g| draw(g, &others));
    assert_white_box(&gfx.read_canvas(&canvas).unwrap(), 0..3, 0..1);
}

#[test]
fn a_large_image_goes_up_in_bands_and_shows_only_when_whole() {
    let texel = |x: u32, y: u32| [(x / 5) as u8, (y / 3) as u8, 7, 255];
    let large = loaded(&[Image::from_fn(1100, 701, |x, y| texel(x, y).into()).unwrap()]).remove(0);
    let mut gfx = gfx(1100, 701);
    gfx.set_upload_budget(Some(0.0));
    gfx.preload(&large);
    let frames = std::iter::repeat_with(|| gfx.end_frame().map(|()| gfx.stats()).unwrap())
        .take_while(|stats| stats.pending_uploads > 0);
    assert!((8..20).contains(&frames.count()));
    assert_pixels(&frame(&mut gfx, |g| drop(g.sprite_rect(&large, g.bounds()))), 0, texel);

    // Its mipmaps are built band by band too.
    let mipmapped = large.filter(Filter::Linear).mipmaps(Filter::Nearest);
    let mut quarter =
        || frame(&mut gfx, |g| drop(g.sprite_rect(&mipmapped, (0.0, 0.0, 275.0, 175.0))));
    assert_eq!(at(&quarter(), 9, 9), BLACK);
    let image =
        std::iter::repeat_with(quarter).take(40).find(|image| at(image, 9, 9) != BLACK).unwrap();
    assert_pixels(&image, 2, |x, y| (x < 275 && y < 175).then(|| texel(x * 4 + 2, y * 4 + 2)));
}

#[test]
fn a_texture_uploaded_ahead_in_the_wrong_form_is_not_kept_twice() {
    let (mut gfx, texture) = (gfx(4, 4), loaded(&[framed()]).remove(0));
    gfx.preload(&texture);
    gfx.end_frame().unwrap();
    frame(&mut gfx, |g| drop(g.sprite(&texture.mipmaps(Filter::Linear), (2.0, 2.0))));
    assert_eq!(gfx.stats().textures, 1);
}

#[test]
fn edited_pixels_show_in_the_next_draw_and_a_batch_keeps_its_own() {
    let mut gfx = gfx(2, 1);
    for width in [1, 2000] {
        let picture = texture(width, 1, |_, _| RED);
        let draw = |g: &mut Gfx, x: f32| {
            drop(g.sprite(&picture, (x, 0.0)).origin((0.0, 0.0)).source((0.0, 0.0, 1.0, 1.0)))
        };
        let batch = gfx.record(|g| draw(g, 1.0)).unwrap();
        for color in [GREEN, BLUE] {
            picture.image().unwrap().edit(|image| image.set_pixel(0, 0, color.into())).unwrap();
            let image = frame(&mut gfx, |g| {
                draw(g, 0.0);
                g.batch(&batch);
            });
            assert_pixels(&image, 0, |x, _| [color, RED][x as usize]);
        }
    }
}
