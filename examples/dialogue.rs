//! A cutscene with a choice, in English, French and Arabic. Enter, A or a click goes on, Escape skips, and L
//! or the buttons change the language. Edit the files in `assets/text` while it runs.

use koma::prelude::*;
use koma::ui::{Cutscene, Theme, Transition, Translations, Ui};

const LANGUAGES: [(&str, &str); 3] = [("en", "English"), ("fr", "Français"), ("ar", "العربية")];
const GROUND: f32 = 330.0;
const TOLL: u32 = 3;

struct Meadow {
    fox: Vec2,
    rabbit: Vec2,
    coins: u32,
}

fn crossing(text: Translations, [fox, rabbit]: [Texture; 2]) -> Cutscene<Meadow> {
    Cutscene::<Meadow>::new(async move |s| {
        s.with(|meadow| (meadow.fox, meadow.rabbit) = (vec2(120.0, GROUND), vec2(900.0, GROUND)))
            .await;
        s.together(
            s.fade_in(Transition::iris((240.0, GROUND - 50.0)).seconds(0.8)),
            s.walk(|meadow| &mut meadow.fox, (330.0, GROUND), 200.0),
        )
        .await;
        s.walk(|meadow| &mut meadow.rabbit, (520.0, GROUND), 700.0).await;
        s.set_portrait(&rabbit);
        let options = ["pay", "growl"].map(|key| text.get(key));
        if s.choose(text.get("rabbit"), text.get("greeting").with("toll", TOLL), options).await == 0
        {
            s.with(|meadow| meadow.coins = meadow.coins.saturating_sub(TOLL)).await;
            s.say(text.get("rabbit"), text.get("thanks").with("name", text.get("fox").to_string()))
                .await;
        } else {
            s.tween(0.3, |meadow, along| meadow.rabbit.y = GROUND - 280.0 * along * (1.0 - along))
                .await;
            s.say(text.get("rabbit"), text.get("fright")).await;
        }
        s.set_portrait(&fox);
        s.say(text.get("fox"), text.get("farewell")).await;
        s.walk(|meadow| &mut meadow.fox, (860.0, GROUND), 320.0).await;
        s.fade_out(Transition::wipe(Vec2::X).seconds(0.5)).await;
    })
}

fn main() -> koma::Result<()> {
    let config = Config::new("Dialogue").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let [fox, rabbit, tree, coins] = ["hero", "bunny", "tree", "coin"]
        .map(|name| k.assets.load::<Texture>(format!("{name}.png")));
    let coin = coins.region((0.0, 0.0, 48.0, 48.0));
    let text = Translations::new(&k.assets, "text/{}.ftl", LANGUAGES.map(|(tag, _)| tag));
    text.set_languages(k.system_languages());

    let (mut ui, mut theme) = (Ui::new(), Theme::default());
    theme.text_size = Some(21.0);
    theme.pictures.insert("coin".into(), coin.clone());
    ui.set_theme(&Handle::new(theme));
    let mut meadow = Meadow { fox: Vec2::ZERO, rabbit: Vec2::ZERO, coins: 30 };
    let start = || crossing(text.clone(), [fox.clone(), rabbit.clone()]);
    let mut scene = start();
    while k.start_frame() {
        ui.start(&mut k);
        let mut language =
            LANGUAGES.iter().position(|(tag, _)| *tag == text.language()).unwrap_or(0);
        language = (language + usize::from(k.input.pressed((Key::L, Pad::Y)))) % LANGUAGES.len();
        ui.anchor((1.0, 0.0)).pointer_only().padding(6.0).panel(|ui| {
            ui.row(|ui| {
                ui.tabs(&mut language, &LANGUAGES.map(|(_, name)| name));
                if ui.button(text.get("skip")) || ui.back() {
                    scene.skip();
                }
            });
        });
        ui.anchor((0.0, 0.0)).padding(8.0).row(|ui| {
            ui.height(32.0).image(&coin);
            ui.label(meadow.coins);
        });
        text.set_languages([LANGUAGES[language].0]);
        ui.set_right_to_left(text.is_right_to_left());
        if scene.is_finished() {
            scene = start();
        }
        scene.update(&mut meadow, k.time.delta());
        scene.show(&mut ui);

        draw_meadow(&mut k.gfx, &tree);
        for (picture, feet, height) in [(&rabbit, meadow.rabbit, 96.0), (&fox, meadow.fox, 112.0)] {
            let hop = (feet.x * 0.045).sin().abs() * 10.0;
            k.gfx
                .ellipse((feet.x, GROUND), (height * 0.35, 7.0))
                .color(Color::BLACK.with_alpha(0.25));
            k.gfx
                .sprite(picture, feet - vec2(0.0, hop))
                .origin((0.5, 0.95))
                .scale(height / picture.size().y);
        }
        ui.draw(&mut k);
        k.end_frame()?;
    }
    Ok(())
}

fn draw_meadow(gfx: &mut Gfx, tree: &Texture) {
    gfx.rect((0.0, 0.0, 960.0, 330.0)).gradient(
        Color::hex(0x2b2660),
        Color::hex(0xf29e74),
        Vec2::Y,
    );
    gfx.circle((430.0, 235.0), 170.0).radial_gradient(
        Color::hex(0xffe3a3).with_alpha(0.7),
        Color::hex(0xffe3a3).with_alpha(0.0),
    );
    gfx.circle((430.0, 235.0), 46.0).color(Color::hex(0xfff1c9));
    for (x, rise, color) in
        [(130.0, 235.0, 0x6d5486), (800.0, 225.0, 0x5d4a7c), (480.0, 285.0, 0x3d5c5a)]
    {
        gfx.circle((x, rise + 1100.0), 1100.0).color(Color::hex(color));
    }
    gfx.rect((0.0, 312.0, 960.0, 228.0)).gradient(
        Color::hex(0x4a7550),
        Color::hex(0x1c3330),
        Vec2::Y,
    );
    for (x, scale) in
        [(40.0, 0.9), (135.0, 0.6), (200.0, 0.42), (700.0, 0.45), (790.0, 0.7), (900.0, 0.95)]
    {
        gfx.sprite(tree, (x, 318.0)).origin((0.5, 1.0)).scale(scale).color(Color::hex(0x9a96b8));
    }
}
