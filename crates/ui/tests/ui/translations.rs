use koma_assets::{Assets, Source};
use koma_ui::{Cutscene, RichText, Translations};

use crate::*;

const FORMS: &str = "form = { $n ->\n [zero] zero\n [one] one\n [two] two\n [few] few\n [many] many\n *[other] other\n} { $n }\n";

type Rule = fn(u32) -> &'static str;

fn translations(files: &[(&str, &str)]) -> Translations {
    let embedded = files.iter().map(|(tag, text)| (format!("{tag}.ftl"), text.as_bytes().to_vec()));
    Translations::new(
        &Assets::new(Source::embedded(embedded)),
        "{}.ftl",
        files.iter().map(|(tag, _)| tag),
    )
}

/// The rules are CLDR's.
#[test]
fn plurals_follow_each_language() {
    let text = translations(
        &["en", "fr", "ru", "be", "ar", "ro", "lt", "lv", "ja"].map(|tag| (tag, FORMS)),
    );
    let east_slavic: Rule = |n| match (n % 10, n % 100) {
        (_, 11..=14) => "many",
        (1, _) => "one",
        (2..=4, _) => "few",
        _ => "many",
    };
    let rules: [(&str, Rule); 9] = [
        ("en", |n| if n == 1 { "one" } else { "other" }),
        ("fr", |n| if n < 2 { "one" } else { "other" }),
        ("ru", east_slavic),
        ("be", east_slavic),
        ("ro", |n| match (n, n % 100) {
            (1, _) => "one",
            (0, _) | (_, 2..=19) => "few",
            _ => "other",
        }),
        ("lt", |n| match (n % 10, n % 100) {
            (0, _) | (_, 11..=19) => "other",
            (1, _) => "one",
            _ => "few",
        }),
        ("lv", |n| match (n % 10, n % 100) {
            (0, _) | (_, 11..=19) => "zero",
            (1, _) => "one",
            _ => "other",
        }),
        ("ar", |n| match (n, n % 100) {
            (0..=2, _) => ["zero", "one", "two"][n as usize],
            (_, 3..=10) => "few",
            (_, 11..) => "many",
            _ => "other",
        }),
        ("ja", |_| "other"),
    ];
    for (tag, rule) in rules {
        text.set_languages([tag]);
        assert_eq!(text.is_right_to_left(), tag == "ar");
        (0..250).for_each(|n| {
            assert_eq!(
                text.get("form").with("n", n).to_string(),
                format!("{} {n}", rule(n)),
                "in {tag}"
            )
        });
    }
}

#[test]
fn the_nearest_language_is_used_and_a_missing_message_is_one_warning() {
    let text = translations(&[
        ("en", "a = en\nb = en\nc = en\n .tip = hint"),
        ("pt", "a = pt\nb = pt"),
        ("pt-BR", "a = br"),
        ("zh-Hans", ""),
        ("zh-Hant", ""),
    ]);
    let wishes: [(&[&str], &str); 6] = [
        (&["de", "pt_PT.UTF-8"], "pt"),
        (&["zh-TW"], "zh-Hant"),
        (&["zh_CN"], "zh-Hans"),
        (&["C", "??"], "en"),
        (&[], "en"),
        (&["pt-br"], "pt-BR"),
    ];
    for (wanted, used) in wishes {
        text.set_languages(wanted);
        assert_eq!(text.language(), used);
    }
    for _ in 0..3 {
        assert_eq!(
            ["a", "b", "c.tip", "d"].map(|key| text.get(key).to_string()),
            ["br", "pt", "hint", "d"]
        );
    }
    assert_eq!(
        text.warnings(),
        ["pt-BR has no message \"c.tip\", so it is shown in en", "there is no message \"d\""]
    );
}

#[test]
fn a_message_has_tags_and_its_arguments_stay_text() {
    let text = translations(&[(
        "en",
        "hi = {{b}}Hi{{/b}}, { $name }{\"{{res}}\"}!\nwho = { $kind ->\n [cat] Puss\n *[other] You\n}",
    )]);
    let greeting = |name: &str| RichText::new(text.get("hi").with("name", name)).text().to_owned();
    assert_eq!(greeting("{{shake}}{ $name }"), "Hi, {{shake}}{ $name }!");
    assert_eq!(greeting("سلمى"), "Hi, \u{2068}سلمى\u{2069}!");
    assert_eq!(text.get("who").with("kind", "cat").to_string(), "Puss");
    assert!(
        text.warnings().is_empty()
            && text.get("hi").to_string().contains("{$name}")
            && text.warnings()[0].contains("name")
    );
}

#[test]
fn a_faulty_entry_costs_only_itself_and_endless_nesting_is_refused() {
    let deep = format!("a = {}", "{ ".repeat(200_000));
    let text =
        translations(&[("en", "\u{feff}a = one\r\nb = { oops\r\nc = three\r\n"), ("fr", &deep)]);
    assert_eq!(["a", "b", "c"].map(|key| text.get(key).to_string()), ["one", "b", "three"]);
    text.set_languages(["fr"]);
    assert_eq!(text.get("a").to_string(), "one");
}

#[test]
fn a_line_that_shows_follows_a_change_of_language() {
    let text = translations(&[("en", "line = Hello"), ("fr", "line = Bonjour")]);
    let line = text.get("line");
    let mut game = Game::new(Cutscene::new(async |s| s.say("", line).await), |ui, scene| {
        scene.update(&mut (), FRAME);
        scene.show(ui);
    });
    assert!(game.ui.find("Hello").is_some());
    text.set_languages(["fr"]);
    assert!(game.frames(1).ui.find("Bonjour").is_some());
}

#[test]
fn what_a_language_lacks_is_listed_unless_its_kin_has_it() {
    let text = translations(&[
        ("en", "-game = Ember\nplay = Play\n    .tip = Go\nquit = Quit\n"),
        ("pt", "play = Jogar\nquit = Sair\nextra = Mais\n"),
        ("pt-BR", "play =\n    .tip = Vai\n"),
        ("zh-Hans", "play = 玩\n    .tip = 去\nquit = 退出\nextra = 更多\n"),
        ("zh-Hant", "play = 玩\nquit = { broken\nextra = 更多\n"),
    ]);
    let lacking = [("en", "extra"), ("zh-Hant", "play.tip"), ("zh-Hant", "quit")];
    assert_eq!(
        text.untranslated(),
        lacking.map(|(language, key)| (language.to_owned(), key.to_owned()))
    );
}
