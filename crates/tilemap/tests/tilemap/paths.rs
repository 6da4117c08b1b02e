use koma_collision::{PathFinder, PathGrid};
use koma_math::IVec2;

use crate::*;

const SIDE: i32 = 12;

#[test]
fn paths_in_every_layout_go_between_cells_that_share_a_side() {
    let staggers = [Stagger::OddRows, Stagger::EvenRows, Stagger::OddColumns, Stagger::EvenColumns];
    let zigzags = staggers.into_iter().flat_map(|stagger| {
        [Grid::staggered((32.0, 20.0), stagger), Grid::hexagonal((32.0, 20.0), stagger, 8.0)]
    });
    let random = &mut Random::new(5);
    for grid in zigzags.chain([Grid::isometric((32.0, 20.0))]).cycle().take(90) {
        let cells: Vec<_> =
            (0..SIDE * SIDE).map(|index| ivec2(index % SIDE, index / SIDE) - 5).collect();
        let mut map = TileMap::new();
        let [grass, rock] = ["grass", "rock"].map(|class| {
            let mut kind = TileKind::new(&Texture::white(), 8.0);
            kind.class = class.to_owned();
            map.add_kind(kind)
        });
        let layer = map.add_layer("land", grid);
        layer.offset = vec2(70.0, -9.0);
        cells
            .iter()
            .for_each(|&cell| layer.set_tile(cell, if random.chance(0.25) { rock } else { grass }));
        let rocks = map
            .collider_with("land", |kind, solid| (kind.class == "rock").then_some(solid))
            .unwrap();
        let paths = map
            .paths("land", |kind| {
                if kind.is_some_and(|kind| kind.class == "rock") { f32::INFINITY } else { 1.0 }
            })
            .unwrap();
        drop(map);

        // Two cells share a side if all around the point between them is one or the other.
        let is_beside = |a: IVec2, b: IVec2| {
            let between = paths.cell_center(a).midpoint(paths.cell_center(b));
            let around = [0.3, 1.9, 3.4, 5.0]
                .map(|angle| paths.cell_containing(between + Vec2::from_angle(angle)));
            around.iter().all(|cell| [a, b].contains(cell))
        };
        let open: Vec<_> = cells.into_iter().filter(|&cell| paths.price(cell) == 1.0).collect();
        let (start, mut next) = (*random.pick(&open).unwrap(), 0);
        let mut reached = vec![(start, 0)];
        while let Some(&(from, steps)) = reached.get(next) {
            for &cell in open
                .iter()
                .filter(|&&cell| (cell - from).abs().max_element() <= 2 && is_beside(from, cell))
            {
                reached
                    .extend(reached.iter().all(|old| old.0 != cell).then_some((cell, steps + 1)));
            }
            next += 1;
        }
        for goal in open {
            let steps = reached.iter().find(|old| old.0 == goal).map(|old| old.1);
            assert_eq!(
                PathFinder::new().find(&paths, start, goal).ok().map(|route| route.cells.len()),
                steps,
                "{grid:?}"
            );
            assert!(steps.is_none() || paths.island(start) == paths.island(goal));
            let [from, to] = [start, goal].map(|cell| paths.cell_center(cell));
            let way = PathFinder::new()
                .diagonals(true)
                .find_straight(&paths, from, to, 2.0)
                .unwrap_or_default();
            let points = [&[from], way.points()].concat();
            let is_clear =
                |leg: &[Vec2]| !rocks.overlaps(koma_collision::Shape::capsule(leg[0], leg[1], 1.9));
            assert!(
                way.is_finished() == steps.is_none() && points.windows(2).all(is_clear),
                "{grid:?} {points:?}"
            );
        }
    }
}

#[test]
fn a_tree_blocks_with_its_trunk_as_an_object_and_as_a_tall_tile() {
    let folder = folder(
        r#"<map version="1.10" orientation="orthogonal" width="2" height="2" tilewidth="16" tileheight="16">
        <tileset firstgid="1" name="trees" tilewidth="32" tileheight="64"><image source="chart.png"/>
        <tile id="0"><objectgroup><object id="1" x="20" y="34" width="4" height="30"/></objectgroup></tile></tileset>
        <layer name="tiles" width="2" height="2"><data encoding="csv">0,0,0,1</data></layer>
        <objectgroup name="things" offsetx="100"><object id="2" gid="2147483649" x="0" y="128" width="64" height="128"/></objectgroup></map>"#,
    );
    let map = load(&folder.path().join("map.tmx")).unwrap();
    assert_eq!(
        map.object_collider(&map.objects().next().unwrap()).bounds(),
        Rect::new(116.0, 68.0, 8.0, 60.0)
    );
    assert_eq!(
        [(38.0, 4.0), (24.0, 24.0)].map(|point| map.collider("tiles").unwrap().overlaps(point)),
        [true, false]
    );
}

#[test]
fn a_misspelt_layer_is_logged_once_with_the_nearest_name() {
    let (mut map, mut gfx) = (TileMap::new(), Gfx::new(1, 1).unwrap());
    map.add_layer("Rooftops", Grid::orthogonal(8.0));
    let warnings = logged::warnings("Rooftops", || {
        for _ in 0..3 {
            assert!(
                !map.draw_layer(&mut gfx, "Roofotps")
                    && map.cell_at("rooftops", Vec2::ZERO).is_none()
            );
        }
    });
    assert_eq!(
        warnings,
        ["Roofotps", "rooftops"]
            .map(|name| format!("the map has no layer \"{name}\"; did you mean \"Rooftops\"?"))
    );
}
