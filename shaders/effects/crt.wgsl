struct Crt {
    curvature: f32,
    scanlines: f32,
    line_height: f32,
    fringe: f32,
    vignette: f32,
}

@group(3) @binding(0) var<uniform> crt: Crt;

fn fragment(in: Fragment) -> vec4f {
    let size = texture_size() / koma.pixel_density;
    let level = in.uv * 2.0 - 1.0;
    let bent = level * (1.0 + crt.curvature * level.yx * level.yx);
    let uv = bent * 0.5 + 0.5;

    let split = vec2f(crt.fringe / size.x, 0.0);
    let centre = sample_texture(uv);
    var color = vec3f(sample_texture(uv + split).r, centre.g, sample_texture(uv - split).b);

    // The lines are brightened by as much as the gaps take, so the picture keeps its level.
    let phase = uv.y * size.y / max(crt.line_height, 1e-3);
    color *= 1.0 - 0.5 * crt.scanlines * cos(phase * 6.2831853);
    color *= 1.0 - crt.vignette * 0.5 * dot(bent, bent);
    let on_glass = saturate((1.0 - abs(bent)) * size * 0.5 + 0.5);
    return vec4f(color * on_glass.x * on_glass.y, centre.a) * in.tint;
}
