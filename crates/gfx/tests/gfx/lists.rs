use koma_gfx::{raw, *};
use koma_math::{Random, Transform, vec2};

use crate::*;

struct Props {
    textures: [Texture; 3],
    canvases: [Canvas; 3],
    effects: [Effect; 3],
    batch: Batch,
    mesh: Mesh,
}

impl Props {
    fn new(gfx: &mut Gfx) -> Self {
        let mut patterned = Effect::new(
            "@group(3) @binding(0) var pattern: texture_2d<f32>;
            @group(3) @binding(1) var pattern_sampler: sampler;
            fn fragment(in: Fragment) -> vec4f { return in.color * textureSample(pattern, pattern_sampler, in.uv); }",
        )
        .unwrap();
        patterned.set("pattern", &quarters()).unwrap();
        let corners = [(0.0, 0.0), (19.0, 2.0), (4.0, 17.0)];
        Self {
            textures: [
                quarters(),
                quarters().wrap(Wrap::Repeat),
                texture(5, 5, |x, y| [x as u8 * 60, 99, y as u8 * 60, 128]).filter(Filter::Linear),
            ],
            canvases: [(); 3].map(|()| gfx.canvas(48, 48).unwrap()),
            effects: [Effect::outline(Color::RED), Effect::outline(Color::BLUE), patterned],
            batch: gfx.record(|g| drop(g.text("B", (0.0, 0.0)).color(Color::GOLD))).unwrap(),
            mesh: Mesh::triangles(corners.map(|at| Vertex::new(at).color(Color::LIME))).unwrap(),
        }
    }
}

/// `free` are the canvases that are not being drawn to. With `Some`, it uses no layers, and `flushes` says
/// whether to submit after every draw.
fn scribble(
    gfx: &mut Gfx,
    props: &Props,
    free: &[Canvas],
    random: &mut Random,
    flushes: Option<bool>,
) {
    for _ in 0..random.range(1..6) {
        let (place, color) =
            (random.point_in((0.0, 0.0, 48.0, 48.0)), random.color().with_alpha(0.8));
        let layer = if flushes.is_some() { 0 } else { random.range(-1..2) };
        let blend = if random.chance(0.2) { Blend::Add } else { Blend::Alpha };
        let (choice, texture) = (random.range(0..17), random.pick(&props.textures).unwrap());
        let (effect, canvas) = (random.pick(&props.effects).unwrap(), random.range(0..3));
        let mut inner = |g: &mut Gfx, free: &[Canvas]| scribble(g, props, free, random, flushes);
        gfx.with((Layer(layer), blend), |g| match choice {
            0 => drop(g.sprite(texture, place).size(14.0).rotation(place.x)),
            1 => drop(g.sprite(texture, place).size(14.0).corner_colors([color, Color::WHITE])),
            2 => drop(g.circle(place, 7.0).color(color)),
            3 => drop(
                g.polyline([place, vec2(9.0, 9.0), vec2(30.0, 12.0)]).thickness(3.0).color(color),
            ),
            4 => drop(
                g.text(place.x as u32, place).size(9.0 + place.y.floor() % 7.0).outline(1.0, color),
            ),
            5 => g.with(Transform::at(place), |g| drop(g.mesh(&props.mesh).color(color))),
            6 => drop(g.batch(&props.batch).transform(Transform::at(place))),
            7 | 8 => free.get(canvas).into_iter().for_each(|canvas| drop(g.sprite(canvas, place))),
            9 | 10 if canvas < free.len() => {
                let others = [&free[..canvas], &free[canvas + 1..]].concat();
                g.with(&free[canvas], |g| inner(g, &others));
            }
            11 => g.with(Clip((place - 12.0, 24.0)), |g| inner(g, free)),
            12 => g.with(effect, |g| drop(g.sprite(texture, place).size(14.0))),
            13 if flushes.is_none() => g.with(LayerGroup(layer), |g| inner(g, free)),
            14 if place.x < 12.0 => g.clear(color),
            15 if place.x < 12.0 => g.post_process(effect),
            _ => drop(g.rect((place, 9.0)).color(color)),
        });
        if flushes == Some(true) {
            raw::flush(gfx);
        }
    }
}

/// The screen and every canvas.
fn pictures(gfx: &mut Gfx, props: &Props, draw: impl FnOnce(&mut Gfx)) -> Vec<Image> {
    let screen = frame(gfx, |g| {
        props
            .canvases
            .iter()
            .for_each(|canvas| g.with(canvas, |g| g.clear(Color::NAVY.with_alpha(0.3))));
        g.with((&Camera::new().rotation(0.1), Tint(Color::hex(0xf0f0ff))), draw);
    });
    props.canvases.iter().map(|canvas| gfx.read_canvas(canvas).unwrap()).chain([screen]).collect()
}

#[test]
fn random_draws_from_threads_give_the_pixels_and_passes_of_one_thread() {
    // On two devices, so that glyphs and textures are packed in different orders.
    let (mut gfx, mut single) = (gfx(48, 48), gfx(48, 48));
    let (props, own) = (Props::new(&mut gfx), Props::new(&mut single));
    for seed in 0..150 {
        let part_with = |g: &mut Gfx, props: &Props, part: u64| {
            scribble(g, props, &props.canvases, &mut Random::new(seed * 9 + part), None)
        };
        let part = |g: &mut Gfx, part: u64| part_with(g, &props, part);
        let threaded = pictures(&mut gfx, &props, |g| {
            let mut lists = [(); 3].map(|()| g.draw_list());
            std::thread::scope(|threads| {
                for (list, index) in lists.iter_mut().zip([1, 2, 4]) {
                    threads.spawn(move || part(list, index));
                }
                part(g, 0);
            });
            let [first, second, third] = lists;
            g.append(first);
            g.append(second);
            part(g, 3);
            g.append(third);
        });
        let alone =
            pictures(&mut single, &own, |g| (0..5).for_each(|index| part_with(g, &own, index)));
        assert!(threaded == alone, "seed {seed}");
        let counts = |gfx: &Gfx| (gfx.stats().quads, gfx.stats().passes, gfx.stats().glyphs);
        assert_eq!(counts(&gfx), counts(&single), "seed {seed}");
    }
}

#[test]
fn passes_to_random_canvases_give_the_pixels_of_drawing_in_call_order() {
    let mut gfx = gfx(48, 48);
    let props = Props::new(&mut gfx);
    for seed in 0..60 {
        let [gathered, one_by_one] = [false, true].map(|flushes| {
            let mut random = Random::new(seed);
            pictures(&mut gfx, &props, |g| {
                (0..4)
                    .for_each(|_| scribble(g, &props, &props.canvases, &mut random, Some(flushes)));
            })
        });
        assert!(gathered == one_by_one, "seed {seed}");
    }
}

#[test]
fn plain_lists_join_into_one_draw_call() {
    let (mut gfx, dot) = (gfx(8, 8), solid(RED));
    frame(&mut gfx, |g| {
        for layer in [2, 0, 1] {
            let mut list = g.draw_list();
            list.sprite(&dot, (4.0, 4.0)).layer(layer);
            list.text("a", (0.0, 0.0));
            g.append(list);
        }
    });
    assert_eq!((gfx.stats().draw_calls, gfx.stats().quads), (1, 6));
}

#[test]
fn a_list_that_is_kept_for_frames_holds_its_textures_and_follows_a_resize() {
    let mut gfx = gfx(4, 4);
    let mut list = gfx.draw_list();
    list.with(Clip((0.0, 0.0, 2.0, 4.0)), |g| drop(g.sprite(&solid(WHITE), (2.0, 2.0))));
    for _ in 0..5 {
        frame(&mut gfx, |g| (0..50).for_each(|_| drop(g.sprite(&solid(RED), (2.0, 2.0)))));
    }
    gfx.resize((8, 2), (4.0, 4.0)).unwrap();
    assert_white_box(&frame(&mut gfx, |g| g.append(list)), 0..4, 0..2);
}

#[test]
fn a_lists_mistakes_are_its_frames() {
    let (mut gfx, mut other) = (gfx(4, 4), gfx(4, 4));
    let canvas = gfx.canvas(4, 4).unwrap();
    let wide = texture(gfx.max_texture_size() + 1, 1, |_, _| RED);
    let mut outcome = |misuse: Draw<'_>| {
        let mut list = gfx.draw_list();
        misuse(&mut list);
        gfx.append(list);
        gfx.end_frame()
    };
    let on_itself = outcome(&|g| g.with(&canvas, |g| drop(g.sprite(&canvas, (0.0, 0.0)))));
    assert!(matches!(on_itself, Err(GfxError::CanvasOnItself)));
    assert!(matches!(outcome(&|g| raw::render_pass(g, |_| ())), Err(GfxError::NotInList(_))));
    assert!(matches!(
        outcome(&|g| g.resize((9, 9), (9.0, 9.0)).unwrap()),
        Err(GfxError::NotInList(_))
    ));
    outcome(&|g| {
        assert!(matches!(g.screenshot(), Err(GfxError::NotInList(_))));
        assert!(matches!(g.end_frame(), Err(GfxError::NotInList(_))));
        g.sprite(&wide, (0.0, 0.0));
    })
    .unwrap();
    assert!(gfx.warnings().len() == 1 && gfx.warnings()[0].contains("x1 pixels"));
    gfx.append(other.draw_list());
    assert!(matches!(gfx.end_frame(), Err(GfxError::OtherDevice("draw list"))));
}

#[test]
fn screens_beside_each_other_share_resources_even_from_two_threads() {
    let mut first = gfx(4, 4);
    let mut second = raw::beside(&first, 8, 8, &GfxConfig::new().msaa(4)).unwrap();
    let (shared, canvas) = (solid(WHITE), first.canvas(4, 4).unwrap());
    let batch = first.record(|g| drop(g.sprite(&shared, (2.0, 2.0)))).unwrap();
    frame(&mut first, |g| g.with(&canvas, |g| drop(g.batch(&batch))));
    assert_white_box(&frame(&mut second, |g| drop(g.sprite(&canvas, (6.0, 6.0)))), 4..8, 4..8);
    assert_white_box(&frame(&mut second, |g| drop(g.batch(&batch))), 0..4, 0..4);
    assert_eq!([&first, &second].map(|gfx| (gfx.stats().textures, gfx.stats().pages)), [(2, 1); 2]);

    // Each frees its place as soon as it is recorded, while the other's frames end.
    std::thread::scope(|threads| {
        for (gfx, blue) in [(&mut first, 0), (&mut second, 255)] {
            threads.spawn(move || {
                for red in 0..=255 {
                    let color = [red, 0, blue, 255];
                    assert_eq!(
                        at(&frame(gfx, |g| drop(g.sprite(&solid(color), (2.0, 2.0)))), 1, 1),
                        color
                    );
                }
            });
        }
    });
}
