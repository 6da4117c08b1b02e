//! Random shapes under random transforms, against tiny-skia drawn eight times as large and averaged.

use std::f32::consts::{FRAC_PI_2, TAU};

use koma_gfx::{Camera, Cap, FillRule, Join, Path};
use koma_math::{Affine2, Random, Rect, Vec2, vec2};
use tiny_skia as skia;

use crate::*;

const SIDE: u32 = 48;
const FINER: u32 = 8;

/// How far a picture may be from the reference. Both are shares of white.
#[derive(Clone, Copy)]
struct Tolerance {
    /// In any one pixel.
    worst: f32,
    /// As a mean over the pixels that an edge passes through.
    mean: f32,
    /// What each of those pixels may add to the error in the total ink, past 8%.
    ink: f32,
}

/// Coverage is exact, except in pixels where a path overlaps itself: there it is counted at 16 points.
const PATHS: Tolerance = Tolerance { worst: 0.3, mean: 0.07, ink: 0.04 };
const CONVEX: Tolerance = Tolerance { worst: 0.04, mean: 0.01, ink: 0.003 };
/// These take coverage from the distance to the edge, which is less true at sharp corners.
const SHAPES: Tolerance = Tolerance { worst: 0.3, mean: 0.07, ink: 0.02 };

type DrawWithAlpha = Box<dyn Fn(&mut Gfx, f32)>;

/// One figure, for both to draw.
struct Figure {
    ours: DrawWithAlpha,
    /// To fill in turn: the first adds and any second takes away.
    theirs: Vec<(skia::Path, skia::FillRule)>,
    name: String,
}

/// From a figure within 20 of zero to the screen.
fn random_transform(random: &mut Random) -> Affine2 {
    let even = Vec2::splat(random.range(0.5..1.5));
    let (scale, name) = match random.range(0..8) {
        0 => (Vec2::splat(10_f32.powf(random.range(-3.0..-0.5))), "tiny"),
        1 => (Vec2::splat(10_f32.powf(random.range(0.5..2.3))), "huge"),
        2 => (vec2(random.range(0.3..3.0), random.range(0.3..3.0)), "uneven"),
        3 => (vec2(1.0, 10_f32.powf(random.range(-3.0..-0.7))), "flat"),
        4 => (even * vec2(-1.0, 1.0), "mirrored"),
        _ => (even, "plain"),
    };
    let mut turn =
        || Affine2::from_angle(if random.chance(0.3) { 0.0 } else { random.range(0.0..TAU) });
    let linear = turn() * Affine2::from_scale(scale) * turn();
    let focus =
        if name == "huge" { random.point_in((-15.0, -15.0, 30.0, 30.0)) } else { Vec2::ZERO };
    Affine2::from_translation(random.point_in((22.0, 22.0, 4.0, 4.0)))
        * linear
        * Affine2::from_translation(-focus)
}

/// tiny-skia fills a curve with at most 64 lines, which shows when it is huge.
fn straightened(path: &skia::Path) -> skia::Path {
    let (mut lines, mut last) = (skia::PathBuilder::new(), Vec2::ZERO);
    let at = |point: skia::Point| vec2(point.x, point.y);
    for segment in path.segments() {
        let controls = match segment {
            skia::PathSegment::MoveTo(to) => {
                lines.move_to(to.x, to.y);
                last = at(to);
                continue;
            }
            skia::PathSegment::Close => continue,
            skia::PathSegment::LineTo(to) => vec![last, at(to)],
            skia::PathSegment::QuadTo(a, to) => vec![last, at(a), at(to)],
            skia::PathSegment::CubicTo(a, b, to) => vec![last, at(a), at(b), at(to)],
        };
        let steps: u8 = if controls.len() == 2 { 1 } else { 128 };
        for step in 1..=steps {
            let mut points = controls.clone();
            while points.len() > 1 {
                points = points
                    .windows(2)
                    .map(|pair| pair[0].lerp(pair[1], f32::from(step) / f32::from(steps)))
                    .collect();
            }
            last = points[0];
            lines.line_to(last.x, last.y);
        }
    }
    lines.finish().unwrap_or(path.clone())
}

fn reference(figure: &Figure, transform: Affine2) -> Vec<f32> {
    let [a, b, c, d, e, f] =
        (Affine2::from_scale(Vec2::splat(FINER as f32)) * transform).to_cols_array();
    let mut pixels = vec![0.0; (SIDE * SIDE) as usize];
    for ((path, rule), sign) in figure.theirs.iter().zip([1.0, -1.0]) {
        let mut mask = skia::Mask::new(SIDE * FINER, SIDE * FINER).unwrap();
        mask.fill_path(
            &straightened(path),
            *rule,
            true,
            skia::Transform::from_row(a, b, c, d, e, f),
        );
        for (row, y) in mask.data().chunks((SIDE * FINER) as usize).zip(0..) {
            for (group, x) in row.as_chunks::<{ FINER as usize }>().0.iter().zip(0..) {
                if *group != [0; FINER as usize] {
                    let sum: u32 = if *group == [255; FINER as usize] {
                        255 * FINER
                    } else {
                        group.iter().map(|&part| u32::from(part)).sum()
                    };
                    pixels[(y / FINER * SIDE + x) as usize] +=
                        sign * sum as f32 / (255 * FINER * FINER) as f32;
                }
            }
        }
    }
    pixels
}

fn compare(rounds: u64, tolerance: Tolerance, make: impl Fn(&mut Random, f32) -> Option<Figure>) {
    let (mut gfx, mut failures, mut seen) = (gfx(SIDE, SIDE), Vec::new(), 0);
    for seed in 0..rounds {
        let mut random = Random::new(seed);
        let transform = random_transform(&mut random);
        let scale = transform.x_axis.length().max(transform.y_axis.length());
        let Some(figure) = make(&mut random, scale.max(1.0) * FINER as f32) else { continue };
        let (alpha, is_batched) = (*random.pick(&[1.0, 0.6]).unwrap(), random.chance(0.25));
        let camera = Camera::new().rotation(random.range(0.0..TAU)).zoom(random.range(0.5..2.0));
        let in_world = camera.view(gfx.size()).screen_from_world().inverse() * transform;
        let image = frame(&mut gfx, |g| {
            g.with(&camera, |g| {
                let draw = |g: &mut Gfx| g.with(in_world, |g| (figure.ours)(g, alpha));
                match is_batched.then(|| g.record(draw).unwrap()) {
                    Some(batch) => drop(g.batch(&batch)),
                    None => draw(g),
                }
            });
        });

        let expected = reference(&figure, transform);
        let actual: Vec<f32> =
            image.rgba().iter().step_by(4).map(|&red| f32::from(red) / 255.0 / alpha).collect();
        let is_edge = |level: f32| (0.004..0.995).contains(&level);
        let errors = || expected.iter().zip(&actual).map(|(right, got)| got - right);
        let edges = expected
            .iter()
            .zip(&actual)
            .filter(|(right, got)| is_edge(**right) || is_edge(**got))
            .count() as f32;
        let (worst, mean) = (
            errors().fold(0.0, |worst, error| error.abs().max(worst)),
            errors().map(f32::abs).sum::<f32>() / edges.max(16.0),
        );
        // However small or thin it is, it must have about the right amount of ink.
        let (ink, excess) = (expected.iter().sum::<f32>(), errors().sum::<f32>());
        seen += u64::from(edges > 0.0);
        if worst > tolerance.worst
            || mean > tolerance.mean
            || excess.abs() > (edges + 5.0) * tolerance.ink + ink * 0.08
        {
            failures.push(format!("seed {seed}: worst {worst:.2}, mean {mean:.3}, ink {ink:.2} {excess:+.2}, batched {is_batched}; {} under {}", figure.name, transform.matrix2));
        }
    }
    assert!(failures.is_empty(), "{} of {rounds}:\n{}", failures.len(), failures.join("\n"));
    assert!(seen > rounds / 2);
}

/// On a coarse grid they repeat, line up and double back.
fn random_points(random: &mut Random, count: usize) -> Vec<Vec2> {
    let (style, phase) = (random.range(0..5), random.range(0.0..TAU));
    let point = |index: usize| match style {
        0 => vec2(random.range(-1..2) as f32, random.range(-1..2) as f32) * 15.0,
        1 => Vec2::from_angle(phase + index as f32 * TAU / count as f32) * 16.0,
        2 => vec2(
            index as f32 * 36.0 / count as f32 - 18.0,
            (phase + index as f32 * 0.7).sin() * 4.0,
        ),
        _ => random.point_in((-20.0, -20.0, 40.0, 40.0)),
    };
    (0..count).map(point).collect()
}

fn skia_lines(points: &[Vec2], is_closed: bool) -> Option<skia::Path> {
    let mut path = skia::PathBuilder::new();
    path.move_to(points[0].x, points[0].y);
    points[1..].iter().for_each(|point| path.line_to(point.x, point.y));
    if is_closed {
        path.close();
    }
    path.finish()
}

fn random_curves(random: &mut Random, is_gentle: bool) -> Option<(Path, skia::Path)> {
    let (mut ours, mut theirs) = (Path::new(), skia::PathBuilder::new());
    for _ in 0..random.range(1..3) {
        let mut last = random.point_in((-20.0, -20.0, 40.0, 40.0));
        ours = ours.move_to(last);
        theirs.move_to(last.x, last.y);
        for _ in 0..random.range(1..4) {
            let to = random.point_in((-20.0, -20.0, 40.0, 40.0));
            let mut control = |share: f32| match is_gentle {
                true => last.lerp(to, share) + (to - last).perp() * random.range(-0.3..0.3),
                false => random.point_in((-25.0, -25.0, 50.0, 50.0)),
            };
            let (a, b) = (control(0.35), control(0.65));
            ours = match random.range(0..3) {
                1 if !is_gentle || last.distance(to) > 12.0 => {
                    (theirs.quad_to(a.x, a.y, to.x, to.y), ours.quadratic_to(a, to)).1
                }
                2 if !is_gentle || last.distance(to) > 12.0 => {
                    (theirs.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y), ours.cubic_to(a, b, to)).1
                }
                _ => (theirs.line_to(to.x, to.y), ours.line_to(to)).1,
            };
            last = to;
        }
        if random.chance(0.4) {
            ours = (theirs.close(), ours.close()).1;
        }
    }
    Some((ours, theirs.finish()?))
}

#[derive(Clone, Copy, Debug)]
struct Pen {
    thickness: f32,
    cap: Cap,
    join: Join,
    dash: Option<[f32; 3]>,
}

impl Pen {
    fn random(random: &mut Random, thickest: f32, is_dashed: bool) -> Self {
        Self {
            thickness: if random.chance(0.3) {
                random.range(0.05..1.0)
            } else {
                random.range(1.0..thickest)
            },
            cap: *random.pick(&[Cap::Butt, Cap::Square, Cap::Round]).unwrap(),
            join: *random.pick(&[Join::Miter, Join::Bevel, Join::Round]).unwrap(),
            dash: is_dashed.then(|| {
                [random.range(0.5..14.0), random.range(0.5..9.0), random.range(-30.0..30.0)]
            }),
        }
    }

    fn outline(self, path: &skia::Path, scale: f32) -> Option<(skia::Path, skia::FillRule)> {
        let line_cap = match self.cap {
            Cap::Square => skia::LineCap::Square,
            Cap::Round => skia::LineCap::Round,
            _ => skia::LineCap::Butt,
        };
        let line_join = match self.join {
            Join::Bevel => skia::LineJoin::Bevel,
            Join::Round => skia::LineJoin::Round,
            _ => skia::LineJoin::Miter,
        };
        let dashed = match self.dash {
            Some([on, off, offset]) => {
                path.dash(&skia::StrokeDash::new(vec![on, off], offset)?, scale * 4.0)?
            }
            None => path.clone(),
        };
        let stroke = skia::Stroke {
            width: self.thickness * scale,
            miter_limit: 8.0,
            line_cap,
            line_join,
            dash: None,
        };
        // Its round joins are only as fine as the units that it strokes in.
        let [larger, smaller] =
            [scale, scale.recip()].map(|factor| skia::Transform::from_scale(factor, factor));
        Some((
            dashed.transform(larger)?.stroke(&stroke, 1.0)?.transform(smaller)?,
            skia::FillRule::Winding,
        ))
    }

    fn apply(self, draw: koma_gfx::PathDraw<'_>) -> koma_gfx::PathDraw<'_> {
        let draw = draw.thickness(self.thickness).cap(self.cap).join(self.join);
        self.dash
            .into_iter()
            .fold(draw, |draw, [on, off, offset]| draw.dashed(on, off).dash_offset(offset))
    }
}

fn random_rule(random: &mut Random) -> (FillRule, skia::FillRule) {
    *random
        .pick(&[
            (FillRule::NonZero, skia::FillRule::Winding),
            (FillRule::EvenOdd, skia::FillRule::EvenOdd),
        ])
        .unwrap()
}

#[test]
fn polygons_and_curved_fills() {
    compare(600, PATHS, |random, _| {
        let (rule, their_rule) = random_rule(random);
        if random.chance(0.4) {
            let (path, theirs) = random_curves(random, false)?;
            let name = format!("{path:?} {rule:?}");
            return Some(Figure {
                ours: Box::new(move |g, alpha| drop(g.path(&path).fill_rule(rule).alpha(alpha))),
                theirs: vec![(theirs, their_rule)],
                name,
            });
        }
        let count = random.range(3..12);
        let points = random_points(random, count);
        Some(Figure {
            theirs: vec![(skia_lines(&points, true)?, their_rule)],
            name: format!("polygon {points:?} {rule:?}"),
            ours: Box::new(move |g, alpha| {
                drop(g.polygon(points.iter().copied()).fill_rule(rule).alpha(alpha))
            }),
        })
    });
}

#[test]
fn triangles_of_any_size_are_exact() {
    compare(300, CONVEX, |random, _| {
        let points = random_points(random, 3);
        Some(Figure {
            theirs: vec![filled(&points)?],
            name: format!("triangle {points:?}"),
            ours: Box::new(move |g, alpha| {
                drop(g.triangle(points[0], points[1], points[2]).alpha(alpha))
            }),
        })
    });
}

fn random_polyline(random: &mut Random, scale: f32, is_dashed: bool) -> Option<Figure> {
    let (count, is_closed, pen) =
        (random.range(2..10), random.chance(0.4), Pen::random(random, 12.0, is_dashed));
    let points = random_points(random, count);
    // A line with no length has no direction for its caps.
    points.iter().find(|point| **point != points[0])?;
    Some(Figure {
        theirs: vec![pen.outline(&skia_lines(&points, is_closed)?, scale)?],
        name: format!("lines {points:?}, closed {is_closed}, {pen:?}"),
        ours: Box::new(move |g, alpha| {
            pen.apply(if is_closed {
                g.polygon(points.iter().copied())
            } else {
                g.polyline(points.iter().copied())
            })
            .alpha(alpha);
        }),
    })
}

#[test]
fn strokes_with_every_join_and_cap() {
    compare(800, PATHS, |random, scale| random_polyline(random, scale, false));
}

#[test]
fn dashes() {
    compare(400, PATHS, |random, scale| random_polyline(random, scale, true));
}

/// The curves bend gently, since strokers disagree on a line that is thicker than its turn is wide.
#[test]
fn stroked_curves() {
    compare(400, PATHS, |random, scale| {
        let ((path, theirs), pen) = (random_curves(random, true)?, Pen::random(random, 6.0, false));
        let name = format!("curves {path:?} {pen:?}");
        Some(Figure {
            ours: Box::new(move |g, alpha| drop(pen.apply(g.path(&path)).alpha(alpha))),
            theirs: vec![pen.outline(&theirs, scale)?],
            name,
        })
    });
}

/// Many short lines, so that the reference has no error of its own.
fn arc_points(center: Vec2, radii: Vec2, from: f32, to: f32) -> impl Iterator<Item = Vec2> {
    (0..=400_u16).map(move |step| {
        center + Vec2::from_angle(from + (to - from) * f32::from(step) / 400.0) * radii
    })
}

fn rounded(rect: Rect, radius: f32) -> Vec<Vec2> {
    let radius = radius.clamp(0.0, rect.size().min_element().max(0.0) / 2.0);
    let inner = rect.grow(-radius);
    let centers =
        [vec2(inner.right(), inner.y), inner.max(), vec2(inner.x, inner.bottom()), inner.min()];
    let corner = |(center, quarter): (Vec2, i8)| {
        arc_points(
            center,
            Vec2::splat(radius),
            f32::from(quarter) * FRAC_PI_2,
            f32::from(quarter + 1) * FRAC_PI_2,
        )
    };
    centers.into_iter().zip(-1..).flat_map(corner).collect()
}

fn filled(points: &[Vec2]) -> Option<(skia::Path, skia::FillRule)> {
    Some((skia_lines(points, true)?, skia::FillRule::Winding))
}

#[test]
fn boxes_and_circles_with_outlines_and_borders() {
    compare(700, SHAPES, |random, _| {
        let is_circle = random.chance(0.3);
        let mut side =
            || if random.chance(0.2) { random.range(0.05..2.0) } else { random.range(2.0..36.0) };
        let size = if is_circle { Vec2::splat(side()) } else { vec2(side(), side()) };
        let rect = Rect::from_center(Vec2::ZERO, size);
        let radius = if is_circle {
            size.x / 2.0
        } else {
            random.range(-8.0..12.0_f32).clamp(0.0, size.min_element() / 2.0)
        };
        let (style, thickness) = (random.range(0..3), Pen::random(random, 9.0, false).thickness);
        let [outer, inner] =
            [[0.0, -1e9], [thickness / 2.0, -thickness / 2.0], [0.0, -thickness]][style];
        let ring = [outer, inner].into_iter().filter(|growth| size.min_element() > -2.0 * growth);
        Some(Figure {
            theirs: ring
                .map(|growth| {
                    filled(&rounded(
                        rect.grow(growth),
                        if radius > 0.0 { radius + growth } else { 0.0 },
                    ))
                })
                .collect::<Option<_>>()?,
            name: format!("box {size} radius {radius}, style {style}, thickness {thickness}"),
            ours: Box::new(move |g, alpha| {
                let draw = if is_circle {
                    g.circle(Vec2::ZERO, radius)
                } else {
                    g.rect(rect).radius(radius)
                }
                .alpha(alpha);
                drop(match style {
                    0 => draw,
                    1 => draw.outline(thickness),
                    _ => draw.border(thickness),
                });
            }),
        })
    });
}

#[test]
fn ellipses_arcs_and_single_lines() {
    compare(700, SHAPES, |random, scale| {
        let (mut pen, is_outlined) =
            (Pen { join: Join::Round, ..Pen::random(random, 7.0, false) }, random.chance(0.5));
        let radii = vec2(random.range(0.2..20.0), random.range(4.0..20.0));
        let (from, sweep) = (random.range(-7.0..7.0), random.range(0.05..6.2));
        let ends = random_points(random, 2);
        let kind = random.range(0..3);
        let mut points: Vec<_> = match kind {
            0 => arc_points(Vec2::ZERO, radii, 0.0, TAU).collect(),
            1 => arc_points(Vec2::ZERO, Vec2::splat(radii.y), from, from + sweep).collect(),
            _ => (ends[0] != ends[1]).then(|| ends.clone())?,
        };
        if kind == 1 && pen.cap == Cap::Square {
            pen.cap = Cap::Butt;
        }
        let theirs = match is_outlined || kind == 2 {
            true => pen.outline(&skia_lines(&points, kind == 0)?, scale)?,
            false => {
                points.extend((kind == 1).then_some(Vec2::ZERO));
                filled(&points)?
            }
        };
        Some(Figure {
            theirs: vec![theirs],
            name: format!(
                "kind {kind}, radii {radii}, from {from} by {sweep}, ends {ends:?}, outlined {is_outlined}, {pen:?}"
            ),
            ours: Box::new(move |g, alpha| {
                let draw = match kind {
                    0 => g.ellipse(Vec2::ZERO, radii),
                    1 => g.arc(Vec2::ZERO, radii.y, from, from + sweep),
                    _ => {
                        return drop(
                            g.line(ends[0], ends[1])
                                .thickness(pen.thickness)
                                .cap(pen.cap)
                                .alpha(alpha),
                        );
                    }
                };
                let draw = draw.cap(pen.cap).alpha(alpha);
                drop(if is_outlined { draw.outline(pen.thickness) } else { draw });
            }),
        })
    });
}

#[test]
fn dashed_shapes() {
    compare(200, PATHS, |random, scale| {
        let pen = Pen { cap: Cap::Butt, join: Join::Miter, ..Pen::random(random, 4.0, true) };
        let rect =
            Rect::from_center(Vec2::ZERO, vec2(random.range(12.0..36.0), random.range(12.0..36.0)));
        let (is_ellipse, radius) = (random.chance(0.4), *random.pick(&[0.0, 5.0]).unwrap());
        let points: Vec<_> = match is_ellipse {
            true => arc_points(Vec2::ZERO, rect.size() / 2.0, 0.0, TAU).collect(),
            false => {
                [rect.min() + vec2(radius, 0.0)].into_iter().chain(rounded(rect, radius)).collect()
            }
        };
        let [on, off, offset] = pen.dash?;
        Some(Figure {
            theirs: vec![pen.outline(&skia_lines(&points, true)?, scale)?],
            name: format!("dashed {rect:?}, ellipse {is_ellipse}, radius {radius}, {pen:?}"),
            ours: Box::new(move |g, alpha| {
                let draw = if is_ellipse {
                    g.ellipse(Vec2::ZERO, rect.size() / 2.0)
                } else {
                    g.rect(rect).radius(radius)
                };
                draw.outline(pen.thickness).dashed(on, off).dash_offset(offset).alpha(alpha);
            }),
        })
    });
}
