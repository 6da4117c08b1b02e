// Names without the `koma_` prefix are the interface that effects are written against.

struct KomaView {
    // projection * view * world
    clip_from_local: mat4x4f,
    projection: mat4x4f,
    view: mat4x4f,
    world: mat4x4f,
    // A retained batch's, in straight alpha.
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
@group(1) @binding(1) var koma_page_sampler: sampler;
// The layer of the array that holds each page.
@group(1) @binding(2) var<uniform> koma_layers: array<vec4u, 16>;
@group(1) @binding(3) var koma_lone: texture_2d<f32>;
@group(1) @binding(4) var koma_sampler: sampler;
@group(2) @binding(0) var koma_table: texture_2d<u32>;

// These mirror `flags` in the renderer's `record/quad.rs`.
const KOMA_KIND = 7u;
const KOMA_SPRITE = 0u;
const KOMA_BOX = 1u;
const KOMA_ELLIPSE = 2u;
const KOMA_ARC = 3u;
const KOMA_FLAT = 4u;
const KOMA_CELL = 5u;
const KOMA_STRIP = 6u;
const KOMA_STACK = 7u;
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
const KOMA_CRISP = 32768u;
// Each of these shares a bit with a flag of other kinds.
const KOMA_MIPMAPS = KOMA_HARD;
const KOMA_BLENDS_LEVELS = KOMA_LINEAR;
const KOMA_EVEN_ODD = KOMA_WRAP_X;
const KOMA_OVERLAPS = KOMA_WRAP_Y;
const KOMA_ON_PIXELS = KOMA_GREY;
const KOMA_WHOLE = KOMA_ROUND_CAPS;
const KOMA_FIRST = KOMA_WRAP_X;
const KOMA_LAST = KOMA_WRAP_Y;
const KOMA_LONG_CAPS = KOMA_GREY;
// The angle of a shape's gradient; a cell's winding; or a sprite's page, then how far a distance field
// is grown.
const KOMA_ARGUMENT_SHIFT = 16u;
const KOMA_NO_PAGE = 128u;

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
    // Sprite: the corner and size of the texels it may read. Shape: half size, outer radius, thickness.
    // Cell or stack: where its list starts in the table, its length, and a cell's winding.
    // This and the flags are the same at every corner, but are not `flat`: with a flat input, Mesa's
    // software rasteriser leaves its path for upright rectangles, and text takes half as long again.
    @location(2) bounds: vec4f,
#if CARRIED
    // `Carried` in the renderer describes it.
    @location(3) @interpolate(flat, either) carried: vec4u,
#endif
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

fn koma_texel_of_table(index: u32) -> vec4u {
    return textureLoad(koma_table, vec2u(index & 2047u, index >> 11u), 0);
}

fn koma_floats_of_table(index: u32) -> vec4f {
    return bitcast<vec4f>(koma_texel_of_table(index));
}

// A list in the table, as numbers that are small enough to come through interpolation whole.
fn koma_pack_list(first: u32, count: u32, winding: i32) -> vec4f {
    return vec4f(f32(first & 2047u), f32(first >> 11u), f32(count), f32(winding));
}

fn koma_unpack_list(packed: vec4f) -> vec2u {
    let whole = vec3u(packed.xyz + 0.5);
    return vec2u(whole.x + (whole.y << 11u), whole.z);
}

fn koma_halves(bits: u32) -> vec2u {
    return vec2u(bits & 0xffffu, bits >> 16u);
}

fn koma_layer(page: u32) -> u32 {
    return koma_layers[(page >> 2u) & 15u][page & 3u];
}

fn koma_bytes(bits: u32) -> vec4f {
    return vec4f((vec4u(bits) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
}

// With the tint of a retained batch, premultiplied. Like a direct draw's, it passes white only if `is_free`.
fn koma_tinted(straight: vec4f, is_free: bool) -> vec4f {
    let color = straight * koma.tint;
    return vec4f(select(min(color.rgb, vec3f(1.0)), color.rgb, is_free), 1.0) * min(color.a, 1.0);
}

fn write_vertex(vertex: Vertex) -> Varyings {
    var out = koma_out;
    out.clip = koma.clip_from_local * vec4f(vertex.position, 1.0);
    out.color = vertex.color;
    var halves = koma_halves(koma_flags);
#if PAGED
    let is_paged = (koma_flags & (KOMA_KIND | (KOMA_NO_PAGE << KOMA_ARGUMENT_SHIFT))) == KOMA_SPRITE;
    halves.y = select(halves.y, (halves.y & 0xff00u) | koma_layer(halves.y), is_paged);
#endif
    out.local = vec4f(koma_source.xy + vertex.uv * koma_source.zw, vec2f(halves) + 0.5);
#if PATHS
    if (koma_flags & (KOMA_KIND | KOMA_ON_PIXELS)) == (KOMA_CELL | KOMA_ON_PIXELS) {
        out.clip = vec4f(vertex.position.xy / koma.target_size * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), out.clip.z, 1.0);
    }
#endif
#if EXTRAS
    out.clip += vec4f(koma_snap_shift * out.clip.w, 0.0, 0.0);
    out.uv = vertex.uv;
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
