//! Sprites in a 3D world, with 2D before and after them. Drag to turn; the hero walks to the mouse.

use std::f32::consts::FRAC_PI_2;

use koma::gfx::{Camera3d, Depth, Effect, GfxConfig};
use koma::math::{Mat4, Plane, Quat};
use koma::prelude::*;

const HAZE: Color = Color::hex(0xffe3c2);
const FOG: &str = "
    @group(3) @binding(0) var<uniform> haze: vec4f;

    fn fragment(in: Fragment) -> vec4f {
        let distance = length((koma.view * vec4f(in.position, 1.0)).xyz);
        let sunlit = 0.86 + 0.2 * dot(in.normal, normalize(vec3f(0.6, 0.7, 0.3)));
        return mix(vec4f(in.color.rgb * sunlit, in.color.a), haze * in.color.a, smoothstep(9.0, 46.0, distance));
    }";

fn main() -> koma::Result<()> {
    let config = Config::new("3D sprites").size(960, 540).gfx(GfxConfig::new().msaa(4));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let [hero, coin, tree, wood, grass] = ["hero", "coin", "tree", "crate", "grass"]
        .map(|name| k.assets.load::<Texture>(format!("{name}.png")));
    let (tree, grass) =
        (tree.mipmaps(Filter::Linear), grass.wrap(Wrap::Repeat).mipmaps(Filter::Linear));
    let mut fog = Effect::new(FOG)?;
    fog.set("haze", HAZE)?;
    let mut plant = || {
        let spot = k.random.direction() * k.random.range(11.0..34.0);
        (vec3(spot.x, 0.0, spot.y), k.random.range(3.5..6.0))
    };
    let mut trees: Vec<_> = (0..170).map(|_| plant()).collect();
    let (mut heading, mut walker, mut goal) = (0.9, Vec3::ZERO, Vec3::ZERO);

    while k.start_frame() {
        let time = k.time.elapsed();
        heading += if k.input.down(Mouse::Left) {
            k.input.mouse_delta().x * 0.008
        } else {
            k.time.delta() * 0.1
        };
        let camera =
            Camera3d::looking_at(vec3(heading.cos() * 9.0, 3.0, heading.sin() * 9.0), Vec3::Y);
        let view = camera.view(k.gfx.size());
        let ray = view.ray(k.input.mouse_position());
        if let Some(distance) = ray.hit_plane(Plane::new(Vec3::ZERO, Vec3::Y)) {
            goal = ray.at(distance).clamp_length_max(5.0);
        }
        walker = walker.move_towards(goal, 3.0 * k.time.delta());
        // Soft edges blend with what is behind them, so the furthest trees go first.
        trees.sort_by(|a, b| {
            b.0.distance(camera.position).total_cmp(&a.0.distance(camera.position))
        });

        let horizon =
            view.to_screen(camera.position + camera.direction().with_y(0.0)).unwrap_or_default().y;
        k.gfx.clear(HAZE);
        k.gfx.rect((0.0, 0.0, k.gfx.size().x, horizon)).gradient(
            Color::hex(0x7fb8f0),
            HAZE,
            Vec2::Y,
        );
        k.gfx.with((&camera, &fog), |gfx| {
            let flat = Quat::from_rotation_x(-FRAC_PI_2);
            gfx.sprite_3d(&grass, Vec3::ZERO)
                .size(120.0)
                .rotation(flat)
                .source((0.0, 0.0, 6400.0, 6400.0));
            // Flat shapes work in 3D too: these shadows lie on the ground.
            gfx.with(
                (Mat4::from_quat(flat), Depth::off(), Tint(Color::BLACK.with_alpha(0.25))),
                |gfx| {
                    for (place, height) in trees.iter().chain([&(walker, 2.2)]) {
                        gfx.circle((place.x, -place.z), height * 0.22);
                    }
                },
            );
            for place in [
                vec3(-3.2, 0.6, 1.4),
                vec3(1.6, 0.6, -3.6),
                vec3(1.7, 1.8, -3.5),
                vec3(2.9, 0.6, -3.3),
            ] {
                let sides = (0..4).map(|side| Quat::from_rotation_y(side as f32 * FRAC_PI_2));
                for turn in sides.chain([flat]) {
                    gfx.sprite_3d(&wood, place + turn * Vec3::Z * 0.6).size(1.2).rotation(turn);
                }
            }
            for &(place, height) in &trees {
                gfx.sprite_3d(&tree, place)
                    .size(vec2(0.625, 1.0) * height)
                    .origin((0.5, 1.0))
                    .upright_billboard();
            }
            gfx.sprite_3d(&hero, walker).size(1.4).origin((0.5, 0.95)).upright_billboard();
            for index in 0..10 {
                let spot = Vec2::from_angle(index as f32 * 0.628 + time * 0.4) * 2.0;
                let place =
                    walker + vec3(spot.x, 0.6 + (time * 3.0 + index as f32).sin() * 0.1, spot.y);
                gfx.sprite_3d(&coin, place)
                    .cell((time * 10.0) as u32 + index, (8, 1))
                    .size(0.45)
                    .billboard();
            }
        });

        if let Some(above) = view.to_screen(walker + Vec3::Y * 1.75) {
            k.gfx
                .rect(Rect::from_center(above, (64.0, 26.0)))
                .radius(13.0)
                .color(Color::hex(0x2b2140))
                .alpha(0.85);
            k.gfx.text("Koma", above).size(16.0).centered();
        }
        k.end_frame()?;
    }
    Ok(())
}
