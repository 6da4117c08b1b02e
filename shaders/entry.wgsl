@vertex
fn koma_vertex(in: VertexInput) -> Varyings {
    var koma_corner = read_vertex(in);
#if VALUES
    koma_load_values(koma_values_of(koma_out));
#endif
#if VERTEX_HOOK
    koma_corner = vertex(koma_corner);
#endif
    return write_vertex(koma_corner);
}

@fragment
fn koma_fragment(in: Varyings) -> @location(0) vec4f {
    let found = read_fragment(in);
    var color = found.color;
#if VALUES
    koma_load_values(koma_values_of(in));
#endif
#if FRAGMENT_HOOK
    color = fragment(found);
#endif
#if CARRIED
    let pixel = vec2u(found.pixel);
    if any((pixel < koma_halves(in.carried.x)) | (pixel >= koma_halves(in.carried.y))) {
#if COVERED_ONLY
        discard;
#endif
        color = vec4f(0.0);
    }
#endif
#if CUTOUT
    // Clear pixels must not reach the depth or stencil buffer.
    if color.a < 0.5 / 255.0 {
        discard;
    }
#endif
#if DITHER
    // A 4x4 Bayer matrix, from the interleaved bits of the pixel's place.
    let cell = vec2u(found.pixel);
    let mixed = cell.x ^ cell.y;
    let rank = (mixed & 1u) * 8u + (cell.y & 1u) * 4u + (mixed & 2u) + (cell.y & 2u) / 2u;
    color += vec4f(vec3f((f32(rank) - 7.5) / (16.0 * 255.0)), 0.0) * color.a;
#endif
#if OVER_WHITE
    // White is what leaves the destination alone when the smaller value wins.
    color += 1.0 - color.a;
#endif
#if CARRIED
    // On an opaque target, a premultiplied colour with no alpha is added.
    color.a = select(color.a, 0.0, (in.carried.w & 1u) != 0u);
#endif
    return color;
}

#if VALUES
// One more than the place in the table of the record's own uniforms, or 0 if it has none.
fn koma_values_of(in: Varyings) -> u32 {
    var place = 0u;
#if CARRIED
    place = in.carried.z;
#endif
    return place;
}
#endif
