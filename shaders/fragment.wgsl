// What `read_fragment` found that `Fragment` does not show.
var<private> koma_in: Varyings;
var<private> koma_mip_level: f32;

// `local` is in texels from the corner of the readable area. Holding it inside that area is what
// keeps neighbours in a page or a sheet from bleeding in, with no padding between them.
fn koma_texel(local: vec2f) -> vec4f {
    var texel = vec4f(1.0);
    let flags = koma_flags;
    let inside = clamp(local, vec2f(0.5), max(koma_in.bounds.zw - 0.5, vec2f(0.5)));
    var is_paged = false;
#if PAGED
    is_paged = true;
#if LONE
    // A batch has one or the other. With a lone texture, the array is a blank of one texel.
    is_paged = textureDimensions(koma_pages).x > 1u;
#endif
    if is_paged {
        // A page serves both filters through one linear sampler.
        // In 256ths the sum is exact, so a pixel does not depend on where its texture was packed.
        let smooth_place = round(inside * 256.0) / 256.0;
        let place = koma_in.bounds.xy + select(smooth_place, floor(inside) + 0.5, (flags & KOMA_NEAREST) != 0u);
        let page = i32(koma_in.local.w) & 255;
        texel = textureSampleLevel(koma_pages, koma_sampler, place / KOMA_PAGE_SIZE, page, 0.0);
    }
#endif
#if LONE
    if !is_paged {
        let wraps = (vec2u(flags) & vec2u(KOMA_WRAP_X, KOMA_WRAP_Y)) != vec2u(0u);
        let uv = (koma_in.bounds.xy + select(inside, local, wraps)) / vec2f(textureDimensions(koma_lone));
        texel = textureSampleLevel(koma_lone, koma_sampler, uv, koma_mip_level);
        texel = select(texel, texel.rrra, (flags & KOMA_GREY) != 0u);
    }
#endif
#if SHAPES
    texel = select(vec4f(1.0), texel, (flags & KOMA_KIND) == KOMA_SPRITE);
#endif
    return texel;
}

#if EFFECT
fn sample_texture(uv: vec2f) -> vec4f {
    return koma_texel(koma_in.source.xy + uv * koma_in.source.zw);
}

fn texture_size() -> vec2f {
    return abs(koma_in.source.zw);
}
#endif

fn read_fragment(in: Varyings) -> Fragment {
    koma_in = in;
    koma_flags = u32(i32(in.local.z));
    let footprint = mat2x2f(dpdx(in.local.xy), dpdy(in.local.xy));
#if LONE
    let widest = max(dot(footprint[0], footprint[0]), dot(footprint[1], footprint[1]));
    koma_mip_level = 0.5 * log2(max(widest, 1.0));
#endif
    var texel = koma_texel(in.local.xy);
    var out: Fragment;
    out.pixel = in.clip.xy;
    out.tint = in.color;

#if FIELDS
    let median = max(min(texel.r, texel.g), min(max(texel.r, texel.g), texel.b));
    let slope = max(length(vec2f(dpdx(median), dpdy(median))), 1e-4);
    if (koma_flags & KOMA_FIELD) != 0u {
        texel = vec4f(saturate((median - 0.5 + floor(in.local.w / 256.0) / 512.0) / slope + 0.5));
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

#if SHAPES
    if (koma_flags & KOMA_KIND) != KOMA_SPRITE {
        let coverage = koma_coverage(in.local.xy, in.bounds, koma_flags, footprint);
        out.color *= coverage;
#if COVERED_ONLY
        if coverage == 0.0 {
            discard;
        }
#endif
    }
#endif

#if EFFECT
    out.position = in.position;
    out.normal = normalize(in.normal);
    out.tangent = normalize(in.tangent);
    out.binormal = cross(out.normal, out.tangent);
    out.custom = in.custom;
#endif
    return out;
}
