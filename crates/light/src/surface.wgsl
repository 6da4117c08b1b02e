// What a draw in a lit scene leaves for `lit.wgsl`.

struct Surface {
    // Where the picture with a normal map is among texels: its corner and size.
    picture: vec4f,
    emission: f32,
    // Flipped so that the usual mask is 0.
    mask: f32,
}

@group(3) @binding(0) var<uniform> surface: Surface;
@group(3) @binding(1) var normals: texture_2d<f32>;
@group(3) @binding(2) var normals_sampler: sampler;

struct Layers {
    @location(0) color: vec4f,
    @location(1) glow: vec4f,
    // A plain surface is all zeros here, so that adding one to the scene changes nothing.
    @location(2) normal_and_mask: vec4f,
}

@fragment
fn record(in: Varyings) -> Layers {
    let found = read_fragment(in);
    let texel = koma_texel_place();
    // The ways that the picture's x and y run on the target, however it was turned or flipped.
    let per_x = dpdx(texel) * sign(dpdx(found.pixel.x));
    let per_y = dpdy(texel) * sign(dpdy(found.pixel.y));
    let uv = (texel - surface.picture.xy) / max(surface.picture.zw, vec2f(1e-6));
    var normal = vec2f(0.0);
    if surface.picture.z > 0.0 && all(abs(uv - 0.5) <= vec2f(0.501)) {
        let read = (textureSampleLevel(normals, normals_sampler, uv, 0.0).xy * 255.0 - 128.0) / 127.0;
        normal = read.x * normalize(vec2f(per_x.x, per_y.x)) - read.y * normalize(vec2f(per_x.y, per_y.y));
    }
    let bytes = vec2f(vec2i(round(clamp(normal, vec2f(-1.0), vec2f(1.0)) * 127.0)) & vec2i(255)) / 255.0;
    let color = found.color;
    return Layers(
        vec4f(color.rgb * (1.0 - surface.emission), color.a),
        vec4f(color.rgb * surface.emission, color.a),
        // Neither can be blended, so a pixel has them or does not.
        vec4f(bytes, surface.mask, 1.0) * step(0.5, color.a),
    );
}
