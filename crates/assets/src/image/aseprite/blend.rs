//! Aseprite's blend modes, by their numbers in its files. All but the last three are those of CSS.

use koma_math::{Vec3, vec3};

/// Lays one straight-alpha pixel over another.
#[inline]
pub(super) fn blend(back: [u8; 4], front: [u8; 4], opacity: u8, mode: u16) -> [u8; 4] {
    let alpha = ((u32::from(front[3]) * u32::from(opacity) + 127) / 255) as u8;
    if back[3] == 0 || (alpha == 255 && mode == 0) {
        return [front[0], front[1], front[2], alpha];
    }
    if alpha == 0 {
        return back;
    }
    let unit = |pixel: [u8; 4]| vec3(pixel[0].into(), pixel[1].into(), pixel[2].into()) / 255.0;
    let (under, over) = (f32::from(back[3]) / 255.0, f32::from(alpha) / 255.0);
    // Over a translucent pixel, the mode counts for less.
    let strength = 1.0 - (1.0 - under) * (1.0 - under * over);
    let color = unit(front).lerp(mix(unit(back), unit(front), mode), strength);
    let both = over + under * (1.0 - over);
    let channels = unit(back).lerp(color, over / both).extend(both);
    channels.to_array().map(|channel| (channel * 255.0).round() as u8)
}

fn mix(back: Vec3, front: Vec3, mode: u16) -> Vec3 {
    let saturation = |color: Vec3| color.max_element() - color.min_element();
    let saturated = |color: Vec3, wanted: f32| {
        (color - color.min_element()) * wanted / saturation(color).max(1e-9)
    };
    match mode {
        12 => lit(saturated(front, saturation(back)), luminosity(back)),
        13 => lit(saturated(back, saturation(front)), luminosity(back)),
        14 => lit(front, luminosity(back)),
        15 => lit(back, luminosity(front)),
        _ => Vec3::from([0, 1, 2].map(|channel| mix_channel(back[channel], front[channel], mode))),
    }
}

fn mix_channel(back: f32, front: f32, mode: u16) -> f32 {
    let ratio = |top: f32, bottom: f32| (top / bottom.max(1e-9)).min(1.0);
    let hard_light = |back: f32, front: f32| match front < 0.5 {
        true => 2.0 * back * front,
        false => 1.0 - 2.0 * (1.0 - back) * (1.0 - front),
    };
    match mode {
        1 => back * front,
        2 => back + front - back * front,
        3 => hard_light(front, back),
        4 => back.min(front),
        5 => back.max(front),
        6 => ratio(back, 1.0 - front),
        7 => 1.0 - ratio(1.0 - back, front),
        8 => hard_light(back, front),
        9 if front <= 0.5 => back - (1.0 - 2.0 * front) * back * (1.0 - back),
        9 if back <= 0.25 => {
            back + (2.0 * front - 1.0) * ((16.0 * back - 12.0) * back + 3.0) * back
        }
        9 => back + (2.0 * front - 1.0) * (back.sqrt() - back),
        10 => (back - front).abs(),
        11 => back + front - 2.0 * back * front,
        16 => (back + front).min(1.0),
        17 => (back - front).max(0.0),
        18 => ratio(back, front),
        _ => front,
    }
}

fn luminosity(color: Vec3) -> f32 {
    color.dot(vec3(0.3, 0.59, 0.11))
}

/// The colour at another luminosity, greyed as far as it must be to stay in range.
fn lit(color: Vec3, wanted: f32) -> Vec3 {
    let tinge = color - luminosity(color);
    let room = (wanted / (-tinge.min_element()).max(1e-9))
        .min((1.0 - wanted) / tinge.max_element().max(1e-9));
    wanted + tinge * room.min(1.0)
}
