//! A Tiled map, and what is made from it: props, collision, paths and the walls that cast shadows.

use std::sync::Arc;

use koma::collision::{Body, World};
use koma::light::Walls;
use koma::prelude::*;
use koma::tilemap::MapPaths;

use super::progress::Progress;

/// The flag of the bodies that block the way.
pub(crate) const SOLID: u32 = 1;

/// Something that stands on the map: one of Tiled's tile objects.
pub(crate) struct Prop {
    pub(crate) id: u32,
    pub(crate) class: String,
    pub(crate) name: String,
    pub(crate) feet: Vec2,
    pub(crate) texture: Texture,
    pub(crate) glow: Option<Glow>,
    body: Option<Body>,
}

pub(crate) struct Glow {
    pub(crate) color: Color,
    pub(crate) position: Vec2,
    pub(crate) reach: f32,
}

pub(crate) struct Level {
    pub(crate) map: Arc<TileMap>,
    pub(crate) bounds: Rect,
    pub(crate) ambient: Color,
    pub(crate) props: Vec<Prop>,
    pub(crate) bodies: World<()>,
    pub(crate) paths: MapPaths,
    pub(crate) walls: Walls,
    pub(crate) exit: Rect,
}

impl Level {
    pub(crate) fn new(map: Arc<TileMap>) -> koma::Result<Self> {
        let (mut bodies, mut props, solid) = (World::new(), Vec::new(), map.collider("solid")?);
        bodies.add(&solid, ()).flags(SOLID);
        for object in map.objects() {
            let Some(kind) = object.tile.and_then(|tile| map.kind(tile)) else { continue };
            let (feet, is_solid) = (object.position, !kind.outlines().is_empty());
            let number = |name| kind.properties.number(name).unwrap_or_default();
            props.push(Prop {
                body: is_solid
                    .then(|| bodies.add(map.object_collider(&object), ()).flags(SOLID).body()),
                glow: kind.properties.color("light").map(|color| Glow {
                    color,
                    position: feet - Vec2::Y * number("height"),
                    reach: number("reach"),
                }),
                texture: kind.texture().clone(),
                id: object.id,
                class: object.class,
                name: object.name,
                feet,
            });
        }
        Ok(Self {
            bounds: solid.bounds(),
            ambient: map.properties.color("ambient").unwrap_or(Color::WHITE),
            paths: map.paths("solid", |tile| if tile.is_some() { f32::INFINITY } else { 1.0 })?,
            walls: Walls::new([map.collider("rock")?]),
            exit: find(&map, "exit")?,
            props,
            bodies,
            map,
        })
    }

    /// Opens or removes what the hero has dealt with.
    pub(crate) fn catch_up(&mut self, progress: &Progress) {
        let open_chest = self.map.find_tile(|kind| kind.class == "open_chest");
        let open_chest = open_chest.and_then(|tile| self.map.kind(tile));
        self.props.retain_mut(|prop| {
            match (prop.class.as_str(), open_chest) {
                _ if !progress.is_done(prop.id) => {}
                ("chest", Some(open)) => {
                    (prop.class, prop.texture) = (open.class.clone(), open.texture().clone())
                }
                ("ember" | "gate", _) => {
                    prop.body.and_then(|body| self.bodies.remove(body));
                    return false;
                }
                _ => {}
            }
            true
        });
    }
}

/// Where a map's first object of a class is.
pub(crate) fn find(map: &TileMap, class: &str) -> koma::Result<Rect> {
    let object = map.objects().find(|object| object.class == class);
    object
        .map(|object| object.bounds())
        .ok_or_else(|| koma::Error::game(format!("the map has no {class}")))
}
