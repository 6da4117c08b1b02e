use koma_gfx::{Texture, escape_markup, strip_markup};
use koma_ui::RichText;

use crate::*;

fn is_red([red, green, ..]: [u8; 4]) -> bool {
    red > 200 && green < 60
}

fn is_letter([_, green, ..]: [u8; 4]) -> bool {
    green > 128
}

fn shown(markup: &str, width: f32) -> Game<RichText> {
    let red = Texture::new(Image::new(8, 4, Color::RED).unwrap());
    Game::sized((300, 120), true, RichText::new(markup).picture("red", &red), move |ui, text| {
        ui.anchor((0.0, 0.0)).width(width).text_size(20.0).rich_text(text);
    })
}

#[test]
fn escaped_text_stays_text_and_the_released_markup_gains_no_tags() {
    let parts = [
        "{", "}", "{{", "}}", "b", "/b", "wave", "res", "lb", "fc:red", "img:x", "pause:1",
        "size:2", "é", " ",
    ];
    let mut random = Random::new(1);
    for _ in 0..5000 {
        let text: String =
            (0..random.range(0..12)).map(|_| *random.pick(&parts).unwrap()).collect();
        assert_eq!(
            RichText::new(format_args!("{{{{b}}}}{}{{{{res}}}}", escape_markup(&text))).text(),
            text
        );
        assert!(RichText::new(&text).text().len() <= strip_markup(&text).len());
    }
    let new_tags = "{{b}}{{i}}{{wave}}{{shake}}{{size:2}}{{speed:2}}{{pause:1}}{{/b}}";
    assert_eq!((strip_markup(new_tags).as_str(), RichText::new(new_tags).text()), (new_tags, ""));
    assert_eq!(RichText::new("{{size:big}}{{f{{b}}c:red}}").text(), "{{size:big}}{{fc:red}}");
}

#[test]
fn the_typewriter_keeps_its_pauses_and_speeds() {
    let mut text =
        RichText::new("ae\u{301}{{pause:1}}c{{speed:0.5}}d{{res}}e{{pause:0.5}}").typewriter(10.0);
    let (mut time, mut arrivals) = (0, Vec::new());
    while !text.is_finished() {
        let before = text.shown().len();
        text.update(0.05);
        time += 50;
        arrivals.extend((text.shown().len() > before).then_some(time));
    }
    assert_eq!((arrivals, time), (vec![100, 200, 1300, 1500, 1600], 2100));
}

#[test]
fn a_picture_takes_its_place_in_a_line_wraps_and_follows_the_direction() {
    let places = |markup, width| {
        let picture = shown(markup, width).picture();
        (ink(&picture, is_letter).unwrap(), ink(&picture, is_red).unwrap())
    };
    let (word, picture) = places("word {{img:red}}", 280.0);
    assert!(
        picture.size() == vec2(40.0, 20.0)
            && picture.x > word.right()
            && (picture.center().y - word.center().y).abs() < 4.0
    );
    let (word, picture) = places("word {{img:red}}", 85.0);
    assert!(picture.y >= word.bottom() && picture.x < word.x + 3.0);
    let (word, picture) = places("שלום {{img:red}}", 280.0);
    assert!(picture.right() < word.x);
    let mut game = shown("word {{img:red}}", 280.0);
    game.state = game.state.clone().typewriter(5.0);
    game.state.update(1.0);
    assert_eq!(ink(&game.frames(1).picture(), is_red), None, "it is typed in its turn");
}

#[test]
fn each_tag_changes_only_its_own_letters() {
    let letters = |markup: &str, frames| {
        ink(&shown(markup, 280.0).frames(frames).picture(), is_letter).unwrap()
    };
    let plain = letters("H", 0);
    assert!((letters("{{size:2}}H", 0).height - 2.0 * plain.height).abs() <= 1.0);
    assert_eq!(letters("{{b}}H", 0).width, plain.width + 1.0);
    assert!(letters("{{i}}H", 0).width > plain.width + 1.0);
    let [waves, shakes, after] = ["{{wave}}H", "{{shake}}H", "{{wave}}{{shake}}{{i}}{{b}}{{res}}H"]
        .map(|markup| [0, 9, 18, 27].map(|frames| letters(markup, frames)));
    assert!(
        waves.iter().any(|own| own.y != plain.y)
            && waves.iter().all(|own| (own.center().x - plain.center().x).abs() <= 1.0)
    );
    assert!(shakes.iter().any(|own| own.x != plain.x) && after == [plain; 4]);
}

#[test]
fn pixel_art_in_a_line_keeps_a_whole_scale_unless_it_is_far_too_large() {
    for (side, expected) in [(4, 8.0), (6, 6.0), (12, 12.0), (64, 8.0)] {
        let red = Texture::new(Image::new(side, side, Color::RED).unwrap());
        let text = RichText::new("a {{img:red}} b").picture("red", &red);
        let mut game = Game::sized((100, 60), true, text, |ui, text| ui.rich_text(text));
        assert_eq!(ink(&game.picture(), is_red).unwrap().size(), Vec2::splat(expected));
    }
}
