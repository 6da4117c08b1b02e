const PASSES = array(1f, 1f);

@group(3) @binding(0) var<uniform> radius: f32;

// Across, then down. Each tap sits between two texels, so the filter reads both.
fn along_one_axis(uv: vec2f) -> vec4f {
    let reach = clamp(radius * koma.pixel_density, 1e-3, 4096.0);
    let axis = select(vec2f(1.0, 0.0), vec2f(0.0, 1.0), koma.pass_index == 1u) / texture_size();
    let stride = max(1.0, reach / 64.0);
    var sum = sample_texture(uv);
    var total = 1.0;
    for (var near = stride; near <= reach; near += 2.0 * stride) {
        let pair = vec2f(near, near + stride);
        let weights = exp(-4.5 * pair * pair / (reach * reach));
        let weight = weights.x + weights.y;
        let offset = axis * dot(pair, weights) / weight;
        sum += (sample_texture(uv + offset) + sample_texture(uv - offset)) * weight;
        total += 2.0 * weight;
    }
    return sum / total;
}

// A sprite has only one pass, so it takes an even spiral of taps.
fn over_a_disc(uv: vec2f) -> vec4f {
    var sum = vec4f(0.0);
    var total = 0.0;
    for (var tap = 0.5; tap < 48.0; tap += 1.0) {
        let share = tap / 48.0;
        let turn = tap * 2.3999632;
        let weight = exp(-4.5 * share);
        sum += sample_texture(uv + vec2f(cos(turn), sin(turn)) * sqrt(share) * radius / texture_size()) * weight;
        total += weight;
    }
    return sum / total;
}

fn fragment(in: Fragment) -> vec4f {
    if koma.pass_count == 0u {
        return over_a_disc(in.uv) * in.tint;
    }
    return along_one_axis(in.uv);
}
