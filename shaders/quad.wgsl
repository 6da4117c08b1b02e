// One record of the quad stream; `Quad` in the renderer describes the fields.
struct VertexInput {
    // The corner is in the lowest two bits. The rest are 0, or else one more than the place in the table of
    // what the draw call's records carry.
    @builtin(vertex_index) index: u32,
    @builtin(instance_index) instance: u32,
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

// How many of each of two axes it takes to get past a smooth edge, near a point.
fn koma_margin(point: vec2f, axes: vec4f) -> vec2f {
    let clip = koma.clip_from_local * vec4f(point, 0.0, 1.0);
    let across = koma_pixel_step(clip, axes.xy);
    let down = koma_pixel_step(clip, axes.zw);
    let area = max(abs(across.x * down.y - across.y * down.x), 1e-12);
    return koma.edge_margin * vec2f(length(down), length(across)) / area;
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

#if STRIPS
// One corner of one segment of a line. Two segments work out the corners that they share from the same
// numbers, so there is no crack between them.
fn koma_strip_corner(in: VertexInput, corner: vec2f) -> vec2f {
    let flags = in.color_and_flags.y;
    let data = bitcast<vec4f>(in.data);
    let is_end = corner.x > 0.0;
    let point = select(in.origin, in.axes.xy, is_end);
    let margins = koma_margin(point, vec4f(1.0, 0.0, 0.0, 1.0));
    let margin = max(margins.x, margins.y);

    // It is a box, whose ends are out of reach unless the line ends there.
    let span = length(in.axes.xy - in.origin);
    let along = (in.axes.xy - in.origin) / span;
    let is_capped = (vec2u(flags) & vec2u(KOMA_FIRST, KOMA_LAST)) != vec2u(0u);
    let cap = select(0.0, data.z, (flags & KOMA_LONG_CAPS) != 0u);
    let ends = vec2f(0.0, span) + vec2f(-1.0, 1.0) * select(vec2f(data.w), vec2f(cap), is_capped);
    let radius = select(0.0, data.z, (flags & KOMA_ROUND_CAPS) != 0u);
    koma_out.bounds = vec4f((ends.y - ends.x) * 0.5, data.z, radius, 0.0);

    let side = corner * 2.0 - 1.0;
    let overhang = select(0.0, cap + margin, select(is_capped.x, is_capped.y, is_end));
    let offset = select(in.axes.zw, data.xy, is_end) * (side.y * (data.z + margin)) + along * (side.x * overhang);
    let local = span * corner.x + dot(offset, along) - (ends.x + ends.y) * 0.5;
    koma_source = vec4f(local, side.y * (data.z + margin), 0.0, 0.0);
    return point + offset;
}
#endif

fn read_vertex(record: VertexInput) -> Vertex {
    var in = record;
#if CARRIED
    let first_carried = in.index >> 2u;
    let carried = koma_texel_of_table(select(first_carried - 1u + in.instance, 0u, first_carried == 0u));
    koma_out.carried = select(carried, vec4u(0u, 0xffffffffu, 0u, 0u), first_carried == 0u);
#endif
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
    let corner = vec2f(vec2u(in.index & 1u, (in.index >> 1u) & 1u));
    let corner_position = in.origin + in.axes.xy * corner.x + in.axes.zw * corner.y;
    var position = corner_position;
    var uv = corner;
    var tangent = in.axes.xy / max(length(in.axes.xy), 1e-12);
    var color = koma_tinted(koma_bytes(in.color_and_flags.x), kind == KOMA_SPRITE);
    koma_flags = flags;

#if TEXTURED
    let source = bitcast<vec4f>(in.data);
    var first = floor(min(source.xy, source.xy + source.zw));
    var last = ceil(max(source.xy, source.xy + source.zw));
#if EXTRAS
    if (flags & (KOMA_STYLED | KOMA_KIND)) == KOMA_STYLED {
        let readable = koma_floats_of_table(in.color_and_flags.x + 5u);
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
    if kind != KOMA_SPRITE && kind <= KOMA_ARC {
        let size = bitcast<vec2f>(in.data.xy);
        let thickness = koma_unpack_length(in.data.z >> 16u);
        let rounding = in.data.z & 0xffffu;
        let radius = select(koma_unpack_length(rounding), f32(rounding) / 65535.0, kind == KOMA_ARC);
        koma_out.bounds = vec4f(size * 0.5, radius, thickness);
        koma_source = vec4f(size * -0.5, size);

        // The quad grows to hold the outline and the smooth edge.
        uv += (corner * 2.0 - 1.0) * (koma_margin(corner_position, in.axes) + thickness * 0.5 / size);
        position = in.origin + in.axes.xy * uv.x + in.axes.zw * uv.y;
#if EXTRAS
        let change = koma_tinted(koma_bytes(in.data.w), false) - color;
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

#if STRIPS
    if kind == KOMA_STRIP {
        position = koma_strip_corner(in, corner);
    }
#endif

#if PATHS
    if kind == KOMA_CELL {
        if (flags & KOMA_WHOLE) != 0u {
            uv += (corner * 2.0 - 1.0) * koma_margin(corner_position, in.axes) * 1.5;
            position = in.origin + in.axes.xy * uv.x + in.axes.zw * uv.y;
        }
        let local = mix(vec2f(koma_halves(in.data.x)), vec2f(koma_halves(in.data.y)), uv);
        var first_edge = in.data.z;
        if (flags & KOMA_LINEAR) != 0u {
            let gradient = koma_texel_of_table(first_edge);
            let share = dot(bitcast<vec3f>(gradient.xyz), vec3f(local, 1.0));
            color += (koma_tinted(koma_bytes(gradient.w), false) - color) * share;
            first_edge += 1u;
        }
        koma_out.bounds = koma_pack_list(first_edge, in.data.w, bitcast<i32>(flags) >> KOMA_ARGUMENT_SHIFT);
        koma_source = vec4f(local, 0.0, 0.0);
    }
#endif

#if STACKS
    if kind == KOMA_STACK {
        // Each of its glyphs is tinted by itself.
        color = vec4f(1.0);
        koma_out.bounds = koma_pack_list(in.data.z, in.data.w, 0);
        koma_source = vec4f(bitcast<vec2f>(in.data.xy) * corner, 0.0, 0.0);
    }
#endif

#if EXTRAS
    if (flags & KOMA_STYLED) != 0u {
        let style = in.color_and_flags.x;
        let top_left = koma_tinted(koma_floats_of_table(style), true);
        let top_right = koma_tinted(koma_floats_of_table(style + 1u), true);
        let bottom_left = koma_tinted(koma_floats_of_table(style + 2u), true);
        color = top_left + (top_right - top_left) * uv.x + (bottom_left - top_left) * uv.y;
        koma_out.curve = top_left - top_right - bottom_left + koma_tinted(koma_floats_of_table(style + 3u), true);
        koma_out.boost = koma_floats_of_table(style + 4u);
    } else if kind == KOMA_SPRITE && any(color.rgb > color.aaa) {
        // A batch's tint has taken it past white.
        koma_flags |= KOMA_STYLED;
    }
    if (flags & KOMA_SNAP) != 0u {
        let clip = koma.clip_from_local * vec4f(corner_position, 0.0, 1.0);
        let to_pixels = koma.target_size * vec2f(0.5, -0.5);
        let pixel = (clip.xy / clip.w + vec2f(1.0, -1.0)) * to_pixels;
        koma_snap_shift = (floor(pixel + 1.0 / 256.0) - pixel) / to_pixels;
    }
    if kind >= KOMA_CELL {
        uv = vec2f(0.5);
        tangent = vec2f(1.0, 0.0);
    }
#endif
    return Vertex(vec3f(position, 0.0), uv, color, vec3f(0.0, 0.0, 1.0), vec3f(tangent, 0.0), vec4f());
}
