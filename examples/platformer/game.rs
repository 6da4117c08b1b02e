//! Joins the rules to the menus, the player's input, the sounds and the scene.

use koma::prelude::*;

use super::menus::{Menus, Screen};
use super::pilot;
use super::rules::{Event, Intent, Round};
use super::scene::Scene;

const STEER: [Control; 4] = [Control::ARROWS, Control::WASD, Control::DPAD, Control::LEFT_STICK];
const JUMP: (Key, Key, Key, Pad) = (Key::Space, Key::Up, Key::W, Pad::A);

pub(crate) fn config() -> Config {
    Config::new("Dusk")
        .size(960, 540)
        .resolution(Resolution::integer(320, 180))
        .save_name("koma-dusk")
}

pub(crate) struct Game {
    pub(crate) round: Round,
    pub(crate) menus: Menus,
    map: Handle<TileMap>,
    /// The hero one tick ago, to draw between ticks.
    previous: Vec2,
    scene: Scene,
    tracks: [Music; 3],
    sounds: [Sound; 6],
}

impl Game {
    pub(crate) fn new(k: &mut Koma) -> koma::Result<Self> {
        k.gfx.set_default_font(&k.assets.load::<Font>("platformer/font.fnt").pixelated(8.0));
        let map = k.assets.load::<Handle<TileMap>>("platformer/level.tmx");
        let mut game = Self {
            round: Round::new(&*map.wait()?)?,
            menus: Menus::new(k, "platformer/theme.json", "DUSK", "ARROWS TO RUN, SPACE TO JUMP"),
            map,
            previous: Vec2::ZERO,
            scene: Scene::new(k),
            tracks: ["calm", "march", "battle"]
                .map(|name| k.assets.load(format!("sounds/{name}.wav"))),
            sounds: ["jump", "coin", "stomp", "hurt", "win", "lose"]
                .map(|name| k.assets.load(format!("sounds/{name}.wav"))),
        };
        game.restart()?;
        Ok(game)
    }

    pub(crate) fn frame(&mut self, k: &mut Koma) -> koma::Result<()> {
        if self.menus.update(k) || (self.menus.screen == Screen::Title && self.round.is_over) {
            self.restart()?;
        }
        let on_title = self.menus.screen == Screen::Title;
        while k.tick() {
            let intent = if on_title { pilot::intent(&self.round) } else { read_intent(&k.input) };
            self.previous = self.round.position;
            self.round.step(intent, k.time.delta());
        }
        for (event, place) in std::mem::take(&mut self.round.events) {
            self.scene.show(event, place);
            if !on_title {
                self.announce(k, event);
            }
        }
        let [calm, march, battle] = &self.tracks;
        let track = match self.menus.screen {
            Screen::Title | Screen::Ended { .. } => calm,
            _ if self.round.is_in_danger() => battle,
            _ => march,
        };
        k.sfx.play_music(track, 1.5).set_volume(0.55);

        let hero = self.previous.lerp(self.round.position, k.time.tick_blend());
        // On the title it hangs back, to keep the hero clear of the menu.
        let lead = if on_title { -10.0 } else { 40.0 * self.round.facing };
        self.scene.update(&self.round, hero, lead, k.time.delta());
        self.scene.draw(&mut k.gfx, &*self.map.wait()?, &self.round);
        if !on_title {
            self.scene.draw_status(&mut k.gfx, &self.round);
        }
        self.menus.ui.draw(k);
        Ok(())
    }

    /// From the map as it is now, so that an edit in Tiled shows in the next round.
    fn restart(&mut self) -> koma::Result<()> {
        let map = self.map.wait()?;
        self.round = Round::new(&map)?;
        self.previous = self.round.position;
        self.scene.start(&map, self.previous);
        Ok(())
    }

    fn announce(&mut self, k: &mut Koma, event: Event) {
        let [jump, coin, stomp, hurt, win, lose] = &self.sounds;
        match event {
            Event::Jumped => _ = k.sfx.play(jump).volume(0.5),
            Event::Landed => _ = k.sfx.play(stomp).volume(0.2).rate(0.7),
            Event::Collected => _ = k.sfx.play(coin).rate(k.random.range(0.97..1.03)),
            Event::Raised => _ = k.sfx.play(win).rate(1.5).volume(0.6),
            Event::Stomped => _ = k.sfx.play(stomp),
            Event::Hurt => {
                k.sfx.play(hurt);
                k.input.rumble(0, 0.8, 0.4, 0.25);
            }
            Event::Ended { won } => {
                k.sfx.play(if won { win } else { lose });
                self.menus.end_round(k, won, self.round.score);
            }
        }
    }
}

fn read_intent(input: &Input) -> Intent {
    let jump = input.down(JUMP) || input.pressed(JUMP);
    Intent { run: input.axis(STEER), jump, down: input.direction(STEER).y > 0.6 }
}
