struct Corner {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    @location(1) tint: vec4f,
}

@group(0) @binding(0) var disc: texture_2d<f32>;
@group(0) @binding(1) var linear: sampler;

@vertex
fn corner(@builtin(vertex_index) index: u32, @location(0) place: vec3f, @location(1) tint: vec4f) -> Corner {
    let uv = vec2f(vec2u(index & 1u, index >> 1u));
    let turn = vec2f(cos(place.z), sin(place.z));
    let pixel = place.xy + mat2x2f(turn, vec2f(-turn.y, turn.x)) * (uv * 16.0 - 8.0);
    return Corner(vec4f(pixel / vec2f(640.0, -360.0) + vec2f(-1.0, 1.0), 0.0, 1.0), uv, tint);
}

@fragment
fn sprite(in: Corner) -> @location(0) vec4f {
    return textureSample(disc, linear, in.uv) * in.tint;
}

@fragment
fn circle(in: Corner) -> @location(0) vec4f {
    return vec4f(in.tint.rgb, saturate(8.5 - length(in.uv * 16.0 - 8.0)));
}
