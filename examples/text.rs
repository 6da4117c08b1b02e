//! Text: styles, wrapping, a typewriter, a caret, and other scripts where the system has fonts for
//! them. Turn the wheel to zoom in on the mouse; click in the paragraph to place the caret.

use koma::gfx::{SpanStyle, TextLayout};
use koma::prelude::*;

const PAGE: Rect = Rect::new(0.0, 0.0, 960.0, 600.0);
const GOLD: Color = Color::hex(0xffd166);
const MINT: Color = Color::hex(0x5eead4);
const ROSE: Color = Color::hex(0xff7aa2);
const MUTED: Color = Color::hex(0x9aa3c7);

const PARAGRAPH: &str = "Lines break where Unicode allows, and letters are kerned and joined as the font’s \
    designer meant: AVATAR, office, naïve, Ελλάδα, Москва. Every size is rasterised as it reaches the screen.";
const SPEECH: &str = "The bridge is out, traveller. Bring me {{fc:#ffd166}}three gold coins{{res}} and a \
    {{fc:#5eead4}}pine plank{{res}}, and mind the {{fc:#ff7aa2}}wolves{{res}} on the way.";
const GREETINGS: [&str; 6] =
    ["مرحبا بالعالم", "שלום עולם", "नमस्ते दुनिया", "こんにちは世界", "Hi, سلام!", "🦊🌲🎮✨"];

/// Where Linux, Windows and macOS keep fonts for those greetings.
const SYSTEM_FONTS: [&str; 9] = [
    "/usr/share/fonts/truetype/noto/NotoColorEmoji.ttf",
    "/usr/share/fonts/truetype/lohit-devanagari/Lohit-Devanagari.ttf",
    "/usr/share/fonts/truetype/noto/NotoSansDevanagari-Regular.ttf",
    "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
    "C:/Windows/Fonts/Nirmala.ttf",
    "C:/Windows/Fonts/YuGothR.ttc",
    "C:/Windows/Fonts/seguiemj.ttf",
    "/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
    "/System/Library/Fonts/Apple Color Emoji.ttc",
];

fn main() -> koma::Result<()> {
    let config = Config::new("Text").size(960, 600).resolution(Resolution::fit(960, 600));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let hero = k.assets.load::<Texture>("hero.png");
    let found =
        SYSTEM_FONTS.iter().filter_map(|path| Font::from_bytes(std::fs::read(path).ok()?).ok());
    let world_font = found.fold(Font::default(), |chain, font| chain.fallback(&font));
    let has_glyphs = |layout: &TextLayout| layout.glyphs().iter().all(|glyph| glyph.id() != 0);
    let greetings = GREETINGS.map(|greeting| {
        k.gfx
            .text(greeting, Vec2::ZERO)
            .font(&world_font)
            .size(22.0)
            .valign(VAlign::Baseline)
            .layout()
    });
    let greetings: Vec<_> = greetings.into_iter().filter(has_glyphs).collect();
    let speech =
        k.gfx.text(SPEECH, Vec2::ZERO).markup().size(21.0).line_gap(8.0).wrap(740.0).layout();
    let (mut camera, mut caret) = (Camera::new().bounds(PAGE), 34);

    while k.start_frame() {
        let (time, mouse) = (k.time.elapsed(), k.input.mouse_position());
        let under_mouse = camera.view(PAGE.size()).to_world(mouse);
        camera.zoom = (camera.zoom * 0.85_f32.powf(k.input.wheel().y)).clamp(1.0, 40.0);
        (camera.anchor, camera.position) = (mouse / PAGE.size(), under_mouse);

        let paragraph = k
            .gfx
            .text(PARAGRAPH, Vec2::ZERO)
            .size(18.0)
            .spacing((1.0, 1.1))
            .wrap(380.0 + 15.0 * (time * 0.6).sin())
            .layout();
        let paragraph_at = vec2(512.0, 176.0);
        if k.input.down(Mouse::Left) {
            caret = paragraph.index_at(under_mouse - paragraph_at);
        }

        k.gfx.rect(PAGE).gradient(Color::hex(0x1b1f3b), Color::hex(0x12142a), Vec2::Y);
        k.gfx.with(&camera, |gfx| {
            title(gfx, time);
            card(gfx, "STYLES", (32.0, 132.0, 440.0, 196.0));
            styles(gfx);

            card(gfx, "WRAPPING AND A CARET", (488.0, 132.0, 440.0, 196.0));
            gfx.text_layout(&paragraph, paragraph_at);
            gfx.rect(paragraph.caret(caret).translate(paragraph_at).grow((1.0, -2.0))).color(GOLD);

            card(gfx, "SCRIPTS", (32.0, 344.0, 896.0, 100.0));
            let spare = 896.0 - greetings.iter().map(|greeting| greeting.size().x).sum::<f32>();
            let gap = spare / (greetings.len() + 1) as f32;
            greetings.iter().fold(32.0 + gap, |left, greeting| {
                gfx.text_layout(greeting, (left, 414.0)).color(MINT);
                left + greeting.size().x + gap
            });

            card(gfx, "", (32.0, 460.0, 896.0, 112.0));
            gfx.sprite(&hero, (96.0, 516.0)).scale(0.7);
            gfx.text_layout(&speech, (160.0, 488.0)).reveal((time % 8.0 * 45.0) as usize);
        });
        k.end_frame()?;
    }
    Ok(())
}

fn card(gfx: &mut Gfx, heading: &str, rect: impl Into<Rect>) {
    let rect = rect.into();
    gfx.rect(rect).radius(14.0).color(Color::hex(0x272c52));
    gfx.text(heading, rect.min() + vec2(24.0, 16.0)).size(12.0).letter_gap(2.0).color(MUTED);
}

fn title(gfx: &mut Gfx, time: f32) {
    let text = gfx.text("Every letter moves", (480.0, 66.0)).size(64.0).centered();
    text.outline(4.0, Color::hex(0x3b1f6b))
        .shadow((0.0, 6.0), Color::BLACK.with_alpha(0.5))
        .each_glyph(|glyph, look| {
            let phase = time * 3.0 - glyph.index() as f32 * 0.5;
            (look.offset.y, look.rotation) = (phase.sin() * 7.0, phase.cos() * -0.07);
            look.corner_colors = Some([GOLD, GOLD, ROSE, ROSE]);
        });
}

fn styles(gfx: &mut Gfx) {
    gfx.text("Outline", (56.0, 170.0)).size(34.0).color(Color::hex(0x12142a)).outline(2.0, MINT);
    gfx.text("Shadow", (200.0, 170.0)).size(34.0).color(GOLD).shadow((3.0, 3.0), Color::BLACK);
    gfx.text("Turned", (398.0, 194.0)).size(24.0).centered().rotation(-0.3).color(ROSE);
    let large = SpanStyle::new().size(32.0).color(ROSE);
    gfx.text("Spans change size and colour in a line", (56.0, 222.0))
        .size(18.0)
        .span(13..17, large)
        .span(22..28, SpanStyle::new().color(MINT));
    let mut left = 56.0;
    for size in [9.0, 11.0, 13.0, 16.0, 20.0, 25.0] {
        gfx.text("Sharp", (left, 302.0)).size(size).valign(VAlign::Baseline);
        left += gfx.text("Sharp", Vec2::ZERO).size(size).measure().x + 22.0;
    }
}
