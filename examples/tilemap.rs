//! An island from Tiled. Walk with the arrow keys, zoom with the wheel, and click to plant or clear
//! a bush. Edit `assets/pixel/island.tmx` while it runs.

use koma::collision::{Slide, World};
use koma::prelude::*;

fn main() -> koma::Result<()> {
    let mut k = Koma::new(Config::new("Tile map").size(960, 540))?;
    let island = k.assets.load::<Handle<TileMap>>("pixel/island.tmx");
    let mut knight = AnimatedSprite::new(&k.assets.load("pixel/knight.json"));
    let start = island
        .wait()?
        .objects()
        .find(|object| object.name == "start")
        .map_or(Vec2::ZERO, |start| start.position);
    let mut camera = Camera::centered_on(start).zoom(2.0).bounds(island.wait()?.bounds());
    let mut world = World::new();
    let [sea, bushes, feet] = [(); 3].map(|()| world.add(Circle::new(start, 4.0), ()).body());
    let mut version = None;

    while k.start_frame() {
        let (delta, pointer) = (k.time.delta(), k.mouse_in_world(&camera));
        if k.input.pressed(Mouse::Left) {
            island.edit(|map| toggle_bush(map, pointer))?;
        }
        let map = island.wait()?;
        if version.replace(island.version()) != version {
            world.set_shape(
                sea,
                map.collider_with("land", |kind, solid| (kind.class == "sea").then_some(solid))?,
            );
            world.set_shape(bushes, map.collider("bushes")?);
        }

        let heading = k.input.direction([Control::ARROWS, Control::WASD, Control::LEFT_STICK]);
        let position = world.move_and_slide(feet, heading * 80.0, delta, Slide::TOP_DOWN).position;
        knight.transform.position = position + vec2(0.0, 3.0);
        knight.transform.scale.x =
            if heading.x == 0.0 { knight.transform.scale.x } else { heading.x.signum() };
        knight.start(if heading == Vec2::ZERO { "idle" } else { "run" });
        knight.update(delta);
        camera.zoom = (camera.zoom * 0.85_f32.powf(k.input.wheel().y)).clamp(1.0, 8.0);
        camera.follow(position, 0.12, delta);

        k.gfx.clear(Color::hex(0x3c94d4));
        k.gfx.with(&camera, |gfx| {
            for layer in ["water", "land", "flowers"] {
                map.draw_layer(gfx, layer);
            }
            knight.draw(gfx);
            map.draw_layer(gfx, "bushes");
            if let Some(cell) =
                map.cell_at("bushes", pointer).and_then(|cell| map.cell_rect("bushes", cell))
            {
                gfx.rect(cell).outline(1.0).alpha(0.7);
            }
        });
        k.end_frame()?;
    }
    Ok(())
}

fn toggle_bush(map: &mut TileMap, point: Vec2) {
    let (bush, cell) = (map.find_tile(|kind| kind.class == "bush"), map.cell_at("bushes", point));
    if let Some((layer, cell)) = map.layer_mut("bushes").zip(cell) {
        layer.set_tile(cell, bush.filter(|_| layer.tile(cell).is_none()));
    }
}
