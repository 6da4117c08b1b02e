fn fragment(in: Fragment) -> vec4f {
    let sway = sin(in.uv.y * 24.0 + koma.time * 5.0) * 0.03;
    return sample_texture(in.uv + vec2f(sway, 0.0)) * in.tint;
}
