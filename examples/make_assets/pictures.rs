use std::f32::consts::{PI, TAU};

use koma::gfx::Path;
use koma::prelude::*;

const INK: Color = Color::hex(0x2b2140);

pub(crate) type Painter = fn(&mut Gfx);

pub(crate) fn save_all(folder: &std::path::Path) -> koma::Result<()> {
    let pictures: [(&str, u32, u32, Painter); 9] = [
        ("bunny", 52, 76, bunny),
        ("hero", 128, 128, hero),
        ("spark", 64, 64, spark),
        ("brick", 120, 48, brick),
        ("coin", 384, 48, coin),
        ("panel", 48, 48, panel),
        ("tree", 160, 256, tree),
        ("crate", 96, 96, wooden_crate),
        ("grass", 128, 128, grass),
    ];
    save(folder, &pictures)
}

/// Draws each picture on a canvas of its size, and saves it under its name.
pub(crate) fn save(
    folder: &std::path::Path,
    pictures: &[(&str, u32, u32, Painter)],
) -> koma::Result<()> {
    let mut gfx = Gfx::new(1, 1)?;
    for &(name, width, height, paint) in pictures {
        let canvas = gfx.canvas(width, height)?;
        gfx.with(&canvas, paint);
        gfx.read_canvas(&canvas)?.save_png(folder.join(format!("{name}.png")))?;
    }
    Ok(gfx.end_frame()?)
}

/// A round fox.
fn hero(gfx: &mut Gfx) {
    let (fur, shade, cream) = (Color::hex(0xffa23e), Color::hex(0xf2702c), Color::hex(0xfff3dc));
    let both_sides = |gfx: &mut Gfx, draw: &dyn Fn(&mut Gfx)| {
        for side in [-1.0, 1.0] {
            gfx.with(Transform::at((64.0, 72.0)).scale((side, 1.0)), draw);
        }
    };
    both_sides(gfx, &|gfx| {
        let ear = Path::new().move_to((10.0, -34.0)).quadratic_to((24.0, -56.0), (42.0, -60.0));
        let ear = ear.quadratic_to((50.0, -36.0), (42.0, -14.0)).close();
        gfx.path(&ear).outline(8.0).join(Join::Round).color(INK);
        gfx.path(&ear).gradient(shade, fur, Vec2::Y);
        gfx.triangle((22.0, -34.0), (38.0, -50.0), (39.0, -24.0)).color(Color::hex(0x8a3b3b));
    });
    gfx.ellipse((64.0, 72.0), (55.0, 46.0)).color(INK);
    gfx.ellipse((64.0, 72.0), (51.0, 42.0)).gradient(fur, shade, Vec2::Y);
    both_sides(gfx, &|gfx| {
        let cheek =
            Path::new().move_to((-1.0, 14.0)).cubic_to((10.0, 12.0), (22.0, -2.0), (50.0, 7.0));
        gfx.path(&cheek.cubic_to((46.0, 28.0), (24.0, 42.0), (-1.0, 42.0)).close()).color(cream);
    });
    both_sides(gfx, &|gfx| {
        gfx.ellipse((21.0, -3.0), (6.5, 8.5)).color(INK);
        gfx.ellipse((33.0, 16.0), (7.0, 4.5)).color(Color::hex(0xffb0a0));
        gfx.arc((6.0, 20.0), 6.0, 0.3, PI).outline(2.5).cap(Cap::Round).color(INK);
    });
    gfx.ellipse((64.0, 87.0), (6.5, 4.5)).color(INK);
    for x in [45.0, 87.0] {
        gfx.circle((x, 66.0), 2.6);
    }
}

/// White, to be tinted.
fn bunny(gfx: &mut Gfx) {
    let parts = [
        ((16.0, 19.0), (6.0, 16.0), -0.16),
        ((36.0, 19.0), (6.0, 16.0), 0.16),
        ((15.0, 68.0), (8.0, 5.0), 0.0),
        ((37.0, 68.0), (8.0, 5.0), 0.0),
        ((26.0, 50.0), (22.0, 19.0), 0.0),
    ];
    for (growth, color) in [(2.5, INK), (0.0, Color::WHITE)] {
        for (center, radii, turn) in parts {
            gfx.ellipse(center, Vec2::from(radii) + growth).rotation(turn).color(color);
        }
    }
    for side in [-1.0, 1.0] {
        gfx.ellipse((26.0 + side * 10.0, 19.0), (2.6, 11.0))
            .rotation(side * 0.16)
            .color(Color::PINK);
        gfx.ellipse((26.0 + side * 9.0, 47.0), (2.8, 3.8)).color(INK);
        gfx.ellipse((26.0 + side * 14.0, 55.0), (4.0, 2.5)).color(Color::PINK);
    }
    gfx.ellipse((26.0, 54.0), (3.0, 2.0)).color(INK);
}

/// A soft white glow, made to be tinted.
fn spark(gfx: &mut Gfx) {
    for ring in 1..=32 {
        let share = ring as f32 / 32.0;
        gfx.circle((32.0, 32.0), 32.0 * share).alpha(0.16 * (1.0 - share).powf(1.3) + 0.004);
    }
}

/// A grey glossy block, made to be tinted.
fn brick(gfx: &mut Gfx) {
    let grey = |level: f32| Color::rgb(level, level, level);
    gfx.rect((1.0, 1.0, 118.0, 46.0)).radius(10.0).color(grey(0.55));
    gfx.rect((1.0, 1.0, 118.0, 41.0)).radius(10.0).gradient(grey(0.95), grey(0.76), Vec2::Y);
    gfx.rect((8.0, 5.0, 104.0, 12.0)).radius(6.0).gradient(
        Color::WHITE,
        Color::TRANSPARENT,
        Vec2::Y,
    );
}

/// Eight frames of half a turn.
fn coin(gfx: &mut Gfx) {
    for frame in 0..8 {
        let (center, turn) = (vec2(24.0 + 48.0 * frame as f32, 24.0), frame as f32 / 8.0 * PI);
        let width = turn.cos().abs().max(0.08);
        for depth in -3..=3 {
            let offset = vec2(depth as f32 * turn.sin(), 0.0);
            gfx.ellipse(center + offset, (20.0 * width, 20.0)).color(Color::hex(0xb9731a));
        }
        let face = center + vec2(3.0 * turn.sin() * -turn.cos().signum(), 0.0);
        gfx.with(Transform::at(face).scale((width, 1.0)), |gfx| {
            gfx.circle(Vec2::ZERO, 19.0).gradient(
                Color::hex(0xffeb8a),
                Color::hex(0xf5a623),
                Vec2::ONE,
            );
            gfx.circle(Vec2::ZERO, 14.0).outline(2.0).color(Color::hex(0xd98e1f));
            let star = (0..10).map(|point| {
                Vec2::from_angle(point as f32 * TAU / 10.0 - PI / 2.0)
                    * if point % 2 == 0 { 10.0 } else { 4.5 }
            });
            gfx.polygon(star).color(Color::hex(0xfff8d6));
        });
    }
}

/// A frame whose middle 16 pixels repeat.
fn panel(gfx: &mut Gfx) {
    gfx.rect((0.0, 0.0, 48.0, 48.0)).radius(13.0).color(Color::hex(0xe0b15c));
    gfx.rect((3.0, 3.0, 42.0, 42.0)).radius(10.0).color(Color::hex(0x33294f));
    gfx.rect((6.0, 6.0, 36.0, 36.0)).radius(7.0).border(1.0).color(Color::hex(0x6b5a99));
    for stud in [(24.0, 6.5), (24.0, 41.5), (6.5, 24.0), (41.5, 24.0)] {
        gfx.rect(Rect::from_center(stud, 4.0)).rotation(PI / 4.0).color(Color::hex(0xe0b15c));
    }
}

fn tree(gfx: &mut Gfx) {
    gfx.rect((69.0, 190.0, 22.0, 66.0)).radius(5.0).gradient(
        Color::hex(0x3d2620),
        Color::hex(0x7a5138),
        Vec2::Y,
    );
    for tier in 0..4 {
        let (base, half) = (214.0 - 42.0 * tier as f32, 76.0 - 14.0 * tier as f32);
        let boughs = Path::new()
            .move_to((80.0, base - 84.0))
            .quadratic_to((80.0 + half * 0.4, base - 34.0), (80.0 + half, base - 8.0))
            .quadratic_to((80.0, base + 14.0), (80.0 - half, base - 8.0))
            .quadratic_to((80.0 - half * 0.4, base - 34.0), (80.0, base - 84.0));
        let light = 0.3 + 0.035 * tier as f32;
        gfx.path(&boughs).gradient(
            Color::hsl(135.0, 0.45, light + 0.14),
            Color::hsl(165.0, 0.55, light - 0.12),
            (1.0, 0.5),
        );
    }
}

fn wooden_crate(gfx: &mut Gfx) {
    gfx.clear(Color::hex(0x5e3b22));
    for plank in 0..5 {
        let tone = Color::hsl(29.0, 0.48, 0.42 + 0.025 * (plank % 2) as f32);
        gfx.rect((9.0 + 16.0 * plank as f32, 0.0, 14.5, 96.0)).color(tone);
    }
    for (thickness, color) in [(15.0, Color::hex(0x5e3b22)), (12.0, Color::hex(0xd09a5b))] {
        gfx.line((6.0, 90.0), (90.0, 6.0)).thickness(thickness).color(color);
    }
    gfx.rect(gfx.bounds()).border(13.5).color(Color::hex(0x5e3b22));
    gfx.rect(gfx.bounds().grow(-1.0)).border(11.0).gradient(
        Color::hex(0xe3b070),
        Color::hex(0xc08848),
        Vec2::Y,
    );
    for nail in gfx.bounds().grow(-6.5).corners() {
        gfx.circle(nail, 2.0).color(Color::hex(0x5e3b22));
    }
}

/// Everything is drawn nine times, so that it tiles.
fn grass(gfx: &mut Gfx) {
    gfx.clear(Color::hex(0x62ad55));
    for copy in 0..9 {
        let offset = vec2((copy % 3 - 1) as f32, (copy / 3 - 1) as f32) * 128.0;
        let mut random = Random::new(3);
        for index in 0..60 {
            let at = offset + vec2(random.range(0.0..128.0), random.range(0.0..128.0));
            let tone = Color::hsl(random.range(95.0..125.0), 0.4, random.range(0.42..0.58));
            if index < 24 {
                gfx.circle(at, 26.0).radial_gradient(tone, tone.with_alpha(0.0)).alpha(0.6);
            } else {
                let tuft = [(-3.0, -4.0), (-1.0, 0.0), (0.0, -5.0), (1.0, 0.0), (3.0, -4.0)];
                gfx.polyline(tuft.map(|point| at + Vec2::from(point)))
                    .thickness(1.3)
                    .join(Join::Round)
                    .color(tone)
                    .layer(1);
            }
        }
    }
}
