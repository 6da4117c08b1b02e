//! Music that crossfades to whichever track the game wants.

use koma::prelude::*;

pub(crate) struct Jukebox {
    tracks: Vec<(&'static str, Voice)>,
    playing: Option<&'static str>,
}

impl Jukebox {
    pub(crate) fn new(k: &mut Koma, names: &[&'static str]) -> Self {
        let track = |&name| {
            let music = k.assets.load::<Music>(format!("sounds/{name}.wav"));
            (name, k.sfx.play(&music).looping(true).volume(0.55).paused())
        };
        Self { tracks: names.iter().map(track).collect(), playing: None }
    }

    /// Asking for the same track every frame changes nothing.
    pub(crate) fn play(&mut self, name: &'static str) {
        let before = self.playing.replace(name);
        let voice = |wanted| {
            self.tracks.iter().find(|(name, _)| Some(*name) == wanted).map(|(_, voice)| voice)
        };
        if before != self.playing {
            Crossfade::new(voice(before), voice(self.playing)).run(1.5);
        }
    }
}
