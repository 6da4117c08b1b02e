use koma_gfx::{Layer, LayerGroup, raw};
use koma_math::Random;

use crate::*;

const COUNT: u32 = 24;

enum Node {
    /// Its number and its layer.
    Draw(u32, i32),
    Group(i32, Vec<Node>),
}

fn nodes(random: &mut Random, made: &mut u32, depth: u32) -> Vec<Node> {
    let mut level = Vec::new();
    while *made < COUNT && (depth == 0 || random.chance(0.75)) {
        let layer = random.range(-2..3);
        level.push(if depth < 4 && random.chance(0.35) {
            Node::Group(layer, nodes(random, made, depth + 1))
        } else {
            *made += 1;
            Node::Draw(*made - 1, layer)
        });
    }
    level
}

/// The numbers from back to front, by the definition.
fn order(level: &[Node]) -> Vec<u32> {
    let mut sorted: Vec<_> = level.iter().collect();
    sorted.sort_by_key(|(Node::Draw(_, layer) | Node::Group(layer, _))| *layer);
    let flatten = |node: &Node| match node {
        Node::Draw(number, _) => vec![*number],
        Node::Group(_, inner) => order(inner),
    };
    sorted.into_iter().flat_map(flatten).collect()
}

fn color(number: u32) -> Rgba {
    [number as u8 * 10, 255, 0, 255]
}

/// Each draw is a row and a column, so that every pair of draws meets in some pixel.
fn draw(gfx: &mut Gfx, level: &[Node], random: &mut Random) {
    for node in level {
        match node {
            &Node::Draw(number, layer) => gfx.with(Layer(layer), |gfx| {
                let (place, color) = (number as f32, color(number));
                gfx.rect((place, 0.0, 1.0, 99.0)).color(color.into());
                gfx.sprite_rect(
                    &solid(color).wrap(koma_gfx::Wrap::Repeat),
                    (0.0, place, 99.0, 1.0),
                );
            }),
            Node::Group(layer, inner) => gfx.with(LayerGroup(*layer), |gfx| {
                let (own, listed) = inner.split_at(random.range(0..=inner.len()));
                draw(gfx, own, random);
                let mut list = gfx.draw_list();
                draw(&mut list, listed, random);
                gfx.append(list);
            }),
        }
    }
}

#[test]
fn random_trees_of_groups_sort_as_defined_directly_in_lists_and_in_batches() {
    let mut gfx = gfx(COUNT, COUNT);
    for seed in 0..150 {
        let mut random = Random::new(seed);
        let tree = nodes(&mut random, &mut 0, 0);
        let order = order(&tree);
        let front =
            |x: u32, y: u32| color(*order.iter().rfind(|number| [x, y].contains(*number)).unwrap());
        assert_pixels(&frame(&mut gfx, |g| draw(g, &tree, &mut random)), 0, front);

        fn draw_plainly(gfx: &mut Gfx, level: &[Node], random: &mut Random) {
            for node in level {
                match node {
                    Node::Group(layer, inner) => {
                        gfx.with(LayerGroup(*layer), |g| draw_plainly(g, inner, random))
                    }
                    single => draw(gfx, std::slice::from_ref(single), random),
                }
            }
        }
        let batch = gfx.record(|g| draw_plainly(g, &tree, &mut random)).unwrap();
        assert_pixels(&frame(&mut gfx, |g| drop(g.batch(&batch))), 0, front);
    }
}

#[test]
fn groups_end_no_batch() {
    let (mut gfx, dot) = (gfx(8, 8), solid(RED));
    frame(&mut gfx, |g| {
        for y in [5, 2, 7, 1] {
            g.with(LayerGroup(y), |g| {
                [1, 0].map(|layer| drop(g.sprite(&dot, (4.0, 4.0)).layer(layer)))
            });
        }
    });
    assert_eq!((gfx.stats().draw_calls, gfx.stats().quads), (1, 8));
}

#[test]
fn a_group_outlasts_a_flush_and_does_not_reach_into_a_canvas() {
    let mut gfx = gfx(1, 1);
    let canvas = gfx.canvas(1, 1).unwrap();
    let fill = |g: &mut Gfx, color: Rgba, layer: i32| {
        drop(g.pixel((0.0, 0.0)).color(color.into()).layer(layer))
    };
    let image = frame(&mut gfx, |g| {
        g.with(LayerGroup(9), |g| {
            g.with(LayerGroup(1), |g| g.with(&canvas, raw::flush));
            g.with(&canvas, |g| fill(g, RED, 0));
            fill(g, GREEN, -5);
        });
        g.with(&canvas, |g| fill(g, BLUE, 1));
        fill(g, RED, 8);
    });
    assert_eq!(
        [image, gfx.read_canvas(&canvas).unwrap()].map(|image| at(&image, 0, 0)),
        [GREEN, BLUE]
    );
}
