//! What people type first.

use koma_gfx::Align;
use koma_math::{Random, Rect, Vec2};

use crate::*;

const TICK: f32 = 1.0 / 60.0;

#[test]
fn changing_a_position_stops_at_a_block_and_a_long_change_jumps_it() {
    for step in [0.3, 2.0, 30.0, -7.0] {
        let (mut stage, hero) = hero_on_a_floor();
        for x in [-51.0, 60.0] {
            stage.rect((x, -99.0, 1.0, 999.0)).block();
        }
        for _ in 0..200 {
            stage[hero].position.x += step;
            stage.update(&Input::new(), TICK / 2.4);
        }
        assert!(
            stage[hero].position.distance(vec2(50_f32.copysign(step), 0.0)) < 0.01
                && stage[hero].is_standing(),
            "{step}"
        );
        stage[hero].position.x = 300.0;
        stage[hero].jump(40.0).position.x += 1.0;
        assert!((run(&mut stage, hero, 60) + 40.0).abs() < 0.01 && stage[hero].position.x == 301.0);
    }
}

#[test]
fn a_platform_that_is_raised_by_its_position_lifts_what_is_on_it_and_walking_does_not_spoil_a_jump()
{
    let (mut stage, hero) = hero_on_a_floor();
    let lift = stage.rect((-50.0, 10.0, 100.0, 2.0)).platform().id();
    stage.update(&Input::new(), TICK);
    for _ in 0..50 {
        stage[lift].position.y -= 3.0;
        stage.update(&Input::new(), TICK);
    }
    stage[hero].jump(40.0).position.x += 2.0;
    assert!((run(&mut stage, hero, 60) + 190.0).abs() < 0.01);
}

#[test]
fn just_touched_fires_once_for_each_meeting_wherever_it_is_asked() {
    for seed in 0..200 {
        let (mut stage, mut random) = (Stage::new(), Random::new(seed));
        let [hero, coin] = [0.0, 15.0].map(|x| stage.rect((x, 0.0, 10.0, 10.0)).id());
        let (asks_first, mut was_touching) = (seed % 2 == 0, false);
        let mut ask = |stage: &Stage| {
            let is_new = stage.touching(hero, coin)
                && !std::mem::replace(&mut was_touching, stage.touching(hero, coin));
            was_touching = stage.touching(hero, coin);
            assert_eq!(
                [stage.just_touched(hero, coin), stage.just_touched(coin, hero)],
                [is_new; 2],
                "seed {seed}"
            );
        };
        for _ in 0..100 {
            if asks_first {
                ask(&stage);
            }
            stage[hero].position.x += random.range(-3..=3) as f32 * random.either(0.0, 1.5);
            stage[coin].velocity.x = random.range(-1..=1) as f32 * (seed % 3) as f32;
            if !asks_first {
                ask(&stage);
            }
            stage.update(&Input::new(), random.either(TICK, TICK / 2.4));
        }
    }
}

fn picture(stage: &mut Stage) -> Image {
    let mut gfx = Gfx::new(200, 200).unwrap();
    gfx.clear(Color::BLACK);
    stage.draw(&mut gfx);
    gfx.screenshot().unwrap()
}

#[test]
fn the_pointer_finds_turned_and_thick_things_where_they_are_drawn() {
    let adders: [fn(&mut Stage) -> Id; 4] = [
        |stage| stage.ellipse((100.0, 100.0), (80.0, 20.0)).rotated(0.6).id(),
        |stage| stage.rect((40.0, 80.0, 120.0, 30.0)).rotated(-1.0).id(),
        |stage| stage.line((30.0, 100.0), (170.0, 100.0)).thickness(30.0).id(),
        |stage| stage.line((30.0, 40.0), (170.0, 150.0)).thickness(16.0).rotated(1.0).id(),
    ];
    for add in adders {
        let (mut stage, mut input, mut inside) = (Stage::new(), Input::new(), 0);
        let (id, picture) = (add(&mut stage), picture(&mut stage));
        for (x, y) in (0..1600).map(|index| (index % 40 * 5, index / 40 * 5)) {
            input.move_mouse((x as f32 + 0.5, y as f32 + 0.5));
            input.start_frame(0.0);
            stage.update(&input, 0.0);
            let shade = picture.pixel(x, y).unwrap().r;
            assert!(
                (shade > 0.0 && shade < 1.0) || (stage.hovered() == Some(id)) == (shade == 1.0),
                "{x}, {y}"
            );
            inside += u32::from(shade == 1.0);
        }
        assert!(inside > 80);
    }
}

/// Around the pixels of a colour, among some rows.
fn ink(picture: &Image, color: Color, rows: std::ops::Range<u32>) -> Rect {
    let pixels = rows
        .flat_map(|y| (0..200).map(move |x| (x, y)))
        .filter(|&(x, y)| picture.pixel(x, y) == Some(color));
    Rect::from_points(pixels.map(|(x, y)| vec2(x as f32, y as f32))).unwrap()
}

#[test]
fn text_has_an_outline_line_spacing_and_lines_that_align() {
    let mut stage = Stage::new();
    let text = stage
        .text("HHHHH\nH", (100.0, 100.0))
        .centered()
        .colored(Color::RED)
        .outlined(3.0, Color::BLUE)
        .id();
    let seen = picture(&mut stage);
    let [first, second] = [0..100, 100..200].map(|rows| ink(&seen, Color::RED, rows));
    assert!((first.center().x - 100.0).abs() < 2.0 && (second.center().x - 100.0).abs() < 2.0);
    assert!((ink(&seen, Color::BLUE, 0..100).width - first.width - 6.0).abs() <= 1.0);

    stage[text].align(Align::Right).line_spacing(2.0);
    let seen = picture(&mut stage);
    let [high, low] = [0..100, 100..200].map(|rows| ink(&seen, Color::RED, rows));
    assert!(
        (high.right() - low.right()).abs() <= 1.0
            && (low.y - high.y - 2.0 * (second.y - first.y)).abs() <= 2.0
    );

    let art = koma_assets::Source::folder(concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets"));
    let font =
        koma_assets::Assets::new(art).load::<koma_gfx::Font>("platformer/font.fnt").wait().unwrap();
    stage[text].font(&font).line_spacing(1.0);
    picture(&mut stage);
    let expected = koma_gfx::TextLayout::new("HHHHH\nH", &font, 32.0, None).size();
    assert_eq!(stage[text].bounds().size(), expected);
}

#[test]
fn a_misspelt_animation_is_logged_once_for_the_whole_stage() {
    let mut stage = Stage::new();
    let warnings = logged::warnings("gallop", || {
        for _ in 0..3 {
            stage.sprite(&Texture::white(), Vec2::ZERO).animation("gallop", 0..1).start("galop");
        }
    });
    assert_eq!(warnings, ["the object has no animation \"galop\"; did you mean \"gallop\"?"]);
}
