// Keep what is bright, shrink it, blur it across and down, then add it to the original.
const PASSES = array(0.5f, 0.25f, 0.25f, 0.25f, 1f);

struct Bloom {
    threshold: f32,
    strength: f32,
    radius: f32,
}

@group(3) @binding(0) var<uniform> bloom: Bloom;
@group(3) @binding(1) var original: texture_2d<f32>;

fn blurred(uv: vec2f, axis: vec2f) -> vec4f {
    let reach = clamp(bloom.radius * koma.pixel_density, 1.0, 64.0);
    var sum = vec4f(0.0);
    var total = 0.0;
    for (var offset = -floor(reach); offset <= reach; offset += 1.0) {
        let weight = exp(-4.5 * offset * offset / (reach * reach));
        sum += sample_texture(uv + axis * offset / texture_size()) * weight;
        total += weight;
    }
    return sum / total;
}

fn fragment(in: Fragment) -> vec4f {
    // A sprite has no passes, and is left as it is.
    if koma.pass_count == 0u || koma.pass_index == 1u {
        return in.color;
    }
    if koma.pass_index == 0u {
        let brightness = max(in.color.r, max(in.color.g, in.color.b));
        let glow = in.color.rgb * saturate((brightness - bloom.threshold) / max(1.0 - bloom.threshold, 1e-3));
        return vec4f(glow, max(glow.r, max(glow.g, glow.b)));
    }
    if koma.pass_index < 4u {
        return blurred(in.uv, select(vec2f(0.0, 1.0), vec2f(1.0, 0.0), koma.pass_index == 2u));
    }
    return textureLoad(original, vec2u(in.pixel), 0) + in.color * bloom.strength;
}
