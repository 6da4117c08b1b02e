// Names without the `koma_` prefix are the interface that effects are written against.

struct KomaView {
    // projection * view * world
    clip_from_local: mat4x4f,
    projection: mat4x4f,
    view: mat4x4f,
    world: mat4x4f,
    tint: vec4f,
    // In the target's own pixels.
    target_size: vec2f,
    time: f32,
    pixel_density: f32,
    // How many pixels a shape's quad reaches past its edge.
    edge_margin: f32,
    pass_index: u32,
    pass_count: u32,
}

@group(0) @binding(0) var<uniform> koma: KomaView;
@group(1) @binding(0) var koma_pages: texture_2d_array<f32>;
@group(1) @binding(1) var koma_lone: texture_2d<f32>;
@group(1) @binding(2) var koma_sampler: sampler;
@group(2) @binding(0) var koma_styles: texture_2d<f32>;

// These mirror `flags` in the renderer's `record/quad.rs`.
const KOMA_KIND = 7u;
const KOMA_SPRITE = 0u;
const KOMA_BOX = 1u;
const KOMA_ELLIPSE = 2u;
const KOMA_ARC = 3u;
const KOMA_FLAT = 4u;
const KOMA_SNAP = 8u;
const KOMA_STYLED = 16u;
const KOMA_NEAREST = 32u;
const KOMA_WRAP_X = 64u;
const KOMA_WRAP_Y = 128u;
const KOMA_GREY = 256u;
const KOMA_HARD = 512u;
const KOMA_LINEAR = 1024u;
const KOMA_RADIAL = 2048u;
const KOMA_ROUND_CAPS = 4096u;
const KOMA_FIELD = 8192u;
const KOMA_TURNED = 16384u;
// The angle of a shape's gradient; or a sprite's page, then how far a distance field is grown.
const KOMA_ARGUMENT_SHIFT = 16u;

struct Vertex {
    position: vec3f,
    uv: vec2f,
    color: vec4f,
    normal: vec3f,
    tangent: vec3f,
    custom: vec4f,
}

struct Fragment {
    color: vec4f,
    tint: vec4f,
    uv: vec2f,
    pixel: vec2f,
    position: vec3f,
    normal: vec3f,
    tangent: vec3f,
    binormal: vec3f,
    custom: vec4f,
}

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) color: vec4f,
    // In `xy`, for a sprite: texels from the corner of `bounds`; for a shape: units from its centre.
    // In `zw`, the low and high halves of the flags.
    @location(1) local: vec4f,
    // Sprite: the corner and size of the texels it may read. Shape: half size, radius, thickness.
    // This and the flags are the same at every corner, but are not `flat`: with a flat input, Mesa's
    // software rasteriser leaves its path for upright rectangles, and text takes half as long again.
    @location(2) bounds: vec4f,
#if EXTRAS
    @location(4) uv: vec2f,
    // The part of the colour that is not linear: a radial gradient, or the twist of four corners.
    @location(5) @interpolate(flat, either) curve: vec4f,
    // Added to the texel; `a` is the amount of greyscale.
    @location(6) @interpolate(flat, either) boost: vec4f,
#endif
#if EFFECT
    // Maps `uv` to `local`: its start, then its extent.
    @location(7) @interpolate(flat, either) source: vec4f,
    @location(8) position: vec3f,
    @location(9) normal: vec3f,
    @location(10) tangent: vec3f,
    @location(11) custom: vec4f,
#endif
}

// What `read_vertex` found that `Vertex` does not show.
var<private> koma_out: Varyings;
var<private> koma_flags: u32;
var<private> koma_source: vec4f;
var<private> koma_snap_shift: vec2f;

fn koma_unpack_color(bytes: u32) -> vec4f {
    let color = vec4f((vec4u(bytes) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
    return vec4f(color.rgb * color.a, color.a);
}

fn write_vertex(vertex: Vertex) -> Varyings {
    var out = koma_out;
    out.clip = koma.clip_from_local * vec4f(vertex.position, 1.0);
    out.color = vertex.color * koma.tint;
    let halves = vec2f(vec2u(koma_flags & 0xffffu, koma_flags >> 16u));
    out.local = vec4f(koma_source.xy + vertex.uv * koma_source.zw, halves + 0.5);
#if EXTRAS
    out.clip += vec4f(koma_snap_shift * out.clip.w, 0.0, 0.0);
    out.uv = vertex.uv;
    out.curve *= koma.tint;
#endif
#if EFFECT
    out.source = koma_source;
    out.position = (koma.world * vec4f(vertex.position, 1.0)).xyz;
    out.normal = (koma.world * vec4f(vertex.normal, 0.0)).xyz;
    out.tangent = (koma.world * vec4f(vertex.tangent, 0.0)).xyz;
    out.custom = vertex.custom;
#endif
    return out;
}
