//! The place that the hero is in, and the rules of a fight.

use std::sync::Arc;

use koma::collision::{FlowField, PathFinder};
use koma::prelude::*;

use super::hero::Hero;
use super::level::{self, Level};
use super::progress::Progress;
use super::slimes::Slime;
use super::sounds::Cue;

pub(crate) struct World {
    pub(crate) progress: Progress,
    pub(crate) level: Level,
    pub(crate) hero: Hero,
    pub(crate) slimes: Vec<Slime>,
    pub(crate) camera: Camera,
    /// What the camera looks at in place of the hero.
    pub(crate) focus: Option<Vec2>,
    /// How brightly the beacon burns, from 0 to 1.
    pub(crate) blaze: f32,
    pub(crate) cues: Vec<Cue>,
    pub(crate) sparks: Emitter,
    pub(crate) goo: Emitter,
    field: FlowField,
}

impl World {
    pub(crate) fn new(
        k: &mut Koma,
        map: Arc<TileMap>,
        sheet: &Sheet,
        progress: Progress,
    ) -> koma::Result<Self> {
        let mut level = Level::new(map.clone())?;
        level.catch_up(&progress);
        let position = progress.position.unwrap_or(level::find(&map, "entrance")?.center());
        let unbeaten = map.objects().filter(|object| !progress.is_done(object.id));
        Ok(Self {
            slimes: unbeaten.filter_map(|object| Slime::new(&object, &mut level)).collect(),
            hero: Hero::new(sheet, &mut level, position),
            camera: Camera::centered_on(position)
                .bounds(level.bounds)
                .shake_within_bounds(true)
                .snap(true),
            focus: None,
            blaze: 0.0,
            cues: Vec::new(),
            sparks: Emitter::from_handle(k.assets.load("quest/sparks.json"), k.random.next_u64()),
            goo: Emitter::from_handle(k.assets.load("quest/goo.json"), k.random.next_u64()),
            field: PathFinder::new().diagonals(true).flow_field(&level.paths, position),
            progress,
            level,
        })
    }

    /// Moves what goes on through dialogue and menus.
    pub(crate) fn update(&mut self, heading: Vec2, delta: f32) {
        self.hero.update(&mut self.level, heading, delta);
        match self.focus {
            Some(focus) => self.camera.follow(focus, 0.3, delta),
            None => self.camera.follow(self.hero.position, 0.04, delta),
        }
        self.camera.update(delta);
        self.sparks.update(delta);
        self.goo.update(delta);
    }

    pub(crate) fn swing(&mut self) {
        if self.hero.swing >= 1.0 {
            self.hero.swing = 0.0;
            self.cues.push(Cue::Swing);
        }
    }

    pub(crate) fn fight(&mut self, delta: f32) {
        let hero = &mut self.hero;
        self.field.update(&self.level.paths, hero.position);
        let crowd: Vec<_> = self.slimes.iter().map(|slime| slime.position).collect();
        for slime in &mut self.slimes {
            slime.update(&mut self.level, &self.field, hero.position, &crowd, delta);
            if slime.stun > 0.0 {
                continue;
            }
            if hero.blade().is_some_and(|blade| blade.overlaps(slime.shape())) {
                slime.hit(hero.position);
                self.goo
                    .burst(slime.position - Vec2::Y * 4.0, if slime.health == 0 { 40 } else { 8 });
                self.camera.shake(2.0, 0.15);
                self.cues.push(Cue::Hit);
                if slime.health == 0 {
                    self.progress.finish(slime.id);
                }
            } else if hero.safe <= 0.0 && slime.shape().distance(hero.position) < 3.0 {
                (hero.safe, hero.velocity) =
                    (1.2, (hero.position - slime.position).normalize_or_zero() * 190.0);
                self.progress.wounds += 1;
                self.camera.shake(4.0, 0.3);
                self.cues.push(Cue::Hurt);
            }
        }
        self.slimes.retain(|slime| slime.health > 0);
    }

    /// Sparks and a sound.
    pub(crate) fn celebrate(&mut self, position: Vec2, cue: Cue) {
        self.sparks.burst(position, 40);
        self.cues.push(cue);
    }
}
