//! The title, pause and result screens of `platformer` and `swarm`, with their saved scores and
//! volume. They work by keys, mouse and gamepad.

use koma::prelude::*;

const UP: (Key, Key, Pad, Pad) = (Key::Up, Key::W, Pad::Up, Pad::LeftStickUp);
const DOWN: (Key, Key, Pad, Pad) = (Key::Down, Key::S, Pad::Down, Pad::LeftStickDown);
const CHOOSE: (Key, Key, Pad) = (Key::Enter, Key::Space, Pad::A);
const PAUSE: (Key, Key, Pad) = (Key::Escape, Key::P, Pad::Start);
const INK: Color = Color::hex(0x1a1c2c);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Screen {
    Title,
    Playing,
    Paused,
    Ended { won: bool, score: u32 },
}

#[derive(Clone, Copy)]
enum Item {
    Play,
    Resume,
    Volume,
    Fullscreen,
    ToTitle,
    Quit,
}

pub(crate) struct Style {
    pub(crate) title: &'static str,
    pub(crate) help: &'static str,
    pub(crate) accent: Color,
    /// The size of ordinary text. Everything else is measured in it.
    pub(crate) unit: f32,
}

pub(crate) struct Menus {
    pub(crate) screen: Screen,
    style: Style,
    selected: usize,
    /// The best five, highest first.
    scores: Vec<u32>,
    /// In quarters.
    volume: u8,
    blip: Sound,
    /// Real seconds until a result takes input, so that a last jump or shot does not dismiss it.
    deaf_for: f32,
}

impl Menus {
    pub(crate) fn new(k: &mut Koma, style: Style) -> Self {
        // A save that cannot be read is no reason not to play.
        let scores = k.saves.get("scores").inspect_err(|error| eprintln!("{error}")).ok().flatten();
        let volume = k.saves.get("volume").ok().flatten().unwrap_or(3_u8).min(4);
        k.sfx.master().set_volume(f32::from(volume) / 4.0);
        let blip = k.assets.load("sounds/blip.wav");
        Self {
            screen: Screen::Title,
            style,
            selected: 0,
            scores: scores.unwrap_or_default(),
            volume,
            blip,
            deaf_for: 0.0,
        }
    }

    pub(crate) fn end_round(&mut self, k: &mut Koma, won: bool, score: u32) {
        self.scores.insert(self.scores.partition_point(|&other| other >= score), score);
        self.scores.truncate(5);
        k.saves.set("scores", &self.scores).unwrap_or_else(|error| eprintln!("{error}"));
        self.show(k, Screen::Ended { won, score });
        self.deaf_for = 0.7;
    }

    /// Takes input. Returns whether the game should begin again, for the player or behind the title.
    pub(crate) fn update(&mut self, k: &mut Koma) -> bool {
        self.deaf_for -= k.time.real_delta();
        let is_away = !k.window.is_focused() || !k.input.gamepads_disconnected().is_empty();
        match self.screen {
            Screen::Playing if k.input.pressed(PAUSE) || is_away => self.show(k, Screen::Paused),
            Screen::Paused if k.input.pressed(PAUSE) => self.show(k, Screen::Playing),
            Screen::Playing => {}
            _ if self.deaf_for > 0.0 => {}
            _ => return self.pick(k).is_some_and(|item| self.apply(k, item)),
        }
        false
    }

    fn items(&self) -> &'static [Item] {
        match self.screen {
            Screen::Title => &[Item::Play, Item::Volume, Item::Fullscreen, Item::Quit],
            Screen::Playing => &[],
            Screen::Paused => &[Item::Resume, Item::Volume, Item::Fullscreen, Item::ToTitle],
            Screen::Ended { .. } => &[Item::Play, Item::ToTitle],
        }
    }

    fn row(&self, index: usize) -> Rect {
        Rect::from((
            vec2(1.5, 6.5 + index as f32 * 1.5) * self.style.unit,
            vec2(10.0, 1.5) * self.style.unit,
        ))
    }

    fn pick(&mut self, k: &mut Koma) -> Option<Item> {
        let (count, before) = (self.items().len(), self.selected);
        let step = usize::from(k.input.pressed_or_repeated(DOWN)) + count
            - usize::from(k.input.pressed_or_repeated(UP));
        let row_at = |point| (0..count).find(|&index| self.row(index).contains(point));
        let clicked = k.input.pressed_at(Mouse::Left).and_then(row_at);
        let hovered = row_at(k.input.mouse_position()).filter(|_| k.input.mouse_moved());
        self.selected = clicked.or(hovered).unwrap_or((before + step) % count);
        let chosen = clicked.is_some() || k.input.pressed(CHOOSE);
        if chosen || self.selected != before {
            k.sfx.play(&self.blip).rate(if chosen { 1.5 } else { 1.0 });
        }
        chosen.then(|| self.items()[self.selected])
    }

    fn apply(&mut self, k: &mut Koma, item: Item) -> bool {
        // Or the press that starts the game would also jump or fire.
        k.input.claim_all();
        match item {
            Item::Play | Item::Resume => self.show(k, Screen::Playing),
            Item::ToTitle => self.show(k, Screen::Title),
            Item::Fullscreen => k.window.set_fullscreen(!k.window.is_fullscreen()),
            Item::Quit => k.quit(),
            Item::Volume => {
                self.volume = (self.volume + 1) % 5;
                k.sfx.master().set_volume(f32::from(self.volume) / 4.0);
                k.saves.set("volume", &self.volume).unwrap_or_else(|error| eprintln!("{error}"));
            }
        }
        matches!(item, Item::Play | Item::ToTitle)
    }

    fn show(&mut self, k: &mut Koma, screen: Screen) {
        (self.screen, self.selected) = (screen, 0);
        k.time.set_paused(screen == Screen::Paused);
        k.sfx.music().over(0.3).set_low_pass((screen == Screen::Paused).then_some(500.0));
    }

    pub(crate) fn draw(&self, gfx: &mut Gfx) {
        let Style { title, help, accent, unit } = self.style;
        let heading = match self.screen {
            Screen::Playing => return,
            Screen::Title => title,
            Screen::Paused => "PAUSED",
            Screen::Ended { won: true, .. } => "YOU WIN!",
            Screen::Ended { won: false, .. } => "GAME OVER",
        };
        let (left, edge) = (2.5 * unit, unit / 8.0);
        let shade = if self.screen == Screen::Title { 0.0 } else { 0.45 };
        gfx.rect(gfx.bounds()).gradient(
            Color::BLACK.with_alpha(shade + 0.3),
            Color::BLACK.with_alpha(shade),
            Vec2::X,
        );
        gfx.text(heading, (left, 2.0 * unit))
            .size(3.0 * unit)
            .color(accent)
            .shadow((0.0, 3.0 * edge), INK);

        for (index, item) in self.items().iter().enumerate() {
            let (place, is_selected) = (self.row(index).min(), index == self.selected);
            let volume = format!("VOLUME {}%", self.volume * 25);
            let label = match item {
                Item::Play => "PLAY",
                Item::Resume => "RESUME",
                Item::Volume => &volume,
                Item::Fullscreen => "FULL SCREEN",
                Item::ToTitle => "TO THE TITLE",
                Item::Quit => "QUIT",
            };
            let color = if is_selected { accent } else { Color::WHITE };
            gfx.text(label, (left, place.y)).size(unit).color(color).outline(edge, INK);
            gfx.text(if is_selected { ">" } else { "" }, place)
                .size(unit)
                .color(color)
                .outline(edge, INK);
        }

        let right = gfx.size().x - left;
        let own = if let Screen::Ended { score, .. } = self.screen { Some(score) } else { None };
        let own_rank = self.scores.iter().rposition(|&score| Some(score) == own);
        for (rank, score) in self.scores.iter().enumerate() {
            let color = if Some(rank) == own_rank { accent } else { Color::WHITE };
            let line = format_args!("{}.  {score:06}", rank + 1);
            gfx.text(line, (right, self.row(rank).y))
                .size(unit)
                .align(Align::Right)
                .color(color)
                .outline(edge, INK);
        }
        let footer = own.map_or(help.to_owned(), |score| format!("YOUR SCORE: {score}"));
        gfx.text(footer, (left, gfx.size().y - 2.0 * unit)).size(unit).outline(edge, INK);
    }
}
