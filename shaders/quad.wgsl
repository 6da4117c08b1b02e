// One record of the quad stream; `Quad` in the renderer describes the fields.
struct VertexInput {
    @builtin(vertex_index) corner: u32,
    @location(0) origin: vec2f,
    @location(1) axes: vec4f,
    @location(2) data: vec4u,
    @location(3) color_and_flags: vec2u,
}

// Five bits of exponent and eleven of mantissa.
fn koma_unpack_length(bits: u32) -> f32 {
    return select(bitcast<f32>((bits + (112u << 11u)) << 12u), 0.0, bits == 0u);
}

// How far a step along `axis` moves on the target, in pixels, near the point `clip`.
fn koma_pixel_step(clip: vec4f, axis: vec2f) -> vec2f {
    let moved = koma.clip_from_local * vec4f(axis, 0.0, 0.0);
    return (moved.xy - clip.xy * moved.w / clip.w) / clip.w * koma.target_size * 0.5;
}

fn koma_style(index: u32, field: u32) -> vec4f {
    return textureLoad(koma_styles, vec2u((index & 255u) * 8u + field, index >> 8u), 0);
}

// The unit vector at `angle`. The built-in sine may be out by a part in 2,000, so this is the same
// series as `sin_cos` in the renderer.
fn koma_turn(angle: f32) -> vec2f {
    let half_turns = round(angle * 0.318309886);
    // The clamp matters only for an angle so large that it has no fraction of a turn left.
    let rest = clamp((angle - half_turns * 3.140625) - half_turns * 9.676536e-4, -1.6, 1.6);
    let square = rest * rest;
    var sum = vec2f(-1.0 / 3628800.0, -1.0 / 39916800.0);
    sum = sum * square + vec2f(1.0 / 40320.0, 1.0 / 362880.0);
    sum = sum * square - vec2f(1.0 / 720.0, 1.0 / 5040.0);
    sum = sum * square + vec2f(1.0 / 24.0, 1.0 / 120.0);
    sum = sum * square - vec2f(1.0 / 2.0, 1.0 / 6.0);
    return (sum * square + 1.0) * vec2f(1.0, rest) * (1.0 - 4.0 * fract(half_turns * 0.5));
}

fn read_vertex(record: VertexInput) -> Vertex {
    var in = record;
#if TEXTURED
    if (in.color_and_flags.y & KOMA_TURNED) != 0u {
        let turn = koma_turn(in.axes.z);
        in.axes = vec4f(turn * in.axes.x, vec2f(-turn.y, turn.x) * in.axes.y);
        in.origin -= (in.axes.xy + in.axes.zw) * 0.5;
        // NaN and infinity are told by their bits, since a driver may assume that there are none.
        let exponents = vec4u(0x7f800000u);
        let lost = (bitcast<vec4u>(record.origin.xyxy) & exponents) == exponents;
        if any(lost | ((bitcast<vec4u>(record.axes) & exponents) == exponents)) {
            in.origin = vec2f(0.0);
            in.axes = vec4f(0.0);
        }
    }
#endif
    let flags = in.color_and_flags.y;
    let kind = flags & KOMA_KIND;
    let corner = vec2f(vec2u(in.corner & 1u, in.corner >> 1u));
    let corner_position = in.origin + in.axes.xy * corner.x + in.axes.zw * corner.y;
    var position = corner_position;
    var uv = corner;
    var color = koma_unpack_color(in.color_and_flags.x);
    koma_flags = flags;

#if TEXTURED
    let source = bitcast<vec4f>(in.data);
    var first = floor(min(source.xy, source.xy + source.zw));
    var last = ceil(max(source.xy, source.xy + source.zw));
#if EXTRAS
    if (flags & (KOMA_STYLED | KOMA_KIND)) == KOMA_STYLED {
        let readable = koma_style(in.color_and_flags.x, 5u);
        first = readable.xy;
        last = readable.zw;
    }
#endif
    koma_out.bounds = vec4f(first, last - first);
    koma_source = vec4f(source.xy - first, source.zw);
    if (flags & KOMA_NEAREST) != 0u {
        // An odd-sized sprite centred on a whole position puts pixel centres exactly between
        // texels. Leaning down and right settles each tie the way the rasteriser does.
        let lean = vec2f(in.axes.x + in.axes.y, in.axes.z + in.axes.w) * source.zw;
        koma_source += vec4f(sign(lean) / 1024.0, 0.0, 0.0);
    }
#endif

#if SHAPES
    let clip = koma.clip_from_local * vec4f(corner_position, 0.0, 1.0);
    if kind != KOMA_SPRITE {
        let size = bitcast<vec2f>(in.data.xy);
        let thickness = koma_unpack_length(in.data.z >> 16u);
        let rounding = in.data.z & 0xffffu;
        let radius = select(koma_unpack_length(rounding), f32(rounding) / 65535.0, kind == KOMA_ARC);
        koma_out.bounds = vec4f(size * 0.5, radius, thickness);
        koma_source = vec4f(size * -0.5, size);

        // The quad grows to hold the outline and the smooth edge.
        let across = koma_pixel_step(clip, in.axes.xy);
        let down = koma_pixel_step(clip, in.axes.zw);
        let area = max(abs(across.x * down.y - across.y * down.x), 1e-12);
        let margin = koma.edge_margin * vec2f(length(down), length(across)) / area;
        uv += (corner * 2.0 - 1.0) * (margin + thickness * 0.5 / size);
        position = in.origin + in.axes.xy * uv.x + in.axes.zw * uv.y;

#if EXTRAS
        let change = koma_unpack_color(in.data.w) - color;
        if (flags & KOMA_LINEAR) != 0u {
            let angle = f32(flags >> KOMA_ARGUMENT_SHIFT) * (6.2831853 / 65536.0);
            let reach = vec2f(cos(angle), sin(angle)) * size;
            color += change * (0.5 + dot(uv - 0.5, reach) / (abs(reach.x) + abs(reach.y)));
        }
        if (flags & KOMA_RADIAL) != 0u {
            koma_out.curve = change;
        }
#endif
    }
#endif

#if EXTRAS
    if (flags & KOMA_STYLED) != 0u {
        let style = in.color_and_flags.x;
        let top_left = koma_style(style, 0u);
        let top_right = koma_style(style, 1u);
        let bottom_left = koma_style(style, 2u);
        color = top_left + (top_right - top_left) * uv.x + (bottom_left - top_left) * uv.y;
        koma_out.curve = top_left - top_right - bottom_left + koma_style(style, 3u);
        koma_out.boost = koma_style(style, 4u);
    }
    if (flags & KOMA_SNAP) != 0u {
        let to_pixels = koma.target_size * vec2f(0.5, -0.5);
        let pixel = (clip.xy / clip.w + vec2f(1.0, -1.0)) * to_pixels;
        koma_snap_shift = (floor(pixel + 1.0 / 256.0) - pixel) / to_pixels;
    }
    if kind == KOMA_FLAT {
        // Three corners given outright; the fourth repeats the third and adds no area.
        let second = in.corner == 1u;
        position = select(select(in.axes.zw, in.axes.xy, second), in.origin, in.corner == 0u);
        let bytes = select(in.data.y, in.data.x, second);
        color = koma_unpack_color(select(bytes, in.color_and_flags.x, in.corner == 0u));
        uv = vec2f(0.5);
        koma_source = vec4f(0.0, 0.0, 1.0, 1.0);
    }
#endif

    let tangent = vec3f(in.axes.xy / max(length(in.axes.xy), 1e-12), 0.0);
    return Vertex(vec3f(position, 0.0), uv, color, vec3f(0.0, 0.0, 1.0), tangent, vec4f());
}
