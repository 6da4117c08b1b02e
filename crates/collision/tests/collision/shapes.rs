use crate::*;

#[track_caller]
fn hits(a: impl Into<Shape>, b: impl Into<Shape>) -> bool {
    let (a, b) = (a.into(), b.into());
    assert_eq!(a.overlaps(&b), b.overlaps(&a));
    a.overlaps(b)
}

#[test]
fn touching_counts_except_between_rectangles() {
    let square = Rect::new(0.0, 0.0, 10.0, 10.0);
    assert!(!hits(square, square.translate((10.0, 0.0))) && hits(square, square.grow(-4.0)));
    assert!(
        hits(square, (10.0, 10.0))
            && hits(square, Circle::new((13.0, 14.0), 5.0))
            && hits(square, Segment::new((10.0, 5.0), (20.0, 0.0)))
    );
    assert!(
        hits(Circle::new((0.0, 0.0), 2.0), Circle::new((3.0, 4.0), 3.0))
            && hits(square, Segment::new((4.0, 4.0), (5.0, 5.0)))
    );
}

#[test]
fn points_have_a_tolerance_against_points_and_lines() {
    let line = Segment::new((0.0, 0.0), (1000.0, 0.0));
    assert!(hits((0.0, 0.0), (1.0, -1.0)) && !hits((0.0, 0.0), (1.1, 0.0)));
    assert!(hits(line, (500.0, 0.5)) && !hits(line, (500.0, 0.6)) && !hits(line, (1000.6, 0.0)));
}

#[test]
fn segments_hit_by_crossing_sharing_an_end_or_lying_along_each_other() {
    let line = Segment::new((0.0, 0.0), (9.0, 3.0));
    let others = [
        ((0.0, 3.0), (9.0, 0.0)),
        ((9.0, 3.0), (9.0, 9.0)),
        ((6.0, 2.0), (30.0, 10.0)),
        ((12.0, 4.0), (30.0, 10.0)),
        ((0.0, 0.1), (9.0, 3.1)),
    ];
    assert_eq!(
        others.map(|(from, to)| hits(line, Segment::new(from, to))),
        [true, true, true, false, false]
    );
}

#[test]
fn a_contact_and_an_impact_say_where() {
    let (floor, block) =
        (Rect::new(0.0, 10.0, 100.0, 10.0), Shape::from(Rect::new(90.0, 2.0, 20.0, 10.0)));
    let contact = block.contact(floor).unwrap();
    assert_eq!(
        (contact.point, contact.normal, contact.depth),
        (vec2(95.0, 10.0), Vec2::NEG_Y, 2.0)
    );
    assert_eq!(Shape::from(floor).contact((7.0, 12.0)).unwrap().point, vec2(7.0, 12.0));
    let impact = Shape::from(Circle::new((-3.0, -4.0), 5.0)).sweep((0.0, 40.0), floor).unwrap();
    assert_eq!((impact.fraction, impact.normal), (0.25, vec2(-0.6, -0.8)));
    assert!(impact.point.abs_diff_eq(vec2(0.0, 10.0), 1e-5));
    assert!(block.at((-20.0, 5.0)).sweep((200.0, 0.0), floor).is_none(), "it only brushes past");
    assert!(hits(Shape::from(floor).rotated(std::f32::consts::FRAC_PI_2), (50.0, 60.0)));
}

#[test]
fn a_grid_has_an_offset_flags_and_a_border_for_every_shape() {
    let mut tiles = grid(&["#-", "  "]).offset((100.0, 0.0)).border(8.0);
    assert_eq!(
        (tiles.cell_at((117.0, 1.0)), tiles.cell_rect((1, 0))),
        ((1, 0).into(), Rect::new(116.0, 0.0, 16.0, 16.0))
    );
    assert_eq!(
        tiles.tiles_in((117.0, 0.0, 99.0, 99.0)).map(|(_, tile)| tile.flags()).collect::<Vec<_>>(),
        [2]
    );
    assert!(
        tiles.set((2, 0), Solid::FULL).unwrap_err().to_string().contains("outside a grid of 2x2")
    );
    assert!(
        hits(tiles.clone(), Circle::new((90.0, 20.0), 3.0))
            && hits(tiles.clone(), Rect::new(110.0, 30.0, 4.0, 4.0))
    );
    assert!(
        !hits(tiles.clone(), (91.0, 20.0))
            && !hits(tiles.clone(), Rect::new(100.0, 16.0, 32.0, 16.0))
    );
    let mut world = World::new();
    let body = world.add(tiles, ()).body();
    let tile_at = |world: &World, mask| {
        world.query((120.0, 8.0)).mask(mask).first().map(|hit| hit.contact.tile)
    };
    assert_eq!([tile_at(&world, 2), tile_at(&world, 1)], [Some(Some((1, 0).into())), None]);
    world.edit_tiles(body, |tiles| tiles.set((1, 0), None)).unwrap().unwrap();
    assert_eq!(tile_at(&world, 0), None);
    assert!(
        TileGrid::new(u32::MAX, u32::MAX, 1.0).is_err() && TileGrid::new(1, 1, f32::NAN).is_err()
    );
}

#[test]
fn a_ray_along_a_seam_or_a_line_stops_at_it() {
    let impact = Shape::from((0.0, 16.0)).sweep((1e9, 0.0), grid(&["  #", "  #"])).unwrap();
    assert!(impact.point.abs_diff_eq(vec2(32.0, 16.0), 1e-4) && impact.normal.x == -1.0);
    let end_on =
        Shape::from((0.0, 0.0)).sweep((8.0, 8.0), Segment::new((2.0, 2.0), (5.0, 5.0))).unwrap();
    assert!((end_on.fraction - 0.25).abs() < 1e-6);
}

/// Posts of radius 2, ten apart, for two million units.
#[derive(Debug)]
struct Fence;

impl CustomShape for Fence {
    fn bounds(&self) -> Rect {
        Rect::new(-1e6, -2.0, 2e6, 4.0)
    }

    fn pieces(&self, area: Rect, give: &mut dyn FnMut(&Shape)) {
        for post in (area.x / 10.0).floor() as i32..=(area.right() / 10.0).ceil() as i32 {
            give(&Circle::new((post as f32 * 10.0, 0.0), 2.0).into());
        }
    }
}

#[test]
fn a_custom_shape_meets_every_other_in_both_orders() {
    let fence = Shape::custom(Fence).at((0.0, 8.0));
    assert!(
        hits(&fence, (5001.0, 8.0)) && !hits(&fence, (5005.0, 8.0)) && hits(&fence, grid(&["#"]))
    );
    assert_eq!(
        Shape::from(Circle::new((70.0, -5.0), 1.0)).sweep((0.0, 20.0), fence).unwrap().fraction,
        0.5
    );
}

/// The outline and radius of a shape of one part.
fn outline(shape: &Shape) -> (Vec<Vec2>, f32) {
    let mut found = None;
    shape.parts(Rect::from_center(Vec2::ZERO, 1e6), |part| {
        found = Some((part.points().collect(), part.radius()))
    });
    found.unwrap()
}

/// The widest gap along any axis, which is the true one, by trying every axis that could matter.
fn gap(a: &Shape, b: &Shape) -> f32 {
    let ((a, a_radius), (b, b_radius)) = (outline(a), outline(b));
    let all = [&a[..], &b[..]].concat();
    let spans =
        all.iter().flat_map(|from| all.iter().filter_map(move |to| (to - from).try_normalize()));
    let top = |points: &[Vec2], axis: Vec2| {
        points.iter().map(|point| point.dot(axis)).fold(f32::MIN, f32::max)
    };
    let axes = spans.flat_map(|span| [span, span.perp()]).chain([Vec2::X]);
    axes.map(|axis| -top(&a, -axis) - top(&b, axis)).fold(f32::MIN, f32::max) - a_radius - b_radius
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, ..seeded() })]

    #[test]
    fn contacts_agree_with_separating_axes(seed: u64) {
        let mut random = Random::new(seed);
        let [a, b] = [(); 2].map(|()| convex(&mut random, 6, 8));
        let (expected, contact) = (gap(&a, &b), a.contact(&b));
        prop_assert_eq!(contact.is_some(), b.overlaps(&a));
        let has_point = [&a, &b].iter().any(|shape| shape.bounds().size() == Vec2::ZERO);
        let tolerance = if has_point { 1.42 } else { 1e-4 };
        prop_assert!(contact.is_none() || expected < tolerance);
        if expected < -1e-4 {
            let contact = contact.unwrap();
            let cleared = a.clone().at(a.position() + contact.normal * contact.depth);
            prop_assert!((contact.depth + expected).abs() < 1e-4 && gap(&cleared, &b).abs() < 1e-4);
        }
    }

    #[test]
    fn a_sweep_stops_at_the_first_touch(seed: u64) {
        let mut random = Random::new(seed);
        let [a, b] = [(); 2].map(|()| convex(&mut random, 12, 8));
        let motion = (b.position() - a.position()) * 2.0 + vec2(random.range(-9..9) as f32, 0.0);
        let (impact, gap_at) = (a.sweep(motion, &b), |fraction: f32| gap(&a.clone().at(a.position() + motion * fraction), &b));
        let end = impact.map_or(1.0, |impact| impact.fraction);
        prop_assert!(end == 0.0 || (0..=16).all(|step| gap_at(end * step as f32 / 16.0) > -1e-3));
        prop_assert!(impact.is_none() || gap_at(end) < 1e-3);
    }
}
