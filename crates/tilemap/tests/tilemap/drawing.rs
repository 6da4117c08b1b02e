use crate::*;

fn plain(map: &mut TileMap, color: Color) -> Tile {
    map.add_kind(TileKind::new(&Texture::new(Image::new(8, 8, color).unwrap()), 8.0))
}

#[test]
fn every_point_is_in_the_cell_whose_shape_holds_it() {
    let staggers = [Stagger::OddRows, Stagger::EvenRows, Stagger::OddColumns, Stagger::EvenColumns];
    let zigzags = staggers.into_iter().flat_map(|stagger| {
        [Grid::staggered((32.0, 20.0), stagger), Grid::hexagonal((32.0, 20.0), stagger, 8.0)]
    });
    let mut random = Random::new(1);
    for grid in zigzags.chain([Grid::orthogonal((32.0, 20.0)), Grid::isometric((32.0, 20.0))]) {
        for point in [(); 200].map(|()| random.point_in(Rect::from_center(Vec2::ZERO, 900.0))) {
            let (mut map, cell) = (TileMap::new(), grid.cell_at(point));
            let tile = plain(&mut map, Color::RED);
            map.add_layer("a", grid).set_tile(cell, tile);
            assert!(
                map.collider("a").unwrap().overlaps(point)
                    && grid.cell_at(grid.cell_rect(cell).center()) == cell,
                "{grid:?} {point}"
            );
        }
    }
}

#[test]
fn there_are_no_seams_at_any_zoom_or_angle() {
    let (mut map, mut gfx, mut random) =
        (TileMap::new(), Gfx::new(96, 96).unwrap(), Random::new(2));
    let sheet =
        Image::from_fn(24, 8, |x, _| if x / 8 == 1 { Color::LIME } else { Color::RED }).unwrap();
    let tile = map
        .add_tileset("", &Texture::new(sheet).filter(koma_gfx::Filter::Linear), (8, 8), 0, 0)
        .unwrap()[1];
    let layer = map.add_layer("a", Grid::orthogonal(8.0));
    (0..10_000).for_each(|index| {
        layer.set_tile(
            (index % 100 - 50, index / 100 - 50),
            tile.flipped(index % 2 == 0, index % 3 == 0, index % 5 == 0),
        )
    });
    for _ in 0..30 {
        gfx.clear(Color::BLACK);
        let camera = Camera::centered_on(random.direction() * 9.0)
            .zoom(random.range(-2.0..4.0_f32).exp2())
            .rotation(random.either(0.0, 0.3));
        gfx.with(&camera, |gfx| map.draw(gfx));
        assert!(
            gfx.screenshot().unwrap().rgba().chunks(4).all(|pixel| pixel == [0, 255, 0, 255]),
            "{camera:?}"
        );
    }
}

#[test]
fn tiles_change_animate_and_scroll_by_parallax() {
    let (mut map, mut gfx) = (TileMap::new(), Gfx::new(8, 8).unwrap());
    let [red, blue] = [Color::RED, Color::BLUE].map(|color| plain(&mut map, color));
    let blinking =
        map.add_kind(TileKind::new(&Texture::white(), 8.0).animated([(red, 0.5), (blue, 1.0)]));
    map.add_layer("a", Grid::orthogonal(8.0)).set_tile((0, 0), red);
    let mut seen = |map: &TileMap, time: f32, x: f32| {
        gfx.clear(Color::BLACK);
        gfx.set_time(time);
        gfx.with(&Camera::centered_on((x, 4.0)), |gfx| {
            assert!(map.draw_layer(gfx, "a") && !map.draw_layer(gfx, "b"))
        });
        gfx.screenshot().unwrap().pixel(4, 4).unwrap()
    };
    assert_eq!(seen(&map, 0.0, 4.0), Color::RED);
    let layer = map.layer_mut("a").unwrap();
    layer.set_tile((0, 0), blue);
    layer.set_tile((1000, 0), blinking);
    layer.parallax.x = 0.5;
    let views = [(0.0, 4.0), (0.0, 30.0), (0.4, 16_004.0), (1.4, 16_004.0), (1.6, 16_004.0)];
    assert_eq!(
        views.map(|(time, x)| seen(&map, time, x)),
        [Color::BLUE, Color::BLACK, Color::RED, Color::BLUE, Color::RED]
    );
}

#[test]
fn chunks_that_have_long_been_out_of_view_are_let_go_and_come_back() {
    let (mut map, mut gfx) = (TileMap::new(), Gfx::new(8, 8).unwrap());
    let tiles = [Color::RED, Color::BLUE].map(|color| plain(&mut map, color));
    let layer = map.add_layer("a", Grid::orthogonal(8.0));
    (0..400).for_each(|chunk| layer.set_tile((chunk * 32 + 9, 9), tiles[chunk as usize % 2]));
    for chunk in (0..400).chain([0]) {
        gfx.clear(Color::BLACK);
        gfx.with(&Camera::centered_on((chunk as f32 * 256.0 + 76.0, 76.0)), |gfx| map.draw(gfx));
        assert_eq!(
            gfx.screenshot().unwrap().pixel(4, 4),
            Some([Color::RED, Color::BLUE][chunk % 2])
        );
        gfx.end_frame().unwrap();
    }
    // Nothing else shows what a layer keeps.
    let kept = format!("{:?}", map.layers()[0]).matches("last_drawn").count();
    assert!((128..=257).contains(&kept), "{kept}");
}
