//! The effects and the music.

use koma::prelude::*;
use koma::sfx::Reverb;

use super::progress::Place;

/// A sound that the rules or the story ask for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cue {
    Swing,
    Hit,
    Hurt,
    Found,
    Boom,
    Faint,
}

pub(crate) struct Sounds {
    effects: [Sound; 6],
    music: [Music; 2],
}

impl Sounds {
    pub(crate) fn new(k: &mut Koma) -> Self {
        k.sfx.bus("cave").add_effect(Reverb::new(2.0).wet(1.0).dry(0.0));
        let path = |name| format!("sounds/{name}.wav");
        Self {
            effects: ["jump", "stomp", "hurt", "coin", "boom", "lose"]
                .map(|name| k.assets.load(path(name))),
            music: ["calm", "march"].map(|name| k.assets.load(path(name))),
        }
    }

    pub(crate) fn play(&self, sfx: &mut Sfx, place: Place, cues: &mut Vec<Cue>) {
        sfx.play_music(&self.music[place as usize], 1.0);
        let (echo, share) = (sfx.bus("cave"), if place == Place::Cave { 0.35 } else { 0.0 });
        sfx.effects().over(0.5).set_send(&echo, share);
        for cue in cues.drain(..) {
            sfx.play(&self.effects[cue as usize]).vary_pitch(0.05).max_copies(3);
        }
    }
}
