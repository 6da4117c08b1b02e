fn read_fragment(in: Varyings) -> Fragment {
    koma_in = in;
    koma_flags = u32(i32(in.local.z));
    koma_footprint = mat2x2f(dpdx(in.local.xy), dpdy(in.local.xy));
    let kind = koma_flags & KOMA_KIND;
    var texel = koma_texel(in.local.xy);
    var out: Fragment;
    out.pixel = in.clip.xy;
    out.tint = in.color;
#if FIELDS
    let median = koma_median(texel);
    let slope = max(length(vec2f(dpdx(median), dpdy(median))), 1e-4);
    if (koma_flags & KOMA_FIELD) != 0u {
        texel = vec4f(saturate((median - 0.5 + floor(in.local.w / 256.0) / 512.0) / slope + 0.5));
    }
#endif
#if STACKS
    if kind == KOMA_STACK {
        texel = koma_stack(in.local.xy);
    }
#endif
#if EXTRAS
    out.uv = in.uv;
    let radial = min(length(in.uv * 2.0 - 1.0), 1.0);
    out.tint += in.curve * select(in.uv.x * in.uv.y, radial, (koma_flags & KOMA_RADIAL) != 0u);
    if any(in.boost != vec4f(0.0)) {
        let boosted = clamp(texel.rgb + in.boost.rgb * texel.a, vec3f(0.0), vec3f(texel.a));
        let grey = dot(boosted, vec3f(0.299, 0.587, 0.114));
        texel = vec4f(mix(boosted, vec3f(grey), in.boost.a), texel.a);
    }
#endif
    out.color = texel * out.tint;
#if EXTRAS
    if (koma_flags & KOMA_STYLED) != 0u {
        // A tint over 1 brightens up to white, and no further where the texel is translucent.
        out.color = vec4f(min(out.color.rgb, vec3f(out.color.a)), out.color.a);
    }
#endif
    var coverage = 1.0;
#if SHAPES
    if (kind != KOMA_SPRITE && kind <= KOMA_ARC) || kind == KOMA_STRIP {
        coverage = koma_coverage(in.local.xy, in.bounds, koma_flags, koma_footprint);
    }
#endif
#if PATHS
    if kind == KOMA_CELL {
        coverage = koma_cell(in.local.xy, in.bounds, koma_flags, koma_footprint);
    }
#endif
    out.color *= coverage;
#if COVERED_ONLY
    if coverage == 0.0 {
        discard;
    }
#endif
#if EFFECT
#if PATHS
    // An effect may colour a pixel that is not covered, and a cell reaches far past the path.
    if kind == KOMA_CELL && coverage < 1.0 / 1024.0 {
        discard;
    }
#endif
    out.position = in.position;
    out.normal = normalize(in.normal);
    out.tangent = normalize(in.tangent);
    out.binormal = cross(out.normal, out.tangent);
    out.custom = in.custom;
#endif
    return out;
}
