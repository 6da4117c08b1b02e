use koma::prelude::*;

use crate::Report;

/// The whole map at its own size, with no parallax.
pub(crate) fn read(map: &Handle<TileMap>) -> koma::Result<Report> {
    let mut map = TileMap::clone(&*map.wait()?);
    map.layers_mut().for_each(|layer| layer.parallax = Vec2::ONE);
    let picture = crate::render(map.bounds().size(), |gfx| {
        gfx.with(Transform::at(-map.bounds().min()), |gfx| map.draw(gfx));
    })?;
    Ok(Report { facts: serde_json::json!({ "layers": map.layers().len() }), picture, sound: None })
}
