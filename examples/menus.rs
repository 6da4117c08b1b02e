//! A title, settings, rebinding and an inventory, in two themes. All of it works by mouse, touch, keys and
//! gamepad. Edit the themes in `assets/ui` while it runs.

use koma::prelude::*;
use koma::ui::{Screens, Theme, Transition, Ui};

const THEMES: [&str; 2] = ["Night", "Tavern"];

#[derive(Clone, Copy, Hash)]
enum Screen {
    Title,
    Settings,
    Inventory,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Act {
    Move,
    Jump,
    Attack,
}

#[derive(Clone)]
struct Item {
    name: &'static str,
    picture: Texture,
    count: u32,
}

struct Game {
    screens: Screens<Screen>,
    is_quitting: bool,
    tab: usize,
    theme: usize,
    name: String,
    actions: Actions<Act>,
    bag: Vec<Option<Item>>,
    portrait: Texture,
}

fn main() -> koma::Result<()> {
    let mut k =
        Koma::new(Config::new("Menus").size(960, 540).resolution(Resolution::fit(960, 540)))?;
    let themes = THEMES
        .map(|name| k.assets.load::<Handle<Theme>>(format!("ui/{}.json", name.to_lowercase())));
    let scenery = ["sky", "peaks", "hills", "woods"]
        .map(|name| k.assets.load::<Texture>(format!("platformer/{name}.png")).wrap(Wrap::Repeat));
    let (mut ui, mut game) = (Ui::new(), Game::new(&k));
    while k.start_frame() {
        ui.set_theme(&themes[game.theme]);
        ui.start(&mut k);
        game.screens.update(k.time.delta());
        let screen = *game.screens.current();
        ui.id(screen).column(|ui| match screen {
            Screen::Title => game.title(ui, &mut k),
            Screen::Settings => game.settings(ui, &mut k),
            Screen::Inventory => game.inventory(ui),
        });
        for (layer, depth) in scenery.iter().zip([0.0, 1.0, 3.0, 7.0]) {
            k.gfx.sprite_rect(layer, k.gfx.bounds()).source((
                k.time.elapsed() * depth,
                24.0,
                320.0,
                180.0,
            ));
        }
        ui.draw(&mut k);
        game.screens.draw(&mut k.gfx);
        k.end_frame()?;
    }
    Ok(())
}

impl Game {
    fn new(k: &Koma) -> Self {
        let props = k.assets.load::<Texture>("platformer/props.png");
        let items = [
            ("Gold", (0.0, 0.0), 42),
            ("Slime", (0.0, 16.0), 3),
            ("Chest", (16.0, 48.0), 1),
            ("Heart", (32.0, 48.0), 5),
            ("Banner", (0.0, 32.0), 1),
        ];
        let mut bag = vec![None; 120];
        for (place, (name, (x, y), count)) in [0, 1, 2, 7, 10].into_iter().zip(items) {
            bag[place] = Some(Item { name, picture: props.region((x, y, 16.0, 16.0)), count });
        }
        let actions = Actions::new()
            .with(Act::Move, [Control::WASD, Control::DPAD])
            .with(Act::Jump, (Key::Space, Pad::A))
            .with(Act::Attack, (Mouse::Left, Pad::X));
        let portrait = k.assets.load::<Texture>("hero.png").filter(Filter::Linear);
        Self {
            screens: Screens::new(Screen::Title),
            is_quitting: false,
            tab: 0,
            theme: 0,
            name: "Reynard".into(),
            actions,
            bag,
            portrait,
        }
    }

    fn title(&mut self, ui: &mut Ui, k: &mut Koma) {
        ui.width(340.0).panel(|ui| {
            ui.height(96.0).image(&self.portrait);
            ui.heading("The Long Dusk");
            if ui.button("Inventory") {
                self.screens.go(Screen::Inventory, Transition::iris(k.gfx.bounds().center()));
            }
            if ui.button("Settings") {
                self.screens.go(Screen::Settings, Transition::wipe(Vec2::X).seconds(0.2));
            }
            ui.enabled(false).tooltip("There is no save yet").button("Continue");
            self.is_quitting |= ui.button("Quit");
            ui.picker("Theme", &mut self.theme, &THEMES);
        });
        if self.is_quitting {
            let mut stays = false;
            stays |= ui.modal(|ui| {
                ui.label("Leave before the sun has set?");
                ui.row(|ui| {
                    if ui.grow().button("Leave") {
                        k.quit();
                    }
                    self.is_quitting = !ui.grow().first_focus().button("Stay");
                });
            });
            self.is_quitting &= !stays;
        }
    }

    fn settings(&mut self, ui: &mut Ui, k: &mut Koma) {
        ui.width(580.0).height(440.0).panel(|ui| {
            ui.heading("Settings");
            ui.tabs(&mut self.tab, &["Game", "Controls"]);
            ui.grow().id(self.tab).scroll(|ui| {
                if self.tab == 1 {
                    for (part, way) in ["Left", "Right", "Up", "Down"].into_iter().enumerate() {
                        ui.binding_part(way, &mut self.actions, Act::Move, part);
                    }
                    ui.binding("Jump", &mut self.actions, Act::Jump);
                    ui.binding("Attack", &mut self.actions, Act::Attack);
                    return;
                }
                ui.max_length(16).text_field("Name", &mut self.name);
                ui.picker("Theme", &mut self.theme, &THEMES);
                for (label, bus) in [("Volume", k.sfx.master()), ("Menu sounds", k.sfx.bus("ui"))] {
                    let mut volume = bus.volume();
                    if ui.tooltip(format_args!("{:.0}%", volume * 100.0)).slider(
                        label,
                        &mut volume,
                        0.0..=1.0,
                    ) {
                        bus.set_volume(volume);
                    }
                }
                let mut is_full = k.window.is_fullscreen();
                if ui.toggle("Full screen", &mut is_full) {
                    k.window.set_fullscreen(is_full);
                }
            });
            self.way_back(ui);
        });
    }

    fn inventory(&mut self, ui: &mut Ui) {
        ui.panel(|ui| {
            ui.heading("Inventory");
            ui.gap(20.0).row(|ui| {
                ui.width(150.0).column(|ui| {
                    ui.height(110.0).image(&self.portrait);
                    ui.align(0.5).label(&self.name);
                    ui.color(Color::hex(0xe5484d)).progress(0.7);
                    ui.color(Color::hex(0x4f8fea)).progress(0.4);
                });
                ui.height(260.0).grid_list(self.bag.len(), 6, |ui, place| {
                    let Some(item) = &self.bag[place] else {
                        ui.slot(place, "", |_| ());
                        return;
                    };
                    ui.tooltip(item.name).slot(place, item.name, |ui| {
                        ui.width(32.0).height(32.0).image(&item.picture);
                        if item.count > 1 {
                            ui.anchor((1.0, 1.0)).label(item.count);
                        }
                    });
                });
            });
            if let Some((from, to)) = ui.dropped() {
                self.bag.swap(from, to);
            }
            self.way_back(ui);
        });
    }

    fn way_back(&mut self, ui: &mut Ui) {
        if ui.button("Back") || ui.back() {
            self.screens.go(Screen::Title, Transition::fade().seconds(0.15));
        }
    }
}
