//! What stands in the adventure's maps: trees, houses, lamps and chests.

use koma::prelude::*;

use crate::quest_art::{INK, LEAF, STONE, WOOD, inked, letters, luck, picture, shade};
use crate::quest_cast::{ELDER, EMBER, FISHER};

pub(crate) struct Prop {
    /// What stands for it in a map.
    pub(crate) letter: char,
    pub(crate) class: &'static str,
    pub(crate) size: (i32, i32),
    /// The size of the part that blocks the way.
    pub(crate) foot: (i32, i32),
    /// Its light's colour, reach and height above the ground.
    pub(crate) light: Option<(u32, u32, u32)>,
    pixel: fn(i32, i32) -> Option<u32>,
}

impl Prop {
    const fn new(
        letter: char,
        class: &'static str,
        size: (i32, i32),
        foot: (i32, i32),
        pixel: fn(i32, i32) -> Option<u32>,
    ) -> Self {
        Self { letter, class, size, foot, light: None, pixel }
    }

    const fn lit(self, color: u32, reach: u32, height: u32) -> Self {
        Self { light: Some((color, reach, height)), ..self }
    }

    pub(crate) fn picture(&self) -> koma::Result<Image> {
        picture(self.size.0, self.size.1, |x, y| inked(self.pixel, x - 1, y - 1))
    }
}

const RED_TILES: [u32; 5] = [0x5c2440, 0x8f3246, 0xc04a48, 0xdf7452, 0xf2a56c];
const SLATES: [u32; 5] = [0x272c58, 0x33477e, 0x446aa6, 0x5f94c6, 0x94c4e0];
const LAMP: &str =
    "...00... .001100. 00111100 .0ywwy0. .0ywwy0. .0ayya0. ..0000.. ...lk... ...lk... ...lk...
    ...lk... ...lk... ...lk... ...lk... ...lk... ...lk... ...lk... ...lk... ..3221.. .332211.";
const BRAZIER: &str = "..raayar.. 3raywwyar1 3333222211 .22221110. ...2110... ....10.... ....21.... ...2211... ..332211..";
const CRYSTAL: &str = "......w....... .....wcC...... .....wcC...... ....wccCb..... ....wccCb..c.. .w..wccCb.wcC.
    wcC.wccCb.wCb. wcCbcccCbwcCb. .cCbccCCbccCb. .ccCbcCCbcCb.. ..cCbcCbbcCb.. .21CbCCbbCb21. 2211122111211.";
const MUSHROOMS: &str =
    "..pppr...... .pwprrr..... pprrwrRR.... .RRRRRR..pr. ...w4...pwrR ...w4....4.. ..ww43...4..";
const CHEST: &str =
    ".yammmmmmmmya. yyammmmmmmmyaa yyallllllllyaa yyallllllllyaa jjjjjjyyjjjjjj yyalllywlllyaa
    yyalllaalllyaa yyallllllllyaa yyakkkkkkkkyaa aaaaaaaaaaaaaa";
const OPEN_CHEST: &str =
    ".yallllllllya. yyakkkkkkkkyaa yyakkkkkkkkyaa aaaaaaaaaaaaaa yjjjjjjjjjjjja yjjjjjjjjjjjja
    yyyyyyyyyyyyaa yyalllywlllyaa yyallllllllyaa yyakkkkkkkkyaa aaaaaaaaaaaaaa";
const BARREL: &str = "..mmmmmm.. .mllllllk. .mllllllk. mmmmmmmlkk 3332222110 mnmlmllklk mnmlmllklk mnmlmllklk 3332222110 .mmlmllkk.";
const FENCE: &str =
    "......nm........ ......ml........ mmmmmmmlmmmmmmmm llllllmlklllllll ......ml........
    mmmmmmmlmmmmmmmm llllllmlklllllll ......ml........ ......lk........";

pub(crate) const PROPS: [Prop; 20] = [
    Prop::new('T', "oak", (42, 48), (10, 6), |x, y| oak(LEAF, x, y)),
    Prop::new('A', "maple", (42, 48), (10, 6), |x, y| {
        oak([0x6a2a44, 0xa53f3e, 0xd9683a, 0xf29c42, 0xffd56b], x, y)
    }),
    Prop::new('P', "pine", (30, 46), (10, 6), pine),
    Prop::new('b', "bush", (20, 16), (14, 7), |x, y| {
        leaves(LEAF, &[(9, 6, 6), (5, 9, 5), (13, 9, 5)], x, y)
    }),
    Prop::new('H', "cottage", (62, 60), (52, 30), |x, y| house(RED_TILES, x, y))
        .lit(0xe07848, 52, 8),
    Prop::new('h', "inn", (62, 60), (52, 30), |x, y| house(SLATES, x, y)).lit(0xe07848, 52, 8),
    Prop::new('B', "beacon", (30, 40), (26, 12), beacon),
    Prop::new('M', "mouth", (38, 32), (0, 0), mouth),
    Prop::new('l', "lamp", (10, 22), (6, 4), |x, y| letters(LAMP, x, y)).lit(0xe87840, 64, 16),
    Prop::new('t', "brazier", (12, 11), (8, 5), |x, y| letters(BRAZIER, x, y))
        .lit(0xff8438, 100, 9),
    Prop::new('c', "crystal", (16, 15), (10, 6), |x, y| letters(CRYSTAL, x, y))
        .lit(0x40c8ff, 90, 6),
    Prop::new('m', "mushrooms", (14, 9), (0, 0), |x, y| letters(MUSHROOMS, x, y))
        .lit(0xff5098, 52, 4),
    Prop::new('*', "ember", (12, 12), (0, 0), |x, y| letters(EMBER, x, y)).lit(0xff8030, 76, 6),
    Prop::new('C', "chest", (16, 12), (14, 8), |x, y| letters(CHEST, x, y)),
    Prop::new('O', "open_chest", (16, 13), (14, 8), |x, y| letters(OPEN_CHEST, x, y)),
    Prop::new('G', "gate", (34, 24), (34, 8), gate),
    Prop::new('o', "barrel", (12, 12), (10, 6), |x, y| letters(BARREL, x, y)),
    Prop::new('f', "fence", (18, 11), (16, 4), |x, y| letters(FENCE, x, y)),
    Prop::new('E', "elder", (16, 18), (10, 6), |x, y| letters(ELDER, x, y)),
    Prop::new('F', "fisher", (14, 18), (10, 6), |x, y| letters(FISHER, x, y)),
];

/// Round clumps, each in front of those before it.
fn leaves(ramp: [u32; 5], clumps: &[(i32, i32, i32)], x: i32, y: i32) -> Option<u32> {
    let rough = luck((x + y / 2 % 2) / 2, y / 2, 7) - 0.5;
    clumps.iter().rev().find_map(|&(middle, top, radius)| {
        let at = ivec2(x - middle, y - top).as_vec2() / radius as f32;
        let light = 0.68 - at.dot(vec2(0.16, 0.34)) - y as f32 * 0.009 + rough * 0.22;
        (at.length() < 0.93 + rough * 0.14).then(|| shade(ramp, light))
    })
}

fn oak(ramp: [u32; 5], x: i32, y: i32) -> Option<u32> {
    let clumps = [
        (20, 26, 10),
        (9, 25, 8),
        (30, 25, 8),
        (8, 17, 8),
        (31, 17, 8),
        (20, 19, 10),
        (26, 9, 8),
        (14, 9, 9),
    ];
    let half = 3 + (y - 41).max(0) / 2;
    let is_trunk = (30..46).contains(&y) && (20 - half..20 + half).contains(&x);
    let bark = if y < 38 { 0.1 } else { 0.45 - (x - 20) as f32 * 0.06 + luck(x, y / 3, 2) * 0.15 };
    leaves(ramp, &clumps, x, y).or(is_trunk.then(|| shade(WOOD, bark)))
}

fn pine(x: i32, y: i32) -> Option<u32> {
    let across = x as f32 - 13.5;
    let boughs = [(0, 13, 6.5), (6, 21, 9.0), (13, 30, 11.5), (21, 38, 14.0)];
    let bough = boughs.into_iter().find_map(|(top, bottom, width)| {
        let down = (y - top) as f32 / (bottom - top) as f32;
        let hem = bottom - (across.abs() as i32 % 4 - 2).abs() - (across.abs() / 5.0) as i32;
        let light = down * 0.9 - 0.2 - across / width * 0.25 + luck(x, y / 2, 5) * 0.15;
        let ramp = [0x183a48, 0x1f5452, 0x2a735c, 0x449662, 0x6cb86a];
        (y <= hem && across.abs() < down * width + 0.6).then(|| shade(ramp, light))
    });
    bough.or((across.abs() < 2.0 && (30..44).contains(&y)).then(|| shade(WOOD, 0.3 - across * 0.1)))
}

fn bricks(x: i32, y: i32, light: f32) -> u32 {
    let along = x + y / 4 % 2 * 3;
    let is_joint = y % 4 == 3 || along % 6 == 0;
    shade(STONE, if is_joint { light - 0.3 } else { light + luck(along / 6, y / 4, 1) * 0.25 })
}

fn house(roof: [u32; 5], x: i32, y: i32) -> Option<u32> {
    let window =
        "kkkkkkkkkk kyywkkyyyk kywykkyyyk kkkkkkkkkk kyyykkyyak kaaakkaaak gprgwgrpgG mmmmmmmmll";
    let from_middle = (2 * x - 59).abs() / 2;
    Some(match (x, y) {
        (42..50, 0..11) => bricks(x, y, if y < 2 { 0.75 } else { 0.45 }),
        (_, 5..33) if from_middle < 23 + (y - 4) / 4 => {
            let (along, down) = (x + (y - 5) / 4 % 2 * 3, (y - 5) % 4);
            let is_edge = down == 3 || (down == 2 && along % 6 == 0);
            let light = 0.66 - y as f32 * 0.008 + luck(along / 6, (y - 5) / 4, 3) * 0.2;
            shade(
                roof,
                if y < 7 {
                    0.9
                } else if is_edge {
                    light - 0.28
                } else {
                    light
                },
            )
        }
        (4..56, 33..58) => letters(window, x - 9, y - 40)
            .or(letters(window, x - 41, y - 40))
            .unwrap_or(match (from_middle, y) {
                (_, ..35) => WOOD[0],
                (..5, 41..) if (x, y) == (32, 50) => 0xffdf6b,
                (..5, 41..) => WOOD[2 + usize::from(x % 3 != 0)],
                (..6, 40..) | (24.., ..53) | (_, 52) => WOOD[1],
                (_, 53..) => bricks(x, y, 0.45),
                (_, ..38) => 0xc4a590,
                _ => 0xf0dcb8,
            }),
        _ => return None,
    })
}

fn beacon(x: i32, y: i32) -> Option<u32> {
    let (from_middle, light) = ((2 * x - 27).abs() / 2, 0.55 - (x - 14) as f32 * 0.022);
    Some(match y {
        0..4 if from_middle < 4 + y * 2 => WOOD[(x + y * 2) as usize / 2 % 3],
        4..6 if from_middle < 12 => {
            if light > 0.45 {
                0xffdf6b
            } else {
                0xf79a3c
            }
        }
        6..11 if from_middle < 17 - y => shade(WOOD, light + 0.5 - y as f32 * 0.06),
        17..23 if from_middle + (2 * y - 39).abs() / 2 < 3 => 0xf79a3c,
        11..30 if from_middle < 6 + y / 12 => bricks(x, y, light - if y < 13 { 0.3 } else { 0.0 }),
        30..38 if from_middle < 11 + (y - 30) / 4 * 3 => {
            if y % 4 == 2 {
                STONE[4]
            } else {
                bricks(x, y + 1, light - 0.1)
            }
        }
        _ => return None,
    })
}

fn mouth(x: i32, y: i32) -> Option<u32> {
    let at = vec2(x as f32 - 17.5, (y as f32 - 18.0).min(0.0));
    match at.length() {
        _ if y > 30 => None,
        ..9.5 => Some(if y > 26 { 0x2e2444 } else { 0x0e0a1c }),
        ..11.0 => Some(INK),
        ..17.6 => Some(bricks(x, y, 0.5 - at.x * 0.01)),
        _ => None,
    }
}

fn gate(x: i32, y: i32) -> Option<u32> {
    let lock = letters(".yyyy. yyyyya yyooya yyooya yyyoya .aaaa.", x - 13, y - 9);
    let is_inside = (0..32).contains(&x) && (0..22).contains(&y);
    let is_bar = x % 5 < 2 || y % 13 / 2 == 2;
    lock.or((is_inside && is_bar).then(|| STONE[if x % 5 == 0 || y % 13 == 4 { 3 } else { 1 }]))
}
