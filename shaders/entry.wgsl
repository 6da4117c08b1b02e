@vertex
fn koma_vertex(in: VertexInput) -> Varyings {
    var koma_corner = read_vertex(in);
#if VERTEX_HOOK
    koma_corner = vertex(koma_corner);
#endif
    return write_vertex(koma_corner);
}

@fragment
fn koma_fragment(in: Varyings) -> @location(0) vec4f {
    let found = read_fragment(in);
    var color = found.color;
#if FRAGMENT_HOOK
    color = fragment(found);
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
    return color;
}
