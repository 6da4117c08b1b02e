//! Tests of the stage, through the public API.

mod beginners;
#[path = "../../../../tests/support/logged.rs"]
mod logged;

use koma_assets::Image;
use koma_gfx::{Gfx, Texture};
use koma_input::{Input, Mouse};
use koma_math::{Color, vec2};
use koma_stage::{Id, Stage};

/// The highest that an object gets in two seconds.
fn run(stage: &mut Stage, id: Id, frames_per_second: u16) -> f32 {
    let frame = |_| {
        stage.update(&Input::new(), 1.0 / f32::from(frames_per_second));
        stage[id].position.y
    };
    (0..2 * frames_per_second).map(frame).fold(f32::MAX, f32::min)
}

fn hero_on_a_floor() -> (Stage, Id) {
    let mut stage = Stage::new();
    stage.rect((-999.0, 10.0, 1999.0, 1.0)).platform();
    let hero = stage.rect((0.0, -500.0, 10.0, 10.0)).gravity(14.0).air_jumps(false).id();
    stage[hero].jump(50.0);
    assert!(run(&mut stage, hero, 60) == -500.0 && stage[hero].is_standing());
    (stage, hero)
}

#[test]
fn a_jump_peaks_at_its_height_at_any_frame_rate() {
    // At 24 frames a second the peak itself falls between frames.
    for (rate, tolerance) in [(24, 1.5), (60, 0.01), (144, 0.01), (500, 0.01)] {
        for height in [3.0, 100.0, 257.5] {
            let (mut stage, hero) = hero_on_a_floor();
            stage[hero].jump(height);
            assert!(
                (run(&mut stage, hero, rate) + height).abs() < tolerance
                    && stage[hero].position.y.abs() < 0.01,
                "{rate} {height}"
            );
        }
    }
}

#[test]
fn a_platform_holds_from_above_and_carries_and_a_block_stops_from_all_sides() {
    let (mut stage, hero) = hero_on_a_floor();
    let ledge = stage.rect((-50.0, -40.0, 100.0, 10.0)).block().id();
    stage[hero].jump(100.0);
    assert!((run(&mut stage, hero, 60) + 30.0).abs() < 0.01);
    stage[ledge].platform();
    stage[hero].jump(100.0);
    run(&mut stage, hero, 60);
    stage[ledge].moving((1.0, 0.0));
    run(&mut stage, hero, 60);
    assert_eq!(stage[hero].position.round(), vec2(120.0, -50.0));
    stage[ledge].not_solid();
    stage.rect((200.0, -99.0, 1.0, 999.0)).block();
    stage[hero].moving((500.0, 0.0));
    run(&mut stage, hero, 60);
    assert_eq!(stage[hero].position.round(), vec2(190.0, 0.0));
}

#[test]
fn contact_is_by_true_trimmed_shapes_and_a_removed_handle_is_harmless() {
    let mut stage = Stage::new();
    let (ball, wall) = (
        stage.circle((0.0, 0.0), 10.0).moving((1.0, 0.0)).id(),
        stage.rect((8.0, 8.0, 9.0, 9.0)).trim(1.0, 0.0, 0.0, 0.0).id(),
    );
    let seen = [(); 4].map(|()| {
        stage.update(&Input::new(), 1.0 / 60.0);
        (stage.touching(ball, wall), stage.just_touched(ball, wall))
    });
    assert_eq!(seen, [(false, false), (false, false), (true, true), (true, false)]);
    stage.remove(ball);
    stage[ball].jump(9.0).position.x = 9.0;
    assert!(!stage.touching(ball, wall) && stage.get(ball).is_none());
}

#[test]
fn the_pointer_hovers_clicks_and_drags_the_front_object() {
    let (mut stage, mut input) = (Stage::new(), Input::new());
    let [_, front] = [(); 2].map(|()| stage.rect((0.0, 0.0, 20.0, 20.0)).draggable(true).id());
    input.move_mouse((5.0, 5.0));
    input.press(Mouse::Left);
    let seen = [5.0, 90.0].map(|x| {
        input.move_mouse((x, 5.0));
        input.start_frame(0.0);
        stage.update(&input, 0.0);
        (stage.hovered(), stage.clicked(), stage.held())
    });
    assert_eq!(
        (seen, stage[front].position),
        ([(Some(front), Some(front), Some(front)), (None, None, Some(front))], vec2(80.0, -5.0))
    );
}

#[test]
fn strips_play_and_a_background_scrolls_behind_everything() {
    let (mut stage, mut gfx) = (Stage::new(), Gfx::new(4, 1).unwrap());
    let strip = Texture::new(
        Image::from_fn(3, 1, |x, _| [Color::RED, Color::LIME, Color::BLUE][x as usize]).unwrap(),
    );
    let sprite = stage.sprite(&strip, (0.0, 0.0)).strip(3, 2).animation("end", 1..3).id();
    stage.background(&strip).moving((1.0, 0.0));
    let frames = [(); 4].map(|()| {
        stage[sprite].start("end");
        stage.update(&Input::new(), 1.0 / 60.0);
        (stage[sprite].frame(), stage[sprite].has_played_once())
    });
    assert_eq!(frames, [(1, false), (2, false), (2, false), (1, true)]);
    stage.set_paused(true);
    stage.update(&Input::new(), 0.1);
    stage.draw(&mut gfx);
    assert_eq!(
        [0, 1, 2, 3].map(|x| gfx.screenshot().unwrap().pixel(x, 0).unwrap()),
        [Color::LIME, Color::RED, Color::LIME, Color::BLUE]
    );
}
