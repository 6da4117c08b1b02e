//! Outlines that fade as one, justified and right-to-left paragraphs, and OpenType features. Move the
//! mouse sideways to change the width of the paragraphs.

use koma::gfx::{SpanStyle, TextDirection};
use koma::prelude::*;

const CORAL: Color = Color::hex(0xff6b81);
const AMBER: Color = Color::hex(0xffc857);
const MINT: Color = Color::hex(0x4fe3b0);
const SKY: Color = Color::hex(0x5ab8ff);

const TALE: &str = "The light\u{ad}house keep\u{ad}er count\u{ad}ed ships un\u{ad}til the num\u{ad}bers ran out, and \
    af\u{ad}ter\u{ad}wards she named them, be\u{ad}gin\u{ad}ning with the un\u{ad}re\u{ad}mark\u{ad}able ones.";
/// "Koma lit the lighthouse, and the ships came home before nightfall."
const ARABIC: &str = "Koma أضاءت المنارة، فعادت السفن إلى الميناء قبل حلول الليل.";

fn main() -> koma::Result<()> {
    let config = Config::new("Typography").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config)?;
    let (font, unjoined) = (Font::default(), Font::default().feature("liga", 0));
    while k.start_frame() {
        let (time, mouse) = (k.time.elapsed(), k.input.mouse_position());
        let gfx = &mut k.gfx;
        gfx.clear(Color::hex(0x141a2e));
        gfx.rect((0.0, 0.0, 960.0, 170.0)).gradient(
            Color::hex(0x3b2a78),
            Color::hex(0xb0476b),
            Vec2::X,
        );
        for stripe in 0..26_u8 {
            let x = f32::from(stripe) * 44.0 + time * 12.0 % 44.0;
            gfx.polygon([(x - 60.0, 0.0), (x - 40.0, 0.0), (x - 120.0, 170.0), (x - 140.0, 170.0)])
                .alpha(0.1);
        }
        gfx.text("Hollow", (250.0, 85.0))
            .size(104.0)
            .centered()
            .color(Color::TRANSPARENT)
            .outline(3.0, AMBER);
        let fade = 0.6 + 0.35 * (time * 2.0).cos();
        gfx.text("Fading", (700.0, 85.0))
            .size(104.0)
            .centered()
            .outline(9.0, Color::hex(0x141a2e))
            .alpha(fade);

        let width = 400.0 - (mouse.x / 960.0).clamp(0.0, 1.0) * 130.0;
        let [left, right] = [40.0, 920.0 - width].map(|x| Rect::new(x, 226.0, width, 140.0));
        for (area, title) in
            [(left, "Justified, with soft hyphens"), (right, "Right to left, from a Latin name")]
        {
            gfx.rect(area.grow(10.0)).radius(8.0).outline(1.0).dashed(5.0, 4.0).alpha(0.3);
            caption(gfx, title, area.min() - vec2(0.0, 36.0));
        }
        gfx.text_rect(TALE, left).size(21.0).align(Align::Justify).line_gap(3.0);
        gfx.text_rect(ARABIC, right)
            .size(28.0)
            .direction(TextDirection::RightToLeft)
            .align(Align::Start)
            .line_gap(6.0);

        caption(gfx, "Ligatures, on and off", vec2(40.0, 410.0));
        for (font, x) in [(&font, 40.0), (&unjoined, 170.0)] {
            gfx.text("waffle", (x, 440.0)).font(font).size(38.0).color(MINT);
        }
        caption(gfx, "Spans inside them", vec2(380.0, 410.0));
        let coral = SpanStyle::new().color(CORAL);
        gfx.text("waffle سلام", (380.0, 440.0))
            .size(38.0)
            .span(3..4, coral.clone())
            .span(9..11, coral);
        caption(gfx, "Spacing keeps joins", vec2(680.0, 410.0));
        gfx.text("Sea بحر", (680.0, 440.0))
            .size(38.0)
            .letter_gap(9.0 + 6.0 * time.sin())
            .color(SKY);
        k.end_frame()?;
    }
    Ok(())
}

fn caption(gfx: &mut Gfx, text: &str, position: Vec2) {
    gfx.text(text, position).size(15.0).color(AMBER);
}
