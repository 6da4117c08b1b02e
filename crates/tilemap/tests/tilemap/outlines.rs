use crate::*;

fn edges(outline: &Outline) -> impl Iterator<Item = (Vec2, Vec2)> {
    outline.points.iter().copied().zip(outline.points.iter().copied().cycle().skip(1))
}

/// How many times the outlines go clockwise around a point.
fn winding(outlines: &[Outline], point: Vec2) -> i32 {
    let crossing = |(from, to): (Vec2, Vec2)| match (to - from).perp_dot(point - from) > 0.0 {
        true => i32::from(from.y <= point.y && point.y < to.y),
        false => -i32::from(to.y <= point.y && point.y < from.y),
    };
    outlines.iter().flat_map(edges).map(crossing).sum()
}

fn random_map(random: &mut Random, grid: Grid) -> TileMap {
    let (mut map, size) = (TileMap::new(), grid.cell_size());
    let plain = TileKind::new(&Texture::white(), size);
    let slope =
        plain.clone().with_polygon([vec2(0.0, 1.0), vec2(1.0, 0.0), Vec2::ONE].map(|at| at * size));
    let hook = [(0.0, 0.0), (0.0, 1.0), (1.0, 1.0), (1.0, 0.75), (0.25, 0.75), (0.25, 0.0)];
    let hook = plain.clone().with_polygon(hook.map(|at| Vec2::from(at) * size));
    let kinds = [plain.clone(), plain, slope, hook].map(|kind| map.add_kind(kind));
    let layer = map.add_layer("ground", grid);
    layer.offset = vec2(3.0, -7.0);
    for cell in (-4..4).flat_map(|y| (28..36).map(move |x| ivec2(x, y))) {
        let tile = random.pick(&kinds).unwrap().flipped(
            random.chance(0.5),
            random.chance(0.5),
            random.chance(0.5),
        );
        layer.set_tile(cell, random.chance(0.75).then_some(tile));
    }
    map
}

#[test]
fn the_outline_of_a_random_layer_holds_what_its_tiles_do_and_has_no_inner_edge() {
    let grids = [
        Grid::orthogonal(16.0),
        Grid::orthogonal((24.0, 10.0)),
        Grid::orthogonal(13.3),
        Grid::isometric((32.0, 16.0)),
        Grid::hexagonal((28.0, 32.0), Stagger::OddRows, 16.0),
    ];
    for seed in 0..20 {
        let (mut random, grid) = (Random::new(seed), grids[seed as usize % grids.len()]);
        let map = random_map(&mut random, grid);
        let (outlines, layer) = (map.outline("ground").unwrap(), &map.layers()[0]);
        let drawn: Vec<_> = layer
            .tiles()
            .flat_map(|(cell, _)| map.tile_outlines("ground", cell).unwrap())
            .collect();
        let is_in_a_tile = |point: Vec2| {
            let own = layer.tile(map.cell_at("ground", point).unwrap());
            own.is_some_and(|tile| map.kind(tile).unwrap().outlines().is_empty())
                || drawn.chunks(1).any(|shape| winding(shape, point) != 0)
        };
        // `None` next to an edge, where rounding may decide.
        let is_solid = |point: Vec2| {
            let around =
                [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].map(|way| is_in_a_tile(point + way * 0.04));
            around.iter().all(|inside| *inside == around[0]).then_some(around[0])
        };
        let area =
            Rect::from_points(outlines.iter().flat_map(|outline| outline.points.clone())).unwrap();
        for point in (0..300).map(|_| random.point_in(area.grow(9.0))) {
            if let Some(is_solid) = is_solid(point) {
                assert_eq!(
                    winding(&outlines, point),
                    i32::from(is_solid),
                    "seed {seed} at {point}"
                );
            }
        }
        let long = outlines.iter().flat_map(edges).filter(|(from, to)| from.distance(*to) > 3.0);
        let buried = long.filter(|&(from, to)| {
            let outward = -(to - from).normalize().perp() * 0.1;
            [0.2, 0.5, 0.8]
                .iter()
                .all(|&share| is_solid(from.lerp(to, share) + outward) == Some(true))
        });
        assert_eq!(buried.collect::<Vec<_>>(), [], "seed {seed}");
    }
}

#[test]
fn a_block_of_any_cell_size_is_four_corners_and_a_hole_is_four_more() {
    for size in [0.1, 13.3, 16.0] {
        let mut map = TileMap::new();
        let rock = map.add_kind(TileKind::new(&Texture::white(), size));
        let layer = map.add_layer("ground", Grid::orthogonal(size));
        for cell in (0..70).flat_map(|y| (900..1000).map(move |x| ivec2(x, y))) {
            layer.set_tile(cell, (cell != ivec2(950, 9)).then_some(rock));
        }
        let outlines = map.outline("ground").unwrap();
        assert_eq!(outlines.iter().map(|outline| outline.points.len()).collect::<Vec<_>>(), [4, 4]);
        let bounds = Rect::from_points(outlines[0].points.clone()).unwrap();
        assert!(bounds.min().abs_diff_eq(vec2(900.0, 0.0) * size, size * 1e-3), "{bounds:?}");
        assert!(bounds.size().abs_diff_eq(vec2(100.0, 70.0) * size, size * 1e-3), "{bounds:?}");
        assert_eq!(map.outline_with("ground", |_| false).unwrap(), []);
        assert!(map.outline("grond").unwrap_err().to_string().contains("\"ground\""));
    }
}

const MAP: &str = r#"<map version="1.10" orientation="orthogonal" width="4" height="4" tilewidth="16" tileheight="16">
 <tileset firstgid="1" name="set" tilewidth="16" tileheight="16"><image source="chart.png"/>
  <tile id="0"><objectgroup><object id="1" x="0" y="0" width="4" height="2"/></objectgroup></tile>
  <tile id="1"><objectgroup><object id="1" x="0" y="3"><polyline points="0,0 16,0"/></object></objectgroup></tile>
 </tileset>
 <layer name="lines" width="4" height="4" offsetx="5"><data encoding="csv">2,2147483650,2,0,0,0,0,0,0,0,0,0,0,0,0,0</data></layer>
 <layer name="corners" width="4" height="4" offsety="1"><data encoding="csv">0,0,0,0,0,2147483649,2684354561,1073741825,0,0,0,0,0,0,0,0</data></layer>
 <objectgroup offsetx="2">
  <object id="1" gid="2147483649" x="20" y="10" width="32" height="16" rotation="90"/>
  <object id="2" x="1" y="2" width="3" height="4"/>
 </objectgroup>
</map>"#;

#[test]
fn shapes_follow_their_tiles_and_objects_and_lines_are_joined() {
    let map = load(&folder(MAP).path().join("map.tmx")).unwrap();
    let bounds = |outlines: Vec<Outline>| {
        Rect::from_points(outlines.into_iter().flat_map(|outline| outline.points).map(Vec2::round))
    };
    // Flipped in x; turned clockwise; flipped in y; empty.
    assert_eq!(
        [1, 2, 3, 0].map(|x| bounds(map.tile_outlines("corners", (x, 1)).unwrap())),
        [
            Some((28.0, 17.0, 4.0, 2.0).into()),
            Some((46.0, 17.0, 2.0, 4.0).into()),
            Some((48.0, 31.0, 4.0, 2.0).into()),
            None
        ]
    );
    // The tile's shape is 8 by 2 at its top right, from (24, -16) to (32, -14) before its quarter turn.
    assert_eq!(
        map.objects()
            .map(|object| bounds(map.object_outlines(&object)).unwrap())
            .collect::<Vec<_>>(),
        [Rect::new(3.0, 2.0, 3.0, 4.0), Rect::new(36.0, 34.0, 2.0, 8.0)]
    );
    let [line] = &map.outline("lines").unwrap()[..] else { panic!("it is not one line") };
    assert_eq!((line.is_closed, &line.points[..]), (false, &[vec2(5.0, 3.0), vec2(53.0, 3.0)][..]));
}

#[test]
fn a_concave_shape_collides_no_further_than_its_edge() {
    let points = [(0.0, 0.0), (0.0, 16.0), (16.0, 16.0), (16.0, 12.0), (4.0, 12.0), (4.0, 0.0)];
    let kind = TileKind::new(&Texture::white(), 16.0).with_polygon(points);
    let shape = kind.outlines()[0].shape();
    for point in (-4..68).flat_map(|y| (-4..68).map(move |x| ivec2(x, y).as_vec2() / 4.0 + 0.125)) {
        assert_eq!(shape.overlaps(point), winding(kind.outlines(), point) != 0, "at {point}");
    }
}
