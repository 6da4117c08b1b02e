// Copies a game's own texture into what sprites are drawn from: premultiplied sRGB values.

@group(0) @binding(0) var source: texture_2d<f32>;

// These mirror `Steps` in the renderer's `lent.rs`.
const ENCODE_SRGB = 1u;
const PREMULTIPLY = 2u;

struct Corner {
    @builtin(position) place: vec4f,
    @location(0) @interpolate(flat, either) steps: u32,
}

// Which triangle is drawn says what to do, which saves a buffer.
@vertex
fn cover_target(@builtin(vertex_index) index: u32) -> Corner {
    let corner = index % 3u;
    return Corner(vec4f(vec2f(vec2u(corner & 1u, corner >> 1u)) * 4.0 - 1.0, 0.0, 1.0), index / 3u);
}

@fragment
fn convert(in: Corner) -> @location(0) vec4f {
    let texel = textureLoad(source, vec2i(in.place.xy), 0);
    var color = texel.rgb;
    if (in.steps & ENCODE_SRGB) != 0u {
        // The GPU decoded it as it was read, and this undoes that.
        let curved = 1.055 * pow(color, vec3f(1.0 / 2.4)) - 0.055;
        color = select(curved, color * 12.92, color <= vec3f(0.0031308));
    }
    if (in.steps & PREMULTIPLY) != 0u {
        return vec4f(color, 1.0) * saturate(texel.a);
    }
    return vec4f(color, texel.a);
}
