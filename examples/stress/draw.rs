//! The scenes in Koma's ordinary draw calls.

use koma::prelude::*;

use super::scene::{Item, Scene, disc};

pub(crate) fn textures() -> koma::Result<Vec<Texture>> {
    (0..8)
        .map(|_| Ok(Texture::new(Image::from_rgba(16, 16, disc())?).filter(Filter::Linear)))
        .collect()
}

pub(crate) fn draw(
    gfx: &mut Gfx,
    scene: Scene,
    items: impl Iterator<Item = Item>,
    textures: &[Texture],
) {
    let tint = |item: Item| Color::rgb8(item.tint[0], item.tint[1], item.tint[2]);
    match scene {
        Scene::Empty => {}
        Scene::Sprites => {
            for item in items {
                gfx.sprite(&textures[0], (item.x, item.y)).rotation(item.angle).color(tint(item));
            }
        }
        Scene::Textures => {
            for item in items {
                let texture = &textures[item.texture];
                gfx.sprite(texture, (item.x, item.y)).rotation(item.angle).color(tint(item));
            }
        }
        Scene::Circles => {
            for item in items {
                gfx.circle((item.x, item.y), 8.0).color(tint(item));
            }
        }
        Scene::Text => {
            for item in items {
                let label = format_args!("Score {}", item.score);
                gfx.text(label, (item.x, item.y)).size(16.0).color(tint(item));
            }
        }
        Scene::Mixed => {
            for item @ Item { x, y, .. } in items {
                gfx.sprite(&textures[item.texture], (x, y)).rotation(item.angle).color(tint(item));
                gfx.rect((x - 8.0, y - 12.0, 16.0, 3.0)).color(tint(item));
                gfx.circle((x + 12.0, y), 4.0).color(tint(item));
                gfx.text(format_args!("Score {}", item.score), (x, y)).size(16.0).color(tint(item));
            }
        }
    }
}
