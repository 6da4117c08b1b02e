//! Ties the parts together: whose turn it is at the controls, going from place to place, and saving.

use koma::prelude::*;
use koma::ui::{Cutscene, Screens, Transition};

use super::hero::Hero;
use super::level;
use super::menus::{Choice, Menu, Menus};
use super::progress::{HEARTS, Item, Place, Progress};
use super::scene::Scene;
use super::sounds::{Cue, Sounds};
use super::story::{self, Story};
use super::world::World;

const WALK: [Control; 4] = [Control::ARROWS, Control::WASD, Control::LEFT_STICK, Control::DPAD];
const ACT: (Key, Key, Pad) = (Key::Space, Key::Enter, Pad::A);
const BAG: (Key, Pad) = (Key::Tab, Pad::Y);
const PAUSE: (Key, Pad) = (Key::Escape, Pad::Start);

pub(crate) fn config() -> Config {
    Config::new("The Last Ember")
        .save_name("koma-quest")
        .size(1280, 720)
        .resolution(Resolution::integer(320, 180))
}

pub(crate) struct Game {
    pub(crate) world: World,
    pub(crate) menus: Menus,
    pub(crate) cutscene: Option<Cutscene<World>>,
    /// What the hero arrives with, or nothing for the title.
    screens: Screens<Option<Progress>>,
    maps: [Handle<TileMap>; 2],
    hero: Sheet,
    story: Story,
    scene: Scene,
    sounds: Sounds,
}

impl Game {
    pub(crate) fn new(k: &mut Koma) -> koma::Result<Self> {
        k.window.set_confirm_close(true);
        let maps = ["quest/village.tmx", "quest/cave.tmx"].map(|path| k.assets.load(path));
        let (menus, hero) = (Menus::new(k)?, Hero::sheet(&k.assets));
        Ok(Self {
            world: title(k, &maps[0], &hero)?,
            cutscene: None,
            screens: Screens::new(None),
            story: Story::new(&k.assets, &menus.text),
            scene: Scene::new(&k.assets),
            sounds: Sounds::new(k),
            menus,
            maps,
            hero,
        })
    }

    pub(crate) fn frame(&mut self, k: &mut Koma) -> koma::Result<()> {
        if self.screens.update(k.time.delta()) {
            self.arrive(k)?;
        }
        if k.window.close_requested() {
            self.save(k)?;
            k.quit();
        }
        if self.menus.open == [Menu::Bag] && k.input.pressed(BAG) {
            self.menus.open.clear();
            k.input.claim(BAG);
        }
        self.menus.ui.start(k);
        let has_control = self.has_control();
        let heading = if has_control { k.input.direction(WALK) } else { Vec2::ZERO };
        self.world.update(heading, k.time.delta());
        if has_control {
            self.play(k)?;
        } else if let Some(choice) = self.menus.show(k, &self.world.progress)? {
            self.choose(k, choice)?;
        }
        self.watch(k)?;
        while k.tick() {
            self.scene.stoke(&self.world, &mut k.random, k.time.delta());
        }
        if self.world.cues.contains(&Cue::Hurt) {
            k.input.rumble(0, 0.7, 0.4, 0.2);
        }
        self.sounds.play(&mut k.sfx, self.world.progress.place, &mut self.world.cues);

        let usable = story::within_reach(&self.world).filter(|_| has_control);
        self.scene.draw(&mut k.gfx, &self.world, usable);
        self.menus.draw(&mut k.gfx, &self.world.progress);
        self.menus.ui.draw(k);
        self.screens.draw(&mut k.gfx);
        Ok(())
    }

    pub(crate) fn has_control(&self) -> bool {
        self.menus.open.is_empty() && self.cutscene.is_none() && !self.screens.is_leaving()
    }

    fn play(&mut self, k: &mut Koma) -> koma::Result<()> {
        let world = &mut self.world;
        world.progress.seconds += k.time.delta();
        world.fight(k.time.delta());
        let is_leaving = world.level.exit.contains(world.hero.position);
        if world.progress.wounds >= HEARTS {
            world.cues.push(Cue::Faint);
            self.go(Place::Cave);
        } else if is_leaving && world.progress.has(Item::Lantern) {
            let place =
                if world.progress.place == Place::Cave { Place::Village } else { Place::Cave };
            self.go(place);
        } else if is_leaving {
            world.hero.velocity = Vec2::Y * 150.0;
            self.cutscene = Some(self.story.narrate("too-dark"));
        } else if k.input.pressed(PAUSE) {
            self.menus.open.push(Menu::Pause);
            self.save(k)?;
        } else if k.input.pressed(BAG) {
            self.menus.open.push(Menu::Bag);
        } else if k.input.pressed(ACT) {
            self.cutscene = story::within_reach(world).map(|prop| self.story.meet(prop));
            if self.cutscene.is_none() && world.progress.has(Item::Sword) {
                world.swing();
            }
        }
        Ok(())
    }

    fn watch(&mut self, k: &mut Koma) -> koma::Result<()> {
        let Some(cutscene) = &mut self.cutscene else { return Ok(()) };
        if self.menus.ui.back() {
            cutscene.skip();
        }
        cutscene.update(&mut self.world, k.time.delta());
        cutscene.show(&mut self.menus.ui);
        if cutscene.is_finished() {
            self.cutscene = None;
            if self.world.blaze > 0.0 {
                self.menus.open.push(Menu::End);
                k.saves.remove("progress")?;
            }
            self.save(k)?;
        }
        Ok(())
    }

    fn choose(&mut self, k: &Koma, choice: Choice) -> koma::Result<()> {
        let world = &mut self.world;
        match choice {
            Choice::Begin => {
                let position = Some(world.hero.position);
                self.screens
                    .go(Some(Progress { position, ..Progress::default() }), Transition::fade());
            }
            Choice::Continue => self.screens.go(k.saves.get("progress")?, Transition::fade()),
            Choice::Drink if world.progress.wounds > 0 && world.progress.spend(Item::Tonic) => {
                world.progress.wounds = 0;
                world.celebrate(world.hero.position, Cue::Found);
                self.menus.open.clear();
            }
            Choice::Drink => {}
            Choice::Leave => {
                self.save(k)?;
                self.screens.go(None, Transition::fade());
            }
        }
        Ok(())
    }

    /// Leaves for the entrance of a place.
    fn go(&mut self, place: Place) {
        let world = &self.world;
        let hero = world.camera.view((320.0, 180.0)).to_screen(world.hero.position);
        let progress = Progress { place, position: None, ..world.progress.clone() };
        self.screens.go(Some(progress), Transition::iris(hero).seconds(0.5));
    }

    fn arrive(&mut self, k: &mut Koma) -> koma::Result<()> {
        let Some(mut progress) = self.screens.current().clone() else {
            (self.world, self.menus.open) =
                (title(k, &self.maps[0], &self.hero)?, vec![Menu::Title]);
            return Ok(());
        };
        if progress.wounds >= HEARTS {
            (progress.wounds, self.cutscene) = (0, Some(self.story.narrate("fainted")));
        } else if progress.seconds == 0.0 {
            self.cutscene = Some(self.story.narrate("prologue"));
        }
        self.world =
            World::new(k, self.maps[progress.place as usize].wait()?, &self.hero, progress)?;
        self.menus.open.clear();
        self.save(k)
    }

    /// A cutscene cannot be saved part way, and the beacon burns only on the title and at the end.
    fn save(&self, k: &Koma) -> koma::Result<()> {
        if self.cutscene.is_none() && self.world.blaze == 0.0 {
            let position = Some(self.world.hero.position);
            k.saves.set("progress", &Progress { position, ..self.world.progress.clone() })?;
        }
        Ok(())
    }
}

/// The village as it was before the beacon went out.
fn title(k: &mut Koma, village: &Handle<TileMap>, hero: &Sheet) -> koma::Result<World> {
    let map = village.wait()?;
    let (start, beacon) =
        (level::find(&map, "start")?.center(), level::find(&map, "beacon")?.center());
    let mut world =
        World::new(k, map, hero, Progress { position: Some(start), ..Progress::default() })?;
    (world.blaze, world.focus, world.camera.position) = (1.0, Some(beacon), beacon);
    Ok(world)
}
