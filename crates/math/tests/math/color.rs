use koma_math::Color;

#[test]
fn every_byte_survives_the_round_trip() {
    for byte in 0..=u8::MAX {
        let bytes = [byte, 255 - byte, byte / 2, byte];
        assert_eq!(Color::from(bytes).to_rgba8(), bytes);
    }
}

#[test]
fn channels_out_of_range_are_clamped() {
    assert_eq!(Color::rgba(-3.0, 7.0, f32::NAN, f32::INFINITY).to_rgba8(), [0, 255, 0, 255]);
}

#[test]
fn hsl_gives_the_css_colours() {
    assert_eq!(Color::hsl(0.0, 1.0, 0.5), Color::RED);
    assert_eq!(Color::hsl(-120.0, 1.0, 0.5), Color::BLUE);
    assert_eq!(Color::hsl(270.0, 0.5, 0.4).to_rgba8(), [0x66, 0x33, 0x99, 255]);
}

#[test]
fn css_text_and_packed_numbers_round_trip() {
    let texts = ["RebeccaPurple", "#639", "rgb(102, 51, 153)", "hsl(270 50% 40%)", "#66339980"];
    assert_eq!(
        texts.map(|text| text.parse::<Color>().unwrap().to_string()),
        ["#663399", "#663399", "#663399", "#663399", "#66339980"]
    );
    assert_eq!(
        (Color::hex_rgba(0x01020304).to_rgba8(), Color::RED.to_hex_rgba()),
        ([1, 2, 3, 4], 0xff0000ff)
    );
    assert!("blurple".parse::<Color>().is_err());
}

#[test]
fn lightening_and_darkening_keep_the_alpha() {
    let color = Color::rgba(0.5, 0.0, 1.0, 0.25);
    assert_eq!(
        [color.lighten(0.5), color.darken(0.5)],
        [Color::rgba(0.75, 0.5, 1.0, 0.25), Color::rgba(0.25, 0.0, 0.5, 0.25)]
    );
}

#[test]
fn every_byte_survives_in_every_channel() {
    for byte in 0..=u8::MAX {
        let bytes = [byte, !byte, byte.wrapping_mul(7), byte.wrapping_add(99)];
        assert_eq!(Color::from(bytes).to_rgba8(), bytes);
    }
}

#[test]
fn every_byte_is_exactly_its_share_of_255() {
    for byte in 0..=u8::MAX {
        assert_eq!(Color::rgba8(byte, 0, 0, 0).r, f32::from(byte) / 255.0);
    }
}
