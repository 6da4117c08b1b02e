//! The scenes in Koma's ordinary draw calls.

use koma::gfx::{Clip, Effect};
use koma::prelude::*;

use super::scene::{Item, Scene, disc};

const FLASH: &str = "
@group(3) @binding(0) var<uniform> amount: f32;

fn fragment(in: Fragment) -> vec4f {
    return mix(in.color, vec4f(in.color.a), amount);
}";

/// A scene, and what it draws with.
pub(crate) struct Props {
    scene: Scene,
    textures: Vec<Texture>,
    flash: Effect,
}

impl Props {
    pub(crate) fn new(scene: Scene) -> koma::Result<Self> {
        let side = scene.texture_side();
        let image = Image::from_rgba(side, side, disc(side))?;
        let textures = (0..8).map(|_| Texture::new(image.clone()).filter(Filter::Linear)).collect();
        Ok(Self { scene, textures, flash: Effect::new(FLASH)? })
    }

    pub(crate) fn draw(
        &self,
        gfx: &mut Gfx,
        items: impl Iterator<Item = Item>,
    ) -> koma::Result<()> {
        let tint = |item: Item| Color::rgb8(item.tint[0], item.tint[1], item.tint[2]);
        let (textures, first) = (&self.textures, &self.textures[0]);
        match self.scene {
            Scene::Empty => {}
            Scene::Sprites => {
                for item in items {
                    gfx.sprite(first, (item.x, item.y)).rotation(item.angle).color(tint(item));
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
                    gfx.sprite(&textures[item.texture], (x, y))
                        .rotation(item.angle)
                        .color(tint(item));
                    gfx.rect((x - 8.0, y - 12.0, 16.0, 3.0)).color(tint(item));
                    gfx.circle((x + 12.0, y), 4.0).color(tint(item));
                    gfx.text(format_args!("Score {}", item.score), (x, y))
                        .size(16.0)
                        .color(tint(item));
                }
            }
            Scene::Sorted => {
                for item @ Item { x, y, .. } in items {
                    gfx.sprite(first, (x, y)).rotation(item.angle).color(tint(item)).layer(y);
                }
            }
            Scene::Sheets => {
                for item in items {
                    let sprite = gfx.sprite(&textures[item.texture], (item.x, item.y));
                    sprite.source((0.0, 0.0, 16.0, 16.0)).rotation(item.angle).color(tint(item));
                }
            }
            Scene::Polygons => {
                for item in items {
                    gfx.polygon(item.hexagon()).color(tint(item));
                }
            }
            Scene::Trails => {
                for item in items {
                    gfx.polyline(item.trail()).thickness(3.0).color(tint(item));
                }
            }
            Scene::Blends => {
                for item @ Item { x, y, .. } in items {
                    let blend = if item.is_odd { Blend::Add } else { Blend::Alpha };
                    gfx.sprite(first, (x, y)).rotation(item.angle).color(tint(item)).blend(blend);
                }
            }
            Scene::Uniforms => {
                let mut flash = self.flash.clone();
                for item in items {
                    flash.set("amount", item.flash)?;
                    gfx.with(&flash, |gfx| {
                        gfx.sprite(first, (item.x, item.y)).rotation(item.angle).color(tint(item));
                    });
                }
            }
            Scene::Clips => {
                for item @ Item { x, y, .. } in items {
                    gfx.with(Clip((x - 6.0, y - 6.0, 12.0, 12.0)), |gfx| {
                        gfx.sprite(first, (x, y)).rotation(item.angle).color(tint(item));
                    });
                }
            }
            Scene::Cyrillic => {
                for item in items {
                    let label = format_args!("Счёт {}", item.score);
                    gfx.text(label, (item.x, item.y)).size(16.0).color(tint(item));
                }
            }
        }
        Ok(())
    }
}
