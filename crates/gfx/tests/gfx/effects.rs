use koma_gfx::{Clip, Effect, EffectError, Filter, Mesh, Vertex, Wrap};
use koma_math::{Mat4, Vec2, ivec2, vec2, vec3, vec4};

use crate::*;

const INVERT: &str =
    "fn fragment(in: Fragment) -> vec4f { return vec4f(in.color.a - in.color.rgb, in.color.a); }";
const PAINT: &str = "@group(3) @binding(0) var<uniform> paint: vec4f;
    fn fragment(in: Fragment) -> vec4f { return paint; }";

#[test]
fn one_function_serves_sprites_shapes_meshes_and_text() {
    let (mut gfx, invert) = (gfx(48, 24), Effect::new(INVERT).unwrap());
    let wedge = Mesh::triangles([(30.0, 0.0), (48.0, 0.0), (30.0, 9.0)].map(Vertex::new)).unwrap();
    let mut scene = |effect: Option<&Effect>, color: Color| {
        frame(&mut gfx, |g| {
            g.with(effect, |g| {
                g.sprite(&solid(WHITE), (4.0, 4.0)).color(color);
                g.circle((16.0, 5.0), 4.0).color(color);
                g.triangle((22.0, 0.0), (28.0, 2.0), (23.0, 8.0)).color(color);
                g.mesh(&wedge).color(color);
                g.text("Koma", (0.0, 8.0)).size(12.0).color(color);
            });
        })
    };
    let expected = scene(None, Color::CYAN);
    assert_pixels(&scene(Some(&invert), Color::RED), 1, |x, y| at(&expected, x, y));
}

#[test]
fn each_scope_captures_the_values_and_all_share_a_draw_call() {
    let (mut gfx, mut paint) = (gfx(4, 1), Effect::new(PAINT).unwrap());
    let colors = [RED, GREEN, GREEN, BLUE];
    let image = frame(&mut gfx, |g| {
        for (color, x) in colors.into_iter().zip(0..) {
            paint.set("paint", Color::from(color)).unwrap();
            g.with(&paint, |g| drop(g.sprite(&solid(WHITE), centre(x, 0)).size(1.0)));
        }
        drop(paint);
    });
    assert_pixels(&image, 0, |x, _| colors[x as usize]);
    assert_eq!(gfx.stats().draw_calls, 1);
}

#[test]
fn every_kind_of_uniform_arrives() {
    let mut effect = Effect::new(
        "struct Light { place: vec3f, power: f32 }
        struct All { a: f32, b: vec2i, c: u32, m: mat4x4f, n: mat3x3f, list: array<vec3f, 3>, lights: array<Light, 2> }
        @group(3) @binding(4) var<uniform> all: All;
        @group(3) @binding(1) var<uniform> lone: vec4f;
        fn fragment(in: Fragment) -> vec4f {
            var values = array(all.a, f32(all.b.y), f32(all.c), all.m[3].y, all.n[2].y, all.list[1].z, all.list[2].x,
                all.lights[1].power, lone.z, koma.time, koma.target_size.x, texture_size().x);
            return vec4f(values[u32(in.pixel.x)] / 255.0, 0.0, 0.0, 1.0);
        }",
    )
    .unwrap();
    effect.set("a", 10.0).unwrap();
    effect.set("b", ivec2(-1, 20)).unwrap();
    effect.set("c", 30_u32).unwrap();
    effect.set("m", Mat4::from_translation(vec3(0.0, 40.0, 0.0))).unwrap();
    effect.set("n", koma_math::glam::Mat3::from_translation(vec2(0.0, 50.0))).unwrap();
    effect.set("list", [vec3(1.0, 2.0, 3.0), vec3(4.0, 5.0, 60.0)]).unwrap();
    effect.set("lights[1].power", 70.0).unwrap();
    effect.set("lone", vec4(0.0, 0.0, 80.0, 0.0)).unwrap();
    let mut gfx = gfx(12, 1);
    gfx.set_time(90.0);
    let image =
        frame(&mut gfx, |g| g.with(&effect, |g| drop(g.sprite_rect(&solid(RED), g.bounds()))));
    assert_pixels(&image, 0, |x, _| {
        [[10, 20, 30, 40, 50, 60, 0, 70, 80, 90, 12, 4][x as usize], 0, 0, 255]
    });
}

#[test]
fn a_wrong_name_or_type_is_an_error_that_names_the_field() {
    let mut paint = Effect::new(PAINT).unwrap();
    let unknown = paint.set("pain", 1.0).unwrap_err().to_string();
    assert!(unknown.contains("\"pain\"") && unknown.ends_with("it has: paint"), "{unknown}");
    let mismatch = paint.set("paint", [1.0, 2.0]).unwrap_err().to_string();
    assert_eq!(mismatch, "\"paint\" in <effect> is vec4f, but the value given is array<f32, 2>");
}

#[test]
fn shader_errors_point_at_the_users_line() {
    let cases = [
        ("\n\nfn fragment(in: Fragment) -> vec4f {\n    return colour;\n}", 4, "colour"),
        (
            "fn fragment(in: Fragment) -> vec4f {\r\n    let é = 1.0\r\n    return in.color;\r\n}",
            3,
            "expected",
        ),
        ("\nfn fragment(in: Fragment) -> vec4f {\n    return in.uv;\n}", 3, "vec"),
        (
            "\nfn fragment(uv: vec2f) -> vec4f { return vec4f(); }",
            2,
            "fn fragment(in: Fragment) -> vec4f",
        ),
        (
            "\nfn fragment(in: Fragment) -> f32 { return 1.0; }",
            2,
            "fn fragment(in: Fragment) -> vec4f",
        ),
        ("fn fragment(in: Fragment) -> vec4f {\n    return in.color;\n", 2, "not closed"),
        (&format!("\n@group(0) @binding(5) var<uniform> a: f32;\n{INVERT}"), 2, "@group(3)"),
        (&format!("\n\nfn sample_texture() {{}}\n{INVERT}"), 3, "sample_texture"),
        (&format!("const PASSES = array(0.5f);\n{INVERT}"), 1, "ends in 1"),
        ("fn main() {}", 1, "define `fn fragment"),
        ("", 1, "define `fn fragment"),
    ];
    for (source, expected_line, expected_words) in cases {
        let Err(EffectError::Shader { line, message, .. }) = Effect::new(source) else {
            panic!("{source}")
        };
        assert!(
            line == expected_line && message.contains(expected_words),
            "{source}\nline {line}: {message}"
        );
    }
}

#[test]
fn an_effect_file_loads_in_any_encoding_and_a_broken_one_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let utf16: Vec<u8> =
        format!("\u{feff}// é\r\n{INVERT}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(folder.path().join("good.wgsl"), utf16).unwrap();
    std::fs::write(folder.path().join("bad.wgsl"), "\nfn fragment( {").unwrap();
    let assets = koma_assets::Assets::new(koma_assets::Source::folder(folder.path()));
    let [good, bad] = ["good.wgsl", "bad.wgsl"].map(|name| assets.load::<Effect>(name));
    assert!(bad.wait().unwrap_err().to_string().contains("bad.wgsl:2:"));
    let mut gfx = gfx(2, 2);
    for (effect, expected) in [(good.wait().unwrap(), [0, 255, 255, 255]), (bad, RED)] {
        let image =
            frame(&mut gfx, |g| g.with(&effect, |g| drop(g.rect(g.bounds()).color(Color::RED))));
        assert_pixels(&image, 0, |_, _| expected);
    }
}

#[test]
fn a_packed_texture_is_sampled_like_a_lone_one() {
    let shift = Effect::new(
        "fn fragment(in: Fragment) -> vec4f { return sample_texture(in.uv * 3.0 - 1.0); }",
    )
    .unwrap();
    let texel = |x: u32, y: u32| [x as u8 * 60, y as u8 * 60, 0, 255];
    let mut gfx = gfx(12, 12);
    let _neighbours = [(); 4].map(|()| solid(BLUE)).map(|blue| gfx.upload(&blue).map(|()| blue));
    for picture in [texture(4, 4, texel), texture(4, 4, texel).mipmaps(Filter::Nearest)] {
        let image =
            frame(&mut gfx, |g| g.with(&shift, |g| drop(g.sprite_rect(&picture, g.bounds()))));
        assert_pixels(&image, 0, |x, y| texel(x.clamp(4, 7) - 4, y.clamp(4, 7) - 4));
    }
}

#[test]
fn extra_textures_come_with_their_own_sampling() {
    let mut effect = Effect::new(
        "@group(3) @binding(0) var pattern: texture_2d<f32>;
        @group(3) @binding(1) var pattern_sampler: sampler;
        fn fragment(in: Fragment) -> vec4f { return textureSample(pattern, pattern_sampler, in.uv * 2.0); }",
    )
    .unwrap();
    let mut gfx = gfx(8, 8);
    let mut draw = |effect: &Effect| {
        frame(&mut gfx, |g| g.with(effect, |g| drop(g.sprite_rect(&solid(RED), g.bounds()))))
    };
    assert_white_box(&draw(&effect), 0..8, 0..8);
    effect.set("pattern", &quarters().wrap(Wrap::Repeat)).unwrap();
    assert_pixels(&draw(&effect), 0, |x, y| {
        [RED, GREEN, BLUE, WHITE][(y / 2 % 2 * 2 + x / 2 % 2) as usize]
    });
}

#[test]
fn a_vertex_hook_or_a_whole_shader_moves_the_corners() {
    let hook =
        "fn vertex(in: Vertex) -> Vertex { var out = in; out.position.x += 4.0; return out; }";
    let whole = "struct Out { @builtin(position) clip: vec4f }
        @vertex fn corners(in: VertexInput) -> Out {
            let place = read_vertex(in).position + vec3f(4.0, 0.0, 0.0);
            return Out(koma.projection * koma.view * koma.world * vec4f(place, 1.0));
        }
        @fragment fn pixels(in: Out) -> @location(0) vec4f { return vec4f(1.0); }";
    let mut gfx = gfx(12, 4);
    for source in [hook, whole] {
        let effect = Effect::new(source).unwrap();
        assert_white_box(
            &frame(&mut gfx, |g| g.with(&effect, |g| drop(g.sprite(&solid(WHITE), (2.0, 2.0))))),
            4..8,
            0..4,
        );
    }
}

#[test]
fn a_whole_shader_writes_several_canvases_at_once() {
    let effect = Effect::new(
        "struct Outputs { @location(0) color: vec4f, @location(1) swapped: vec4f }
        @fragment fn both(in: Varyings) -> Outputs {
            let color = read_fragment(in).color;
            return Outputs(color, color.bgra);
        }",
    )
    .unwrap();
    let mut gfx = gfx(1, 1);
    let [first, second] = [(); 2].map(|()| gfx.canvas(4, 2).unwrap());
    gfx.with([&first, &second], |g| {
        g.with(&effect, |g| drop(g.rect(g.bounds()).color(Color::RED)));
        g.rect((0.0, 0.0, 2.0, 2.0));
    });
    assert_pixels(&gfx.read_canvas(&first).unwrap(), 0, |x, _| if x < 2 { WHITE } else { RED });
    assert_pixels(&gfx.read_canvas(&second).unwrap(), 0, |_, _| BLUE);
}

#[test]
fn post_processing_chains_obeys_the_clip_and_spares_later_draws() {
    let swap = Effect::new("fn fragment(in: Fragment) -> vec4f { return in.color.gbra; }").unwrap();
    let invert = Effect::new(INVERT).unwrap();
    let image = frame(&mut gfx(3, 1), |g| {
        g.rect(g.bounds()).color(Color::RED).layer(9);
        g.post_process(&swap);
        g.with(Clip((1.0, 0.0, 2.0, 1.0)), |g| g.post_process(&invert));
        g.pixel((2.0, 0.0)).color(Color::RED).layer(-9);
    });
    assert_pixels(&image, 0, |x, _| [BLUE, [255, 255, 0, 255], RED][x as usize]);
}

#[test]
fn the_outline_follows_its_taps() {
    let dot = texture(9, 9, |x, y| if (x, y) == (4, 4) { WHITE } else { [0; 4] });
    let mut outline = Effect::outline(Color::RED);
    outline.set("weight", 0.25).unwrap();
    let image = frame(&mut gfx(9, 9), |g| g.with(&outline, |g| drop(g.sprite(&dot, (4.5, 4.5)))));
    assert_pixels(&image, 1, |x, y| match (x.abs_diff(4), y.abs_diff(4)) {
        (0, 0) => WHITE,
        (0, 2) | (2, 0) => [128, 0, 0, 255],
        (2, 2) => [64, 0, 0, 255],
        _ => BLACK,
    });
}

#[test]
fn the_blur_is_a_gaussian() {
    let image = frame(&mut gfx(41, 41), |g| {
        g.rect((16.0, 16.0, 9.0, 9.0));
        g.post_process(&Effect::blur(12.0));
    });
    let weight = |offset: i32| {
        (-(offset * offset) as f32 / 32.0).exp() / (4.0 * std::f32::consts::TAU.sqrt())
    };
    let spread = |at: u32| (16..25).map(|from| weight(from - at as i32)).sum::<f32>();
    assert_pixels(&image, 2, |x, y| grey(spread(x) * spread(y)));
}

#[test]
fn bloom_spreads_only_what_is_bright() {
    let mut gfx = gfx(128, 128);
    let mut bloomed = |level: f32| {
        frame(&mut gfx, |g| {
            g.rect((56.0, 56.0, 16.0, 16.0)).color(Color::rgb(level, 0.0, 0.0));
            g.post_process(&Effect::bloom());
        })
    };
    assert_area(&bloomed(0.4), 256.0 * 0.4, 0.001);
    let bright = bloomed(1.0);
    let glow = [73, 80, 90, 120].map(|x| at(&bright, x, 64)[0]);
    assert!(
        glow.is_sorted_by(|a, b| a > b) && glow[3] == 0 && at(&bright, 64, 64) == RED,
        "{glow:?}"
    );
}

#[test]
fn the_television_has_lines_and_dark_corners() {
    let image = frame(&mut gfx(90, 90), |g| {
        g.clear(Color::GRAY);
        g.post_process(&Effect::crt());
    });
    assert_eq!(at(&image, 0, 0), BLACK);
    for y in 42..48 {
        let level = 128.0 / 255.0
            * (1.0 - 0.15 * (centre(0, y).dot(Vec2::Y) / 3.0 * std::f32::consts::TAU).cos());
        assert_near(at(&image, 45, y), grey(level), 1);
    }
}

#[test]
fn an_effect_may_name_its_values_after_built_in_functions_that_koma_does_not_call() {
    for name in [
        "all",
        "distance",
        "sqrt",
        "pow",
        "exp",
        "tan",
        "smoothstep",
        "reflect",
        "trunc",
        "radians",
        "modf",
        "fwidth",
    ] {
        let source = format!(
            "@group(3) @binding(0) var<uniform> {name}: f32; fn fragment(in: Fragment) -> vec4f {{ return in.color * {name}; }}"
        );
        Effect::new(&source).unwrap_or_else(|error| panic!("{name}: {error}"));
    }
}
