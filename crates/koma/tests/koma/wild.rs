//! The public calls, in a random order with wild values. Nothing may panic, hang or upset wgpu.

use koma::gfx::{
    Batch, Camera3d, CanvasOptions, Cull, Depth, Effect, GfxError, Layer, Mesh, Path, PixelSnap,
    SpanStyle, Stencil, Vertex,
};
use koma::input::{Event, PadAxis};
use koma::math::Quat;
use koma::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng, TestRunner};

use crate::config;

/// Which call to make, and the numbers to make it with.
type Call = (u8, [f32; 8]);

fn calls() -> impl Strategy<Value = Vec<Call>> {
    let extremes = [
        0.0,
        -0.0,
        1.0,
        -1.0,
        1e-40,
        1e-7,
        1e6,
        -1e6,
        4e9,
        1e20,
        f32::MAX,
        f32::MIN,
        f32::INFINITY,
        f32::NEG_INFINITY,
        f32::NAN,
    ];
    let number = prop_oneof![3 => -8.0..40.0_f32, 1 => 0.0..1.0_f32, 2 => proptest::sample::select(extremes.to_vec())];
    proptest::collection::vec((any::<u8>(), proptest::array::uniform8(number)), 1..40)
}

/// Runs each list of calls as a frame of one game, which keeps whatever state they leave.
/// `PROPTEST_CASES` asks for a longer run.
fn run(cases: u32, k: Koma, frame: impl FnMut(&mut Koma, &[Call])) {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |asked| asked.parse().unwrap());
    let settings = proptest::test_runner::Config {
        cases,
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Default::default()
    };
    let mut runner =
        TestRunner::new_with_rng(settings, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let game = std::cell::RefCell::new((k, frame));
    let outcome = runner.run(&calls(), |calls| {
        let (k, frame) = &mut *game.borrow_mut();
        assert!(k.start_frame());
        frame(k, &calls);
        match k.end_frame() {
            Ok(())
            | Err(koma::Error::Gfx(GfxError::CanvasOnItself | GfxError::NotRecordable(_))) => {
                Ok(())
            }
            Err(error) => Err(TestCaseError::fail(error.to_string())),
        }
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

struct Things {
    texture: Texture,
    canvas: Canvas,
    effect: Effect,
    batch: Option<Batch>,
}

fn draw_all(gfx: &mut Gfx, things: &mut Things, mut calls: &[Call]) {
    while let [(call, numbers), rest @ ..] = calls {
        let (inside, after) = rest.split_at(if call % 4 == 0 { rest.len().min(4) } else { 0 });
        match call % 4 {
            0 => draw_in_scope(gfx, things, (call / 4, *numbers), inside),
            1 => draw_picture(gfx, things, (call / 4, *numbers)),
            2 => draw_shape(gfx, (call / 4, *numbers)),
            _ => draw_text(gfx, (call / 4, *numbers)),
        }
        calls = after;
    }
}

fn draw_in_scope(
    gfx: &mut Gfx,
    things: &mut Things,
    (call, [a, b, c, d, e, f, g, h]): Call,
    inside: &[Call],
) {
    let (canvas, effect) = (things.canvas.clone(), things.effect.clone());
    let inner = |gfx: &mut Gfx| draw_all(gfx, things, inside);
    match call % 11 {
        0 => gfx.with(Transform::at((a, b)).rotation(c).scale((d, e)), inner),
        1 => gfx.with(&Camera::centered_on((a, b)).zoom(c).rotation(d), inner),
        2 => gfx.with(
            &Camera::showing((a, b, c, d)).viewport((e, f, g, h)).bounds((h, g, f, e)),
            inner,
        ),
        3 => gfx.with(&Camera3d::looking_at((a, b, c), (d, e, f)).fov(g), inner),
        4 => gfx.with(Clip((a, b, c, d)), inner),
        5 => gfx
            .with((Tint(Color::rgba(a, b, c, d)), Layer(e), Cull(true), PixelSnap(f > 0.0)), inner),
        6 => gfx.with(&canvas, inner),
        7 => gfx.with(&effect, inner),
        8 => gfx.with(Depth::new().offset(a as i32, b), inner),
        9 => gfx.with(Stencil::write(a as u8), inner),
        _ => things.batch = gfx.record(inner).ok(),
    }
}

fn draw_picture(gfx: &mut Gfx, things: &mut Things, (call, [a, b, c, d, e, f, g, h]): Call) {
    let texture = &things.texture;
    match call % 16 {
        0 => _ = gfx.sprite(texture, (a, b)).size((c, d)).rotation(e).origin((f, g)).layer(h),
        1 => _ = gfx.sprite(texture, (a, b)).source((c, d, e, f)).scale(g).inset(h),
        2 => {
            _ = gfx
                .sprite(texture, (a, b))
                .cell(c as u32, (d as u32, e as u32))
                .color(Color::rgba(f, g, h, a))
        }
        3 => {
            _ = gfx
                .sprite_rect(texture, (a, b, c, d))
                .skew((e, f))
                .brightness(g)
                .grayscale(h)
                .snap()
        }
        4 => _ = gfx.nine_slice(texture, (a, b, c, d), (e, f, g, h)).scale(a),
        5 => _ = gfx.three_slice(texture, (a, b), (c, d), e..f).scale(g),
        6 => {
            _ = gfx
                .sprite_3d(texture, (a, b, c))
                .size((d, e))
                .rotation(Quat::from_xyzw(f, g, h, a))
                .billboard()
        }
        7 => {
            let corners = [(a, b), (c, d), (e, f)].map(|corner| Vertex::new(corner).uv((g, h)));
            gfx.mesh(&Mesh::triangles(corners).unwrap()).texture(texture);
        }
        // Each of these drops a handle that earlier draws of the frame may be using.
        8 => things.texture = Texture::new(Image::new(1 + (a as u32) % 40, 9, Color::RED).unwrap()),
        9 => {
            things.texture =
                texture.region((a, b, c, d)).wrap(if e > 9.0 { Wrap::Mirror } else { Wrap::Clamp })
        }
        10 => {
            things.texture = if a > 9.0 {
                Texture::clone(&things.canvas)
            } else {
                texture.mipmaps(Filter::Linear)
            }
        }
        11 => {
            if let Ok(canvas) =
                gfx.canvas_with(a as u32, b as u32, CanvasOptions::new().msaa(c as u32))
            {
                things.canvas = canvas;
            }
        }
        12 => {
            things.effect =
                if a > 9.0 { Effect::blur(b) } else { Effect::outline(Color::rgba(b, c, d, e)) }
        }
        13 => gfx.post_process(&things.effect),
        14 => gfx.clear(Color::rgba(a, b, c, d)),
        _ => things
            .batch
            .iter()
            .for_each(|batch| _ = gfx.batch(batch).transform(Transform::at((a, b)).scale(c))),
    }
}

fn draw_shape(gfx: &mut Gfx, (call, [a, b, c, d, e, f, g, h]): Call) {
    let points = [(a, b), (c, d), (e, f), (g, a), (b, c)];
    let curve =
        Path::new().move_to((a, b)).cubic_to((c, d), (e, f), (g, a)).quadratic_to((b, c), (d, e));
    match call % 10 {
        0 => _ = gfx.rect((a, b, c, d)).radius(e).border(f).rotation(g).alpha(h),
        1 => _ = gfx.ellipse((a, b), (c, d)).outline(e).gradient(Color::RED, Color::BLUE, (f, g)),
        2 => _ = gfx.arc((a, b), c, d, e).outline(f).cap(Cap::Round).shear((g, h)),
        3 => {
            _ = gfx
                .circle((a, b), c)
                .corner_colors([Color::rgba(d, e, f, g)])
                .blend(Blend::Multiply)
        }
        4 => _ = gfx.line((a, b), (c, d)).thickness(e).cap(Cap::Round).outline(f),
        5 => _ = gfx.polygon(points).gradient(Color::RED, Color::BLUE, (h, a)),
        6 => _ = gfx.polyline(points).thickness(h).join(Join::Round).cap(Cap::Round),
        7 => _ = gfx.path(&curve),
        8 => _ = gfx.path(&curve).outline(h),
        _ => gfx.hairline_strip(points.map(|point| (point, Color::WHITE))),
    }
}

fn draw_text(gfx: &mut Gfx, (call, [a, b, c, d, e, f, g, h]): Call) {
    let text =
        ["Hi", "a\tb\r\n\0c d", "é אב 🦊", "{{fc:red}}x{{sw:1e99}}{{", ""][usize::from(call) % 5];
    match call / 5 % 4 {
        0 => {
            _ = gfx
                .text(text, (a, b))
                .size(c)
                .rotation(d)
                .outline(e, Color::RED)
                .shadow((f, g), Color::BLUE)
        }
        1 => {
            _ = gfx
                .text_rect(text, (a, b, c, d))
                .spacing((e, f))
                .letter_gap(g)
                .line_gap(h)
                .markup()
                .centered()
        }
        2 => {
            let span = SpanStyle::new().size(c).outline(d, Color::RED);
            let layout = gfx.text(text, (a, b)).span(a as usize..b as usize, span).wrap(e).layout();
            assert!(
                layout.text().is_char_boundary(layout.index_at(layout.caret(f as usize).min() + g))
            );
            gfx.text_layout(&layout, (a, b)).reveal(h as usize);
        }
        _ => gfx.text(text, (a, b)).each_glyph(|_, look| {
            (look.offset, look.scale, look.rotation) = (vec2(c, d), vec2(e, f), g)
        }),
    }
}

#[test]
fn drawing() {
    let k = Koma::new(config().quiet(true)).unwrap();
    let canvas = k.gfx.canvas(8, 8).unwrap();
    let mut things =
        Things { texture: Texture::white(), canvas, effect: Effect::crt(), batch: None };
    run(300, k, |k, calls| {
        draw_all(&mut k.gfx, &mut things, calls);
        assert!(
            !k.gfx.warnings().iter().any(|warning| warning.contains("cannot run")),
            "{:?}",
            k.gfx.warnings()
        );
        // Whatever came before, ordinary drawing must still work.
        k.gfx.rect(k.gfx.bounds()).color(Color::LIME).layer(f32::INFINITY);
        assert_eq!(k.gfx.screenshot().unwrap().pixel(9, 9), Some(Color::LIME));
    });
}

#[cfg(feature = "audio")]
#[test]
fn sound() {
    let mut k = Koma::new(config().quiet(true)).unwrap();
    let mut sound = Sound::from_samples(8000, 1, [0.5; 900]).unwrap();
    let (mut voice, mut other, bus) =
        (k.sfx.play(&sound).voice(), k.sfx.play(&sound).paused(), k.sfx.bus("wild"));
    run(600, k, |k, calls| {
        assert!(k.sfx.samples().as_flattened().iter().all(|sample| sample.abs() <= 1.0));
        for &(call, [a, b, c, d, e, f, g, h]) in calls {
            match call % 18 {
                0 => {
                    _ = k.sfx.play(&sound).volume(a).pan(b).rate(c).start_at(d).fade_in(e).bus(&bus)
                }
                1 => voice = k.sfx.play(&sound).at((a, b)).range(c, d).priority(e as i32).voice(),
                2 => {
                    voice = k
                        .sfx
                        .play(&sound)
                        .loop_between(f64::from(a)..f64::from(b))
                        .rate(c)
                        .keep_pitch(d > 20.0)
                        .voice()
                }
                3 => {
                    sound = Sound::from_samples(
                        (a * 999.0) as u32,
                        b as usize % 3,
                        [c, d, e, f, g, h].repeat(99),
                    )
                    .unwrap_or(sound.clone())
                }
                4 => std::mem::swap(&mut voice, &mut other),
                5 => voice.over(a).set_volume(b),
                6 => voice.over(a).set_rate(b),
                7 => voice.over(a).set_pan(b),
                8 => voice.seek(a),
                9 => [Voice::play, Voice::pause, Voice::stop, Voice::replay][b as usize % 4](
                    &voice.over(a),
                ),
                10 => voice.set_position((a, b)),
                11 => Crossfade::new(&voice, &other).run(a),
                12 => Crossfade::new(&other, &voice).without_overlap().set_progress(a),
                13 => bus.over(a).set_volume(b),
                14 => [&bus, &k.sfx.master()][c as usize % 2].over(a).set_low_pass(Some(b)),
                15 => k.sfx.set_listener((a, b)),
                16 => k.sfx.set_max_voices((a as usize).min(64)),
                _ => assert!(
                    voice.time().is_finite()
                        && voice.volume().is_finite()
                        && voice.rate().is_finite()
                ),
            }
        }
    });
}

#[test]
fn input_time_and_the_window() {
    run(600, Koma::new(config().quiet(true)).unwrap(), |k, calls| {
        // A frame at the highest speed and rate owes more ticks than a test should run.
        for _ in 0..9 {
            k.tick();
        }
        let heading = k.input.direction([Control::WASD, Control::LEFT_STICK]);
        assert!(heading.length() < 1.001 && k.input.mouse_position().is_finite(), "{heading}");
        assert!(
            k.time.delta().is_finite()
                && k.time.elapsed().is_finite()
                && k.window.size().is_finite()
        );
        for &(call, [a, b, c, d, ..]) in calls {
            let button = [Key::W.into(), Key::Shift.into(), Mouse::Left.into(), Pad::A.on(b as u8)]
                [a as usize % 4];
            match call % 20 {
                0 => k.input.press(button),
                1 => k.input.release(button),
                2 => k.input.move_mouse((a, b)),
                3 => k.input.send(Event::Wheel(vec2(a, b))),
                4 => k.input.send(Event::Touched(c as u64, vec2(a, b))),
                5 => k.input.send(Event::TouchEnded(c as u64)),
                6 => k.input.send(Event::GamepadMoved(
                    a as u8,
                    [PadAxis::LeftX, PadAxis::LeftY][c as usize % 2],
                    b,
                )),
                7 => k.input.send(Event::GamepadDisconnected(a as u8)),
                8 => k.input.send(Event::Composing("é日".repeat(a as usize % 2), Some(b as usize))),
                9 => k.input.send(Event::FocusLost),
                10 => k.input.set_dead_zone(a),
                11 => k.input.set_stick_threshold(a),
                12 => k.input.rumble(a as u8, b, c, d),
                13 => [Input::claim_keyboard, Input::claim_pointer][a as usize % 2](&mut k.input),
                14 => k.time.set_speed(a),
                15 => k.time.set_tick_rate(a),
                16 => k.time.set_max_delta(a),
                17 => k.window.set_frame_cap(Some(a)),
                18 => k.window.send(koma::WindowEvent::ScaleFactor(a)),
                _ => {
                    k.window.send(koma::WindowEvent::Resized((a as u32 % 99, b as u32 % 99).into()))
                }
            }
        }
    });
}
