use koma::collision::World;
use koma::prelude::*;

#[test]
fn the_debug_view_shows_shapes_the_grid_and_used_cells() {
    let mut k = Koma::new(crate::config().size(128, 64)).unwrap();
    let mut world = World::new();
    world.add(Rect::new(36.0, 4.0, 20.0, 20.0), ()).flags(2);
    k.gfx.clear(Color::WHITE);
    k.gfx.with(Transform::at((0.5, 0.5)), |gfx| {
        koma::debug::draw_world_with(gfx, &world, |_, flags| {
            Color::rgba(0.0, 0.0, flags as f32 / 2.0, 0.5)
        });
    });
    let picture = k.gfx.screenshot().unwrap();
    let expected = [
        ((46, 14), [128, 128, 255]),
        ((96, 50), [128; 3]),
        ((64, 14), [191, 64, 64]),
        ((80, 50), [255; 3]),
    ];
    for ((x, y), rgb) in expected {
        let actual = picture.pixel(x, y).unwrap().to_rgba8();
        assert!(
            actual.iter().zip(rgb).all(|(actual, wanted)| actual.abs_diff(wanted) <= 2),
            "{x}, {y}: {actual:?}"
        );
    }
}
