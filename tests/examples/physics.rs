#[path = "../../examples/physics/world.rs"]
mod world;

use koma::prelude::*;

use self::world::{Kind, Look, Motion, Simulation};

#[test]
fn bodies_come_to_rest_on_the_maps_ground_and_planks_and_a_blast_lifts_them() {
    let k = Koma::new(Config::new("physics").headless(true).drawing(false)).unwrap();
    let map = k.assets.load::<Handle<TileMap>>("platformer/valley.tmx").wait().unwrap();
    let mut simulation = Simulation::new(&map).unwrap();
    // Over the floor, which is 2 tiles above the bottom; over a ledge of 7; and over the level plank.
    for place in [vec2(180.0, 180.0), vec2(12.0, 100.0), vec2(240.0, 0.0)] {
        simulation.add(Look { kind: Kind::Crate, size: 10.0 }, place, 0.0);
    }
    simulation.add(Look { kind: Kind::Coin, size: 10.0 }, vec2(420.0, 150.0), 0.0);
    let mut after = |ticks: u32, blast: Option<Vec2>| {
        blast.into_iter().for_each(|center| simulation.blast(center));
        (0..ticks).for_each(|_| simulation.step(1.0 / 60.0));
        let poses = simulation.entities.query_mut::<&Motion>().into_iter();
        poses.map(|motion| motion.at(1.0).0.round()).collect::<Vec<_>>()
    };
    let rested = after(150, None);
    assert_eq!(rested[..3], [vec2(180.0, 235.0), vec2(12.0, 155.0), vec2(240.0, 129.0)]);
    assert!(
        rested[3].x < 380.0 && rested[3].y < 236.0,
        "the coin rolls down the slope: {rested:?}"
    );
    assert!(after(15, Some(vec2(180.0, 240.0)))[0].y < 200.0);
    assert_eq!(simulation.outlines.len(), 4);
}
