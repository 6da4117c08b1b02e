struct Placement {
    // Where the frame goes in the target: corner and size, in pixels.
    area: vec4f,
    opacity: f32,
    // 1 when the target encodes what is written to it as sRGB.
    decode_srgb: f32,
    // 1 when texels are mixed only in the pixel that the line between them crosses.
    is_crisp: f32,
}

@group(0) @binding(0) var<uniform> placement: Placement;
@group(0) @binding(1) var frame: texture_2d<f32>;
@group(0) @binding(2) var frame_sampler: sampler;

@vertex
fn cover_target(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(corner & 1u, corner >> 1u)) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn show_frame(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let uv = (pixel.xy - placement.area.xy) / placement.area.zw;
    let size = vec2f(textureDimensions(frame));
    let seam = round(uv * size);
    let past = (uv * size - seam) * max(placement.area.zw / size, vec2f(1.0));
    let crisp = (seam + clamp(past, vec2f(-0.5), vec2f(0.5))) / size;
    let color = textureSampleLevel(frame, frame_sampler, select(uv, crisp, placement.is_crisp != 0.0), 0.0);
    let inside = all(uv >= vec2f(0.0)) && all(uv < vec2f(1.0));
    let shown = select(vec4f(0.0, 0.0, 0.0, 1.0), color, inside) * placement.opacity;
    if placement.decode_srgb == 0.0 {
        return shown;
    }
    // The frame is already sRGB, so this undoes the encoding that the target is about to apply.
    let curved = pow((shown.rgb + 0.055) / 1.055, vec3f(2.4));
    return vec4f(select(curved, shown.rgb / 12.92, shown.rgb <= vec3f(0.04045)), shown.a);
}
