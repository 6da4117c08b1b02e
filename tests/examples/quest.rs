#[path = "../../examples/quest/game.rs"]
mod game;
#[path = "../../examples/quest/hero.rs"]
mod hero;
#[path = "../../examples/quest/level.rs"]
mod level;
#[path = "../../examples/quest/menus.rs"]
mod menus;
#[path = "../../examples/quest/progress.rs"]
mod progress;
#[path = "../../examples/quest/scene.rs"]
mod scene;
#[path = "../../examples/quest/settings.rs"]
mod settings;
#[path = "../../examples/quest/slimes.rs"]
mod slimes;
#[path = "../../examples/quest/sounds.rs"]
mod sounds;
#[path = "../../examples/quest/story.rs"]
mod story;
#[path = "../../examples/quest/world.rs"]
mod world;

use std::path::Path;

use koma::collision::{PathFinder, Solid, TileGrid};
use koma::prelude::*;

use self::game::Game;
use self::menus::Menu;
use self::progress::{Item, Place};
use self::world::World;

/// Looks at the game's state, and changes it only by keys.
struct Player {
    k: Koma,
    game: Game,
}

impl Player {
    fn new(saves: &Path) -> Self {
        let config = game::config().size(320, 180).headless(true).strict(true).save_folder(saves);
        let mut k = Koma::new(config).unwrap();
        k.gfx.set_drawing(false).unwrap();
        let mut player = Self { game: Game::new(&mut k).unwrap(), k };
        player.k.time.set_step(Some(1.0 / 30.0));
        player.wait(3);
        player
    }

    fn wait(&mut self, frames: u64) {
        let world = &self.game.world;
        assert!(
            self.k.time.frame() < 6000,
            "stuck at {}: {:?}",
            world.hero.position,
            world.progress
        );
        self.k.run_frames(frames, |k| self.game.frame(k)).unwrap();
    }

    fn tap(&mut self, keys: &[Key]) {
        for &key in keys {
            self.k.input.tap(key);
            self.wait(2);
        }
    }

    fn look(&mut self) -> Image {
        self.k.gfx.set_drawing(true).unwrap();
        self.wait(2);
        let picture = self.k.gfx.screenshot().unwrap();
        self.k.gfx.set_drawing(false).unwrap();
        picture
    }

    /// Reads any dialogue, and takes the last answer to a question.
    fn read(&mut self) {
        while !self.game.has_control() && self.game.menus.open != [Menu::End] {
            self.wait(4);
            if self.game.cutscene.is_some() {
                let is_wrong = self.game.menus.ui.focused() == Some("A fish");
                self.tap(&[if is_wrong { Key::Down } else { Key::Space }]);
            }
        }
    }

    fn steer(&mut self, way: Vec2) {
        for (key, axis) in [(Key::A, -way.x), (Key::D, way.x), (Key::W, -way.y), (Key::S, way.y)] {
            self.k.input.set_down(key, axis > 0.38);
        }
        self.wait(1);
    }

    /// Fights its way there, unless the game takes the controls first.
    fn walk(&mut self, goal: Vec2) {
        let level = &self.game.world.level;
        let size = (level.bounds.size() / 8.0).as_ivec2();
        let mut grid = TileGrid::new(size.x as u32, size.y as u32, 8.0).unwrap();
        for cell in (0..size.x * size.y).map(|index| ivec2(index % size.x, index / size.x)) {
            if level.bodies.query(grid.cell_rect(cell)).mask(level::SOLID).first().is_some() {
                grid.set(cell, Solid::FULL).unwrap();
            }
        }
        let mut field = PathFinder::new().diagonals(true).flow_field(&grid, goal);
        while self.game.has_control() {
            let (hero, slimes) = (self.game.world.hero.position, &self.game.world.slimes);
            let foes = slimes.iter().filter(|slime| slime.is_awake).map(|slime| slime.shape());
            let foe = foes.min_by(|a, b| a.distance(hero).total_cmp(&b.distance(hero)));
            field.update(&grid, goal);
            match foe.map(|foe| (foe.distance(hero), (foe.center - hero).normalize_or_zero())) {
                Some((..20.0, way)) => {
                    self.k.input.tap(Key::Space);
                    self.steer(way);
                }
                Some((..50.0, _)) => self.steer(Vec2::ZERO),
                _ if hero.distance(goal) < 8.0 => break,
                _ => self.steer(field.direction(&grid, hero)),
            }
        }
        self.steer(Vec2::ZERO);
    }

    /// Goes to the southernmost prop of a class or name, and uses it.
    fn visit(&mut self, what: &str) {
        let world = &self.game.world;
        let props = world.level.props.iter().filter(|prop| prop.class == what || prop.name == what);
        let feet = props.map(|prop| prop.feet).max_by_key(|feet| feet.y as u32);
        self.walk(feet.unwrap() + Vec2::Y * 9.0);
        self.tap(&[Key::Space]);
        assert!(self.game.cutscene.is_some(), "nothing came of the {what}");
        self.read();
    }

    fn leave_for(&mut self, place: Place) {
        self.walk(level::find(&self.game.world.level.map, "entrance").unwrap().center());
        while self.game.has_control() {
            self.steer(if place == Place::Cave { -Vec2::Y } else { Vec2::Y });
        }
        self.steer(Vec2::ZERO);
        self.read();
        self.wait(20);
    }

    /// The mean colour of the picture around a point of the world.
    fn color_at(&self, picture: &Image, point: (f32, f32)) -> Vec3 {
        let corner = self.game.world.camera.view((320.0, 180.0)).to_screen(point).as_uvec2() - 2;
        let pixels = (0..16).map(|n| picture.pixel(corner.x + n % 4, corner.y + n / 4).unwrap());
        pixels.map(|color| vec3(color.r, color.g, color.b)).sum::<Vec3>() / 16.0
    }
}

fn enter_the_cave(saves: &Path) -> Player {
    let mut player = Player::new(saves);
    player.tap(&[Key::Enter]);
    player.read();
    player.visit("elder");
    player.visit("fisher");
    player.leave_for(Place::Cave);
    player
}

#[test]
fn keys_alone_light_the_beacon_over_two_runs() {
    let folder = tempfile::tempdir().unwrap();
    let mut player = enter_the_cave(folder.path());
    player.visit("ember");
    player.visit("key");
    player.tap(&[Key::Escape]);
    let (before, position) = (player.game.world.progress.clone(), player.game.world.hero.position);
    let slimes = player.game.world.slimes.len();
    assert_eq!(before.bag, [Item::Lantern, Item::Sword, Item::Tonic, Item::Ember, Item::Key]);
    drop(player);

    let mut player = Player::new(folder.path());
    assert_eq!(player.game.menus.ui.focused(), Some("Continue"));
    player.tap(&[Key::Enter]);
    player.read();
    let World { progress, hero, slimes: left, .. } = &player.game.world;
    assert_eq!(
        (progress.place, &progress.bag, &progress.done),
        (Place::Cave, &before.bag, &before.done)
    );
    assert!(hero.position.distance(position) < 1.0 && left.len() == slimes);

    player.visit("ember");
    player.visit("gate");
    player.visit("ember");
    player.leave_for(Place::Village);
    player.visit("beacon");
    assert_eq!(player.game.menus.open, [Menu::End]);
    assert!(!player.k.saves.contains("progress"));
}

#[test]
fn the_lantern_lights_the_cave_and_a_pillar_casts_a_shadow() {
    let folder = tempfile::tempdir().unwrap();
    let mut player = enter_the_cave(folder.path());
    // One patch of floor, from as far away each time: with a pillar in between, and without.
    let [shadowed, lit] = [vec2(304.0, 204.0), vec2(352.0, 288.0)].map(|place| {
        player.walk(place);
        player.wait(10);
        let picture = player.look();
        player.color_at(&picture, (304.0, 262.0))
    });
    assert!(shadowed.x < 0.2 && shadowed.z > shadowed.x, "{shadowed}");
    assert!(lit.x > shadowed.x * 1.5 && lit.x > lit.z, "{lit} {shadowed}");
}

#[test]
fn the_language_changes_at_once_and_is_remembered() {
    let folder = tempfile::tempdir().unwrap();
    let mut player = Player::new(folder.path());
    player.tap(&[Key::Right, Key::Enter]);
    let panel = |player: &mut Player| player.look().crop((70.0, 60.0, 180.0, 60.0)).unwrap();
    player.wait(10);
    let english = panel(&mut player);
    assert!(english == panel(&mut player) && player.game.menus.ui.find("Music").is_some());
    player.tap(&[Key::Right]);
    assert!(english != panel(&mut player) && player.game.menus.ui.find("Musique").is_some());
    player.tap(&[Key::Escape]);
    assert_eq!(Player::new(folder.path()).game.menus.ui.focused(), Some("Nouvelle partie"));
}

#[test]
fn both_languages_have_the_same_messages() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(Player::new(folder.path()).game.menus.text.untranslated(), []);
}

#[test]
fn a_map_drawn_as_its_tiles_and_then_each_object_is_the_whole_map() {
    let assets = Assets::new(Default::default());
    let map = assets.load::<Handle<TileMap>>("quest/village.tmx").wait().unwrap();
    let picture = |draw: &dyn Fn(&mut Gfx)| {
        let mut gfx = Gfx::new(512, 320).unwrap();
        draw(&mut gfx);
        gfx.screenshot().unwrap().rgba().to_vec()
    };
    let in_parts = picture(&|gfx| {
        map.draw_tiles(gfx);
        map.objects().for_each(|object| map.draw_object(gfx, &object));
    });
    assert!(
        in_parts == picture(&|gfx| map.draw(gfx))
            && in_parts != picture(&|gfx| map.draw_tiles(gfx))
    );
}
