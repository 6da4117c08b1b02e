//! Compiles and runs the code in the README and the manual, as documentation tests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme: "../README.md",
    animation: "animation.md",
    tilemaps: "tilemaps.md",
    assets: "assets.md",
    characters: "characters.md",
    collision: "collision.md",
    paths: "paths.md",
    debugging: "debugging.md",
    shipping: "shipping.md",
    tutorial: "tutorial.md",
    maths: "maths.md",
    drawing: "drawing.md",
    effects: "effects.md",
    engines: "engines.md",
    game_loop: "loop.md",
    input: "input.md",
    particles: "particles.md",
    stage: "stage.md",
    sound: "sound.md",
    mixing: "mixing.md",
    rhythm: "rhythm.md",
    testing: "testing.md",
    pixel_art: "pixel-art.md",
    text: "text.md",
    ui: "ui.md",
    lights: "lights.md",
    dialogue: "dialogue.md",
}
