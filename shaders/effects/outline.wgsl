struct Outline {
    color: vec4f,
    width: f32,
    weight: f32,
}

@group(3) @binding(0) var<uniform> outline: Outline;

fn fragment(in: Fragment) -> vec4f {
    let reach = outline.width / texture_size();
    var near = 0.0;
    for (var y = -1.0; y <= 1.0; y += 1.0) {
        for (var x = -1.0; x <= 1.0; x += 1.0) {
            // Straight neighbours count twice, diagonal ones once, and the centre not at all.
            let steps = abs(x) + abs(y);
            near += select(3.0 - steps, 0.0, steps == 0.0) * sample_texture(in.uv + vec2f(x, y) * reach).a;
        }
    }
    let open = sample_texture(in.uv).a < 0.9;
    let alpha = select(0.0, saturate(outline.weight * near), open) * outline.color.a * in.tint.a;
    // The ring goes under the sprite, so a soft edge stays soft.
    return in.color + vec4f(outline.color.rgb, 1.0) * alpha * (1.0 - in.color.a);
}
