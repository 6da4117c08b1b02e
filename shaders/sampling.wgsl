// Reads a sprite's texels, from a page or from a texture that stands alone.

var<private> koma_in: Varyings;
// How far one pixel right and one pixel down move in `local`.
var<private> koma_footprint: mat2x2f;

#if SEATS
// The other textures that one draw call can choose from.
@group(1) @binding(5) var koma_lone_1: texture_2d<f32>;
@group(1) @binding(6) var koma_sampler_1: sampler;
@group(1) @binding(7) var koma_lone_2: texture_2d<f32>;
@group(1) @binding(8) var koma_sampler_2: sampler;
@group(1) @binding(9) var koma_lone_3: texture_2d<f32>;
@group(1) @binding(10) var koma_sampler_3: sampler;
@group(1) @binding(11) var koma_lone_4: texture_2d<f32>;
@group(1) @binding(12) var koma_sampler_4: sampler;
@group(1) @binding(13) var koma_lone_5: texture_2d<f32>;
@group(1) @binding(14) var koma_sampler_5: sampler;
@group(1) @binding(15) var koma_lone_6: texture_2d<f32>;
@group(1) @binding(16) var koma_sampler_6: sampler;
@group(1) @binding(17) var koma_lone_7: texture_2d<f32>;
@group(1) @binding(18) var koma_sampler_7: sampler;
#endif

#if LONE
fn koma_lone_size() -> vec2u {
#if SEATS
    switch koma_in.carried.w >> 8u {
        case 1u: { return textureDimensions(koma_lone_1); }
        case 2u: { return textureDimensions(koma_lone_2); }
        case 3u: { return textureDimensions(koma_lone_3); }
        case 4u: { return textureDimensions(koma_lone_4); }
        case 5u: { return textureDimensions(koma_lone_5); }
        case 6u: { return textureDimensions(koma_lone_6); }
        case 7u: { return textureDimensions(koma_lone_7); }
        default: {}
    }
#endif
    return textureDimensions(koma_lone);
}

fn koma_sample_lone(uv: vec2f, level: f32) -> vec4f {
#if SEATS
    switch koma_in.carried.w >> 8u {
        case 1u: { return textureSampleLevel(koma_lone_1, koma_sampler_1, uv, level); }
        case 2u: { return textureSampleLevel(koma_lone_2, koma_sampler_2, uv, level); }
        case 3u: { return textureSampleLevel(koma_lone_3, koma_sampler_3, uv, level); }
        case 4u: { return textureSampleLevel(koma_lone_4, koma_sampler_4, uv, level); }
        case 5u: { return textureSampleLevel(koma_lone_5, koma_sampler_5, uv, level); }
        case 6u: { return textureSampleLevel(koma_lone_6, koma_sampler_6, uv, level); }
        case 7u: { return textureSampleLevel(koma_lone_7, koma_sampler_7, uv, level); }
        default: {}
    }
#endif
    return textureSampleLevel(koma_lone, koma_sampler, uv, level);
}

#if MIPMAPS
// The first and past-the-last texel of a level that are made only of the readable area. A level's last
// texel takes in whatever is left over.
fn koma_pure_texels(level: u32, size: vec2u) -> vec4u {
    let first = vec2u(koma_in.bounds.xy + 0.5);
    let last = first + vec2u(koma_in.bounds.zw + 0.5);
    let count = max(size >> vec2u(level), vec2u(1u));
    let end = select(min(last >> vec2u(level), count - 1u), count, last >= size);
    return vec4u((first + (1u << level) - 1u) >> vec2u(level), end);
}

// Samples each level by itself, within its own pure texels, and no level that has none.
fn koma_sample_levels(place: vec2f, wanted: f32, size: vec2u) -> vec4f {
    var top = u32(ceil(min(wanted, log2(max(koma_in.bounds.z, koma_in.bounds.w)))));
    for (; top > 0u; top--) {
        let pure = koma_pure_texels(top, size);
        if !any(pure.xy >= pure.zw) {
            break;
        }
    }
    let level = min(select(round(wanted), wanted, (koma_flags & KOMA_BLENDS_LEVELS) != 0u), f32(top));
    var sum = vec4f(0.0);
    for (var each = u32(level); each <= u32(ceil(level)); each++) {
        let pure = vec4f(koma_pure_texels(each, size));
        let inside = clamp(place / f32(1u << each), pure.xy + 0.5, pure.zw - 0.5);
        let uv = inside / vec2f(max(size >> vec2u(each), vec2u(1u)));
        sum += koma_sample_lone(uv, f32(each)) * (1.0 - abs(f32(each) - level));
    }
    return sum;
}
#endif

fn koma_lone_texel(local: vec2f, inside: vec2f) -> vec4f {
    let size = koma_lone_size();
    let widest = max(dot(koma_footprint[0], koma_footprint[0]), dot(koma_footprint[1], koma_footprint[1]));
    let level = 0.5 * log2(max(widest, 1.0));
    let wraps = (vec2u(koma_flags) & vec2u(KOMA_WRAP_X, KOMA_WRAP_Y)) != vec2u(0u);
    let place = koma_in.bounds.xy + select(inside, local, wraps);
#if MIPMAPS
    let is_within = (koma_in.bounds.xy > vec2f(-0.5)) & (koma_in.bounds.xy + koma_in.bounds.zw < vec2f(size) + 0.5);
    let is_part = any((koma_in.bounds.zw < vec2f(size) - 0.5) & !wraps) && !any(!is_within);
    if (koma_flags & KOMA_MIPMAPS) != 0u && is_part {
        return koma_sample_levels(place, level, size);
    }
#endif
    let texel = koma_sample_lone(place / vec2f(size), level);
    return select(texel, texel.rrra, (koma_flags & KOMA_GREY) != 0u);
}
#endif

#if PAGED
// A page serves every filter through one linear sampler.
fn koma_page_texel(corner: vec2f, inside: vec2f, is_nearest: bool, layer: i32) -> vec4f {
    // In 256ths the sum is exact, so a pixel does not depend on where its texture was packed.
    let place = corner + select(round(inside * 256.0) / 256.0, floor(inside) + 0.5, is_nearest);
    return textureSampleLevel(koma_pages, koma_page_sampler, place / KOMA_PAGE_SIZE, layer, 0.0);
}
#endif

// `given` is in texels from the corner of the readable area. Holding it inside that area is what
// keeps neighbours in a page or a sheet from bleeding in, with no padding between them.
fn koma_texel(given: vec2f) -> vec4f {
    var texel = vec4f(1.0);
    var local = given;
#if CRISP
    if (koma_flags & KOMA_CRISP) != 0u {
        // Two texels are mixed only in the pixel that the line between them crosses.
        let seam = round(local);
        let pixel = koma_pixel_size(koma_footprint);
        local = seam + clamp((local - seam) / clamp(pixel, vec2f(1e-4), vec2f(1.0)), vec2f(-0.5), vec2f(0.5));
    }
#endif
    let inside = clamp(local, vec2f(0.5), max(koma_in.bounds.zw - 0.5, vec2f(0.5)));
    var is_paged = false;
#if PAGED
    let layer = i32(koma_in.local.w) & 255;
    is_paged = true;
#if LONE
    is_paged = layer < i32(KOMA_NO_PAGE);
#endif
    if is_paged {
        texel = koma_page_texel(koma_in.bounds.xy, inside, (koma_flags & KOMA_NEAREST) != 0u, layer);
    }
#endif
#if LONE
    if !is_paged {
        texel = koma_lone_texel(local, inside);
    }
#endif
#if UNTEXTURED
    texel = select(vec4f(1.0), texel, (koma_flags & KOMA_KIND) == KOMA_SPRITE);
#endif
    return texel;
}

fn koma_median(texel: vec4f) -> f32 {
    return max(min(texel.r, texel.g), min(max(texel.r, texel.g), texel.b));
}

#if STACKS
// Glyphs that are one picture: each replaces those before it, as far as it covers the pixel.
// `Coating` in the renderer describes the fields.
fn koma_stack(point: vec2f) -> vec4f {
    var color = vec4f(0.0);
    let list = koma_unpack_list(koma_in.bounds);
    for (var at = list.x; at < list.x + list.y * 4u; at += 4u) {
        let axes = koma_floats_of_table(at);
        let texels_from_point = mat2x2f(axes.xy, axes.zw);
        let start = koma_texel_of_table(at + 1u);
        let source = koma_floats_of_table(at + 2u);
        let local = texels_from_point * point + bitcast<vec2f>(start.xy) + 1.0 / 1024.0;
        if !any((local < vec2f(0.0)) | (local >= source.zw)) {
            let inside = clamp(local, vec2f(0.5), max(source.zw - 0.5, vec2f(0.5)));
            let layer = i32(koma_layer(start.z >> KOMA_ARGUMENT_SHIFT));
            var texel = koma_page_texel(source.xy, inside, (start.z & KOMA_NEAREST) != 0u, layer);
            if (start.z & KOMA_FIELD) != 0u {
                let steps = texels_from_point * koma_footprint;
                let slope = 0.5 * (length(steps[0]) + length(steps[1])) / bitcast<f32>(start.w);
                texel = vec4f(saturate((koma_median(texel) - 0.5 + f32(start.z >> 24u) / 512.0) / slope + 0.5));
            }
            let corners = koma_texel_of_table(at + 3u);
            let share = local / source.zw;
            let top = mix(koma_tinted(koma_bytes(corners.x), false), koma_tinted(koma_bytes(corners.y), false), share.x);
            let bottom = mix(koma_tinted(koma_bytes(corners.z), false), koma_tinted(koma_bytes(corners.w), false), share.x);
            color = color * (1.0 - texel.a) + texel * mix(top, bottom, share.y);
        }
    }
    return color;
}
#endif

#if EFFECT
fn sample_texture(uv: vec2f) -> vec4f {
    return koma_texel(koma_in.source.xy + uv * koma_in.source.zw);
}

// Far from any texture for what is not a sprite.
fn koma_texel_place() -> vec2f {
    return select(vec2f(-1e6), koma_in.bounds.xy + koma_in.local.xy, (koma_flags & KOMA_KIND) == KOMA_SPRITE);
}

fn texture_size() -> vec2f {
    return select(vec2f(1.0), abs(koma_in.source.zw), (koma_flags & KOMA_KIND) < KOMA_CELL);
}
#endif
