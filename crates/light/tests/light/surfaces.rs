use std::f32::consts::FRAC_PI_2;

use koma_anim::Sheet;
use koma_gfx::{Blend, Camera, Effect, Texture};
use koma_light::Surface;
use koma_tilemap::{Grid, TileMap};

use crate::*;

#[test]
fn emissive_draws_ignore_darkness_masks_choose_lights_and_the_backdrop_is_untouched() {
    let image = picture(|gfx| {
        gfx.clear(Color::CORAL);
        dark().scene(gfx, |gfx, lights| {
            let cell = |column: u8| Rect::new(f32::from(column) * 16.0, 0.0, 16.0, 16.0);
            gfx.rect((0.0, 0.0, 112.0, 16.0));
            lights.directional(Vec2::X, 1.0).color(Color::RED).strength(0.4).mask(0b01);
            lights.directional(Vec2::X, 1.0).color(Color::BLUE).strength(0.8).mask(0b10);
            for (column, mask) in [(1, 0b10), (2, 0b11), (3, 0)] {
                lights.with(gfx, Surface::new().mask(mask), |gfx| _ = gfx.rect(cell(column)));
            }
            lights.with(gfx, Surface::EMISSIVE, |gfx| {
                [4, 5].into_iter().for_each(|column| _ = gfx.rect(cell(column)).color(Color::LIME));
                gfx.rect(cell(6)).color(Color::LIME).blend(Blend::Add);
            });
            gfx.rect(cell(5));
        });
    });
    let expected = [
        [102, 0, 0],
        [0, 0, 204],
        [102, 0, 204],
        [0; 3],
        [0, 255, 0],
        [102, 0, 0],
        [102, 255, 0],
        [255, 127, 80],
    ];
    assert_eq!([0, 1, 2, 3, 4, 5, 6, 7].map(|column| rgb(&image, column * 16 + 8, 8)), expected);
}

#[test]
fn blend_modes_neither_cover_the_backdrop_nor_put_out_a_glow() {
    let image = picture(|gfx| {
        gfx.clear(Color::BLUE);
        dark().scene(gfx, |gfx, lights| {
            let cell = |column: u8| Rect::new(f32::from(column) * 16.0, 0.0, 16.0, 16.0);
            lights.directional(Vec2::X, 1.0);
            lights.with(gfx, Surface::EMISSIVE, |gfx| {
                gfx.rect(cell(0)).color(Color::RED).blend(Blend::Add);
                gfx.rect(cell(1)).color(Color::LIME).blend(Blend::Screen);
                gfx.rect(cell(2)).color(Color::YELLOW);
            });
            gfx.rect(cell(4));
            [2, 3].into_iter().for_each(|column| _ = gfx.rect(cell(column)).blend(Blend::Multiply));
            gfx.rect(cell(4)).color(Color::RED).blend(Blend::Multiply);
        });
    });
    let expected = [[255, 0, 255], [0, 255, 255], [255, 255, 0], [0, 0, 255], [255, 0, 0]];
    assert_eq!([0, 1, 2, 3, 4].map(|column| rgb(&image, column * 16 + 8, 8)), expected);
}

/// A sheet of two 16-pixel cells. The first is flat, and the second leans to its right and a little up.
fn sheet() -> [Texture; 2] {
    let normals = Image::from_fn(32, 16, |x, _| {
        if x < 16 { Color::rgb8(128, 128, 255) } else { Color::rgb8(204, 166, 222) }
    });
    [Image::new(32, 16, Color::rgb8(100, 100, 100)), normals]
        .map(|image| Texture::new(image.unwrap()))
}

/// What such a cell shows under a light at 45 degrees, where its right and its up run these ways.
fn leaning(right: Vec2, up: Vec2, to_lamp: Vec2) -> f32 {
    let lean = (right * 76.0 + up * 38.0) / 127.0;
    100.0 * ((1.0 - lean.length_squared()).sqrt() + lean.dot(to_lamp))
}

#[test]
fn normal_maps_follow_rotation_flipping_and_the_camera() {
    let ([picture_of, normals], mut random) = (sheet(), Random::new(4));
    let (mut gfx, mut lights) = (Gfx::new(64, 64).unwrap(), dark());
    for _ in 0..24 {
        let (turn, flips, to_lamp) =
            (random.range(0.0..6.0), [(); 2].map(|()| random.chance(0.5)), random.direction());
        gfx.with(
            &Camera::centered_on(Vec2::ZERO).rotation(random.range(0.0..6.0)).zoom(1.5),
            |gfx| {
                lights.scene(gfx, |gfx, lights| {
                    lights.directional(-to_lamp, 10.0).height(10.0);
                    lights.with(gfx, Surface::new().normals(&picture_of, &normals), |gfx| {
                        gfx.sprite(&picture_of, Vec2::ZERO)
                            .cell(1, (2, 1))
                            .size((30.0, 12.0))
                            .rotation(turn)
                            .flip_x(flips[0])
                            .flip_y(flips[1]);
                    });
                });
            },
        );
        gfx.end_frame().unwrap();
        let [x, y] = flips.map(|is_flipped| if is_flipped { -1.0 } else { 1.0 });
        let expected =
            leaning(Vec2::from_angle(turn) * x, Vec2::from_angle(turn - FRAC_PI_2) * y, to_lamp);
        let found = f32::from(rgb(&gfx.screenshot().unwrap(), 32, 32)[0]);
        assert!(
            (found - expected).abs() < 2.5,
            "{found}, not {expected}, at {turn} with {flips:?}"
        );
    }
}

#[test]
fn sheets_and_tiles_take_their_own_part_of_a_normal_map_and_plain_draws_cover_it() {
    let [texture, normals] = sheet();
    let (frames, mut map) = (Sheet::grid(&texture, 2, 1), TileMap::new());
    let tiles = map.add_tileset("stone", &texture, (16, 16), 0, 0).unwrap();
    let layer = map.add_layer("floor", Grid::orthogonal(16.0));
    [0, 1, 1].into_iter().zip(0..).for_each(|(tile, x)| layer.set_tile((x, 0), tiles[tile]));
    let image = lit(|gfx, lights| {
        lights.directional(Vec2::X, 10.0).height(10.0);
        lights.with(gfx, Surface::new().normals(&texture, &normals), |gfx| {
            map.draw(gfx);
            (0..2).for_each(|frame| {
                _ = frames.draw_frame(gfx, frame, (8.0 + 16.0 * frame as f32, 40.0))
            });
        });
        gfx.rect((32.0, 0.0, 16.0, 16.0)).color(Color::rgb8(100, 100, 100));
    });
    let away = leaning(Vec2::X, Vec2::NEG_Y, Vec2::NEG_X);
    for ((x, y), expected) in
        [((8, 8), 100.0), ((24, 8), away), ((40, 8), 100.0), ((8, 40), 100.0), ((24, 40), away)]
    {
        assert!((f32::from(rgb(&image, x, y)[0]) - expected).abs() < 1.6, "at {x}, {y}");
    }
}

#[test]
fn a_loaded_map_and_sheet_are_named_by_one_of_their_tiles_or_frames() {
    let assets = koma_assets::Assets::new(koma_assets::Source::folder("../../assets/pixel"));
    let map = assets.load::<koma_assets::Handle<TileMap>>("island.tmx").wait().unwrap();
    let knight = assets.load::<Sheet>("knight.json").wait().unwrap();
    let tile = map.kind(map.find_tile(|kind| kind.id == 3).unwrap()).unwrap().texture();
    type Draw<'a> = &'a dyn Fn(&mut Gfx);
    let draws: [(Texture, Draw); 2] = [
        (tile.clone(), &|gfx| map.draw(gfx)),
        (knight.frame_texture(0).unwrap(), &|gfx| _ = knight.draw_frame(gfx, 5, (60.0, 60.0))),
    ];
    for (part, draw) in draws {
        let size = part.image().unwrap().get().unwrap().size();
        let normals = Texture::new(Image::new(size.x, size.y, Color::rgb8(204, 166, 222)).unwrap());
        let shaded = lit(|gfx, lights| {
            lights.directional(Vec2::X, 10.0).height(10.0);
            lights.with(gfx, Surface::new().normals(&part, &normals), draw);
        });
        let (plain, share) = (picture(draw), leaning(Vec2::X, Vec2::NEG_Y, Vec2::NEG_X) / 100.0);
        assert!(pixels(&plain).any(|(_, [_, green, _])| green > 100));
        assert!(pixels(&shaded).zip(pixels(&plain)).all(|((_, shaded), (_, plain))| {
            (f32::from(shaded[1]) - f32::from(plain[1]) * share).abs() < 2.0
        }));
    }
}

#[test]
fn a_lights_texture_turns_with_it() {
    let halves = Texture::new(
        Image::from_fn(2, 1, |x, _| if x == 0 { Color::RED } else { Color::BLUE }).unwrap(),
    );
    let image = lit(|gfx, lights| {
        gfx.clear(Color::WHITE);
        lights
            .point((32.0, 48.0), 30.0)
            .falloff(0.0)
            .texture(&Texture::new(Image::new(1, 1, Color::LIME).unwrap()));
        lights.point((96.0, 48.0), 30.0).falloff(0.0).texture(&halves).rotation(FRAC_PI_2);
    });
    assert_eq!(
        [(32, 48), (96, 30), (96, 66)].map(|(x, y)| rgb(&image, x, y)),
        [[0, 255, 0], [255, 0, 0], [0, 0, 255]]
    );
}

#[test]
fn faint_lights_add_up_past_one_with_no_bands_and_feed_the_bloom() {
    // Each alone is far less than one level of a byte.
    let image = lit(|gfx, lights| {
        gfx.clear(Color::rgb8(40, 40, 40));
        (0..1000).for_each(|_| _ = lights.directional(Vec2::X, 1.0).strength(0.003));
    });
    assert_eq!(rgb(&image, 5, 5), [120; 3]);
    let image = lit(|gfx, lights| {
        gfx.clear(Color::WHITE);
        lights.point((0.0, 48.0), 5000.0).falloff(1.0).strength(0.3);
    });
    for x in (40..128).step_by(8) {
        let mean = (0..96)
            .map(|y| {
                f32::from(rgb(&image, x, y)[0])
                    - 76.5 * (1.0 - vec2(x as f32, y as f32 - 48.0).length() / 5000.0)
            })
            .sum::<f32>()
            / 96.0;
        assert!(mean.abs() < 0.12, "a band {mean} of a level off, at {x}");
    }
    let halo = |strength| {
        let image = picture(|gfx| {
            dark().scene(gfx, |gfx, lights| {
                gfx.rect((54.0, 38.0, 20.0, 20.0)).color(Color::rgb(0.3, 0.3, 0.3));
                lights.directional(Vec2::X, 1.0).strength(strength);
            });
            gfx.post_process(&Effect::bloom());
        });
        rgb(&image, 78, 48)[0]
    };
    assert!(halo(1.0) == 0 && halo(4.0) > 20);
}

#[test]
fn a_draw_with_an_effect_of_its_own_is_lit_too() {
    let swap = Effect::new("fn fragment(in: Fragment) -> vec4f { return in.color.bgra; }").unwrap();
    let image = lit(|gfx, lights| {
        lights.directional(Vec2::X, 1.0).strength(0.4);
        gfx.with(&swap, |gfx| _ = gfx.rect(gfx.bounds()).color(Color::RED));
    });
    assert_eq!(rgb(&image, 5, 5), [0, 0, 102]);
}
