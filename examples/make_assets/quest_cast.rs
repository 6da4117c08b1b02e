//! The adventure's hero, villagers, slimes and icons.

use std::path::Path;

use koma::prelude::*;

use crate::quest_art::{INK, inked, letters, picture, shade};

/// Seen from the front, from behind and from the side, without legs.
const HERO: [&str; 3] = [
    "....rrrr.... ..rrpprrrr.. .rrpprrrrrR. .rrrkkkkrrR. rrrkllkllkRR rrkffffkfkRR rrffoffoffRR .rFfoffofFR.
     ..RRffffRR.. ..rrRyyRrr.. .rrbbbbbbrR. .fRbbbbbBRf. ..RkkyykkR.. ...bbbbBB...",
    "....rrrr.... ..rrpprrrr.. .rrpprrrrrR. .rrprrrrrrR. rrrrrrrrrrRR rrrrrrrrrrRR rrrrrrrrrRRR .RrrrrrrRRR.
     ..RRRrrRRR.. ..rrRRRRrr.. .rrrrrrrrrR. .frrrrrrrRf. ..rrRrrRrR.. ..RRRRRRRR..",
    "....rrrr.... ..rrpprrrr.. .rrpprrrrrr. rrrprrrkkkk. rrrrrrklllk. Rrrrrrkffff. RRrrrrfffof. .RRrrrFffof.
     ...RRRRfff.. ...rrrRRy... ..rrrbbbb... .rrrRbfbb... .RrRRkkky... ..RR.BBbb...",
];
pub(crate) const ELDER: &str = "
    ....4444.....y. ....3443....yay ..44ww4444...l. .44ww444443..l. .444fff4443..l. .44ffffff43..l.
    .4ffoffoff3..l. ..FfoffofF...l. ...fffFff....l. ..vvvyyvvv...l. .vvvvvvvvvVvff. .vvVvvvvVVVV.l.
    .ffVvyyvVV...l. ..VvvvvvvV...l. ..vvvvvvVV...l. .yyayyayyaa..k.";
pub(crate) const FISHER: &str = "
    ....nnnn.... ...nnnnmm... ...rrrrRR... nnnnnnnnnmmm .mmmmmmmmll. ..FFFFFFFF.. ..ffoffoff.. ..afoffofa..
    ..aaaFFaaa.. .ggaaaaaagG. gggwaaaawgGG ggGwwaawwGGG ffGwwwww4Gff ..kkkyykkk.. ..BBB..BBB.. ..kkk..kkk..";
pub(crate) const EMBER: &str = "
    .....a.... ....aa.... ....aar... ..a.ayar.. ..aayyar.. .rayywyar. .raywwyar. .raywwyar. ..rayyar.. ...rrrr...";
const HEART: &str =
    ". .rrr.rrr. rwprrrrrR rprrrrrrR rrrrrrrrR .rrrrrrR. ..rrrrR.. ...rRR... ....R....";
const SWORD: &str = "
    ........ww .......ww3 ......ww3. .....ww3.. .y..ww3... .yaww3.... ..ya3..... ..lya..... .lk.aa.... yk........";
const ICONS: [(&str, &str); 7] = [
    ("ember", EMBER),
    ("heart", HEART),
    ("sword", SWORD),
    (
        "lantern",
        "...3333... ...3..2... ..mmmmll.. .mmllllkk. .lyywwyak. .lywwwwak. .lyywwyak. .layyyaak. .mmllllkk. ..kkkkkk..",
    ),
    ("key", ". . .yyy...... ywyya..... yy.yyyyyyy yy.yaaayay yyyya..y.y .aaa...a.a"),
    (
        "tonic",
        "...mmml... ...4cc3... ....cC.... ...cccC... ..cwrrrC.. .cwprrrRC. .crrrrrRC. .crrrrRRC. ..CRRRRC.. ...CCCC...",
    ),
    ("prompt", ". . . ..wwwwww.. ..wyyyya.. ...yyya... ....ya...."),
];

pub(crate) fn save_all(folder: &Path) -> koma::Result<()> {
    let save = |name: &str, image: Image| image.save_png(folder.join(format!("{name}.png")));
    save(
        "hero",
        picture(64, 80, |x, y| inked(|u, v| hero(y / 20, x / 16, u, v), x % 16 - 2, y % 20 - 3))?,
    )?;
    save(
        "slime",
        picture(80, 18, |x, y| inked(|u, v| slime(x / 20, 1.0, u, v), x % 20 - 10, y - 16))?,
    )?;
    save(
        "king",
        picture(160, 36, |x, y| inked(|u, v| slime(x / 40, 2.0, u, v), x % 40 - 20, y - 34))?,
    )?;
    for (name, rows) in ICONS {
        save(name, picture(12, 12, |x, y| inked(|x, y| letters(rows, x, y), x - 1, y - 1))?)?;
    }
    for (name, rows) in [("elder", ELDER), ("fisher", FISHER)] {
        let bust = |x, y| letters(rows, x, y).filter(|_| x < 12);
        save(name, picture(32, 32, |x, y| inked(bust, x / 2 - 2, y / 2 - 3).or(Some(0x4a3a70)))?)?;
    }
    Ok(())
}

/// The rows of the sheet face down, up, right and left.
fn hero(row: i32, step: i32, x: i32, y: i32) -> Option<u32> {
    let legs = match (row < 2, step) {
        (true, 1) => "...kk..kk... ...kk..kk... ...ll.......",
        (true, 3) => "...kk..kk... ...kk..kk... .......ll...",
        (true, _) => ". ...kk..kk... ...ll..ll...",
        (false, 1) => "....kk.kk... ...kk...kll. ...ll.......",
        (false, 3) => "....kkkk.... ...llkkk.... ......lll...",
        (false, _) => ". .....kkk.... .....llll...",
    };
    let x = if row == 3 { 11 - x } else { x };
    letters(HERO[row.min(2) as usize], x, y + step % 2).or_else(|| letters(legs, x, y - 13))
}

/// `x` and `y` are from the middle of its foot. A large one has a crown.
fn slime(frame: i32, size: f32, x: i32, y: i32) -> Option<u32> {
    let radii =
        [vec2(7.0, 7.5), vec2(8.2, 6.2), vec2(7.0, 7.5), vec2(6.0, 9.0)][frame as usize] * size;
    let crown = "y...yy...y yy.ywyy.ya yyyyrryyya yyyyrryyaa aaaaaaaaaa";
    let crown = letters(crown, x + 5, y + (radii.y * 1.4) as i32 + 3).filter(|_| size > 1.0);
    let at = vec2(x as f32 + 0.5, y as f32) / radii + vec2(0.0, 0.4);
    let eye = (vec2(at.x.abs() - 0.38, at.y + 0.1) * radii / size).abs();
    let ramp = [0x4a2a86, 0x7a3cb4, 0xb052d4, 0xdc7ce8, 0xffd0f8];
    crown.or((y <= 0 && at.length() < 1.0).then(|| match () {
        _ if eye.x < 0.55 && eye.y < 1.0 => INK,
        _ if eye.x < 1.5 && eye.y < 1.6 => 0xfff8ea,
        _ => shade(ramp, 0.95 - at.distance(vec2(-0.3, -0.65)) * 0.56),
    }))
}
