//! Joins the rules to the menus, the player's input, the sounds and the scene.

use koma::Cursor;
use koma::prelude::*;

use super::menus::{Menus, Screen};
use super::pilot;
use super::rules::{Event, HIVES, Intent, Round};
use super::scene::Scene;

const BOMB: (Key, Mouse, Pad, Pad) =
    (Key::Space, Mouse::Right, Pad::LeftTrigger, Pad::RightTrigger);
/// The wave that plays itself behind the title.
const SHOW_WAVE: usize = 3;
/// More than this in one frame would only be noise.
const MOST_POPS: usize = 2;

pub(crate) fn config() -> Config {
    Config::new("Swarm")
        .size(960, 540)
        .resolution(Resolution::fit(960, 540))
        .filter(Filter::Linear)
        .save_name("koma-swarm")
}

pub(crate) struct Game {
    pub(crate) round: Round,
    pub(crate) menus: Menus,
    scene: Scene,
    tracks: [Music; 2],
    sounds: [Sound; 6],
}

impl Game {
    pub(crate) fn new(k: &mut Koma) -> koma::Result<Self> {
        k.window.set_cursor(Cursor::Crosshair);
        let hum = k.assets.load::<Sound>("sounds/hum.wav");
        for hive in HIVES {
            k.sfx.play(&hum).at(hive).range(60.0, 700.0).rate(0.4).looping(true).priority(1);
        }
        let help = "WASD TO FLY, CLICK TO FIRE, SPACE FOR A BOMB";
        Ok(Self {
            round: Round::new(SHOW_WAVE, k.random.next_u64()),
            menus: Menus::new(k, "swarm/theme.json", "SWARM", help),
            scene: Scene::new(k)?,
            tracks: ["calm", "battle"].map(|name| k.assets.load(format!("sounds/{name}.wav"))),
            sounds: ["shot", "pop", "boom", "hurt", "win", "lose"]
                .map(|name| k.assets.load(format!("sounds/{name}.wav"))),
        })
    }

    pub(crate) fn frame(&mut self, k: &mut Koma) -> koma::Result<()> {
        let restarts = self.menus.update(k);
        let on_title = self.menus.screen == Screen::Title;
        if restarts || (on_title && self.round.is_over) {
            self.round = Round::new(if on_title { SHOW_WAVE } else { 0 }, k.random.next_u64());
        }
        while k.tick() {
            let intent = if on_title { pilot::intent(&self.round) } else { self.read_intent(k) };
            self.round.step(intent, k.time.delta());
        }
        k.sfx.set_listener(self.round.position);
        let mut pops = 0;
        for (event, place) in std::mem::take(&mut self.round.events) {
            self.scene.show(event, place);
            pops += usize::from(matches!(event, Event::Killed(_)));
            if !on_title && (pops <= MOST_POPS || !matches!(event, Event::Killed(_))) {
                self.announce(k, event, place);
            }
        }
        let [calm, battle] = &self.tracks;
        k.sfx
            .play_music(if on_title || self.round.is_over { calm } else { battle }, 1.5)
            .set_volume(0.55);

        // On the title the ship keeps clear of the menu.
        let lead = if on_title { vec2(-170.0, 0.0) } else { self.round.aim * 40.0 };
        self.scene.update(&self.round, self.round.position + lead, k.time.delta());
        self.scene.draw(&mut k.gfx, &self.round, (1.0 - k.time.tick_blend()) / 60.0);
        if !on_title {
            self.scene.draw_status(&mut k.gfx, &self.round);
        }
        self.menus.ui.draw(k);
        Ok(())
    }

    fn read_intent(&self, k: &Koma) -> Intent {
        let fire = match k.input.down(Mouse::Left) {
            true => k.mouse_in_world(&self.scene.camera) - self.round.position,
            false => k.input.direction([Control::ARROWS, Control::RIGHT_STICK]),
        };
        Intent {
            fly: k.input.direction([Control::WASD, Control::LEFT_STICK]),
            fire,
            bomb: k.input.pressed(BOMB),
        }
    }

    fn announce(&mut self, k: &mut Koma, event: Event, place: Vec2) {
        let [shot, pop, boom, hurt, win, lose] = &self.sounds;
        match event {
            Event::Fired => _ = k.sfx.play(shot).volume(0.18).rate(k.random.range(0.9..1.1)),
            Event::Killed(kind) => {
                _ = k
                    .sfx
                    .play(pop)
                    .at(place)
                    .volume(0.45)
                    .rate(9.0 / kind.radius() * k.random.range(0.8..1.2))
            }
            Event::NewWave => _ = k.sfx.play(win).rate(0.5).volume(0.5),
            Event::Hurt => {
                k.sfx.play(hurt).volume(0.6);
                k.input.rumble(0, 0.3, 0.8, 0.12);
            }
            Event::Bombed => {
                k.sfx.play(boom).priority(1);
                k.input.rumble(0, 1.0, 0.5, 0.4);
            }
            Event::Ended { won } => {
                k.sfx.play(if won { win } else { lose }).priority(1);
                self.menus.end_round(k, won, self.round.score);
            }
        }
    }
}
