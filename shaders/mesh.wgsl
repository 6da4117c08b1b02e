// `MeshVertex` in the renderer describes the fields.
struct VertexInput {
    @location(0) position: vec3f,
    @location(1) uv: vec2f,
    @location(2) source: vec4f,
    @location(3) color_and_flags: vec2u,
    @location(4) normal: vec4f,
    @location(5) tangent: vec4f,
}

fn read_vertex(in: VertexInput) -> Vertex {
    let first = floor(in.source.xy);
    koma_flags = in.color_and_flags.y;
    koma_out.bounds = vec4f(first, ceil(in.source.xy + in.source.zw) - first);
    koma_source = vec4f(in.source.xy - first, in.source.zw);
    let color = koma_tinted(koma_bytes(in.color_and_flags.x), false);
    return Vertex(in.position, in.uv, color, in.normal.xyz, in.tangent.xyz, vec4f());
}
