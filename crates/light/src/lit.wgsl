// Adds up the light on each pixel. `table.rs` describes the table.

struct Scene {
    // From a pixel of the target to the world.
    axes: vec4f,
    ambient: vec4f,
    // The viewport's corner in pixels, and tiles per pixel.
    tiles: vec4f,
    origin: vec2f,
    pixel: f32,
    first_tile: u32,
}

@group(3) @binding(0) var<uniform> scene: Scene;
@group(3) @binding(1) var table: texture_2d<f32>;
@group(3) @binding(2) var glows: texture_2d<f32>;
@group(3) @binding(3) var normals: texture_2d<f32>;
@group(3) @binding(4) var cells: texture_2d<f32>;
@group(3) @binding(5) var cells_sampler: sampler;

const TILES = vec2u(24u, 16u);

fn word(place: u32) -> u32 {
    let bytes = vec4u(textureLoad(table, vec2u(place & 2047u, place >> 11u), 0) * 255.0 + 0.5);
    return bytes.x | (bytes.y << 8u) | (bytes.z << 16u) | (bytes.w << 24u);
}

fn number(place: u32) -> f32 {
    return bitcast<f32>(word(place));
}

fn pair(place: u32) -> vec2f {
    return vec2f(number(place), number(place + 1u));
}

fn diamond_angle(way: vec2f) -> f32 {
    let share = way.y / max(abs(way.x) + abs(way.y), 1e-20);
    return select(select(share, 4.0 + share, share < 0.0), 2.0 - share, way.x < 0.0);
}

// The share of a lamp that an edge hides. A beam runs from the pixel's width to the lamp's, and the edge's
// ends are measured across it from -1 to 1. Edges that share a corner measure it alike, so their shares
// meet with no gap. One that faces away from the pixel has its ends the other way round, and hides nothing.
fn hidden(edge: u32, point: vec2f, ray: vec2f, distance: f32, radius: f32) -> f32 {
    let a = pair(edge) - point;
    let b = pair(edge + 2u) - point;
    let along = vec2f(dot(a, ray), dot(b, ray)) / distance;
    let aside = vec2f(ray.x * a.y - ray.y * a.x, ray.x * b.y - ray.y * b.x);
    let depth = saturate(along);
    if depth.x == depth.y && depth.x != along.x {
        return 0.0;
    }
    let cut = select(aside.x + (aside.y - aside.x) * (depth - along.x) / (along.y - along.x), aside, depth == along);
    let ends = clamp(cut / mix(vec2f(scene.pixel * 0.5), vec2f(radius), depth), vec2f(-1.0), vec2f(1.0));
    return max(ends.x - ends.y, 0.0) * 0.5;
}

fn shine(light: u32, point: vec2f, normal: vec3f, mask: u32) -> vec3f {
    let position = pair(light);
    let reach = number(light + 2u);
    var to_lamp = position - point;
    if reach > 0.0 && dot(to_lamp, to_lamp) >= reach * reach {
        return vec3f(0.0);
    }
    let small = word(light + 13u);
    if (small & mask) == 0u {
        return vec3f(0.0);
    }
    let direction = pair(light + 3u);
    let across = vec2f(-direction.y, direction.x);
    var turn = diamond_angle(-to_lamp) * 0.25;
    if reach < 0.0 {
        to_lamp = direction * reach;
        turn = (dot(point, across) - position.x) / position.y;
    }
    let distance = max(length(to_lamp), 1e-6);
    let ray = to_lamp / distance;
    var share = 1.0;
    if reach > 0.0 {
        let cosines = pair(light + 5u);
        share = pow(max(1.0 - distance / reach, 1e-9), number(light + 7u)) * smoothstep(cosines.x, cosines.y, -dot(ray, direction));
    }
    if normal.z < 1.0 {
        // As a multiple of what a flat surface gets, so that a normal map changes only the relief.
        share *= clamp(normal.z + dot(normal.xy, to_lamp) / number(light + 8u), 0.0, 4.0);
    }
    let sectors = small >> 16u;
    if sectors > 0u && share > 0.0 {
        let sector = light + 14u + min(u32(max(turn, 0.0) * f32(sectors)), sectors - 1u);
        let end = word(sector + 1u);
        // The sun's rays are parallel, so its beam does not narrow.
        let radius = max(number(light + 9u), scene.pixel * select(0.01, 0.5, reach < 0.0));
        var shadow = 0.0;
        for (var entry = word(sector); entry < end && shadow < 1.0; entry++) {
            shadow += hidden(word(entry), point, ray, distance, radius);
        }
        share *= saturate(1.0 - shadow);
    }
    var color = vec3f(pair(light + 10u), number(light + 12u));
    let cell = (small >> 8u) & 255u;
    if cell > 0u {
        let within = clamp(0.5 - vec2f(dot(to_lamp, direction), dot(to_lamp, across)) / (2.0 * reach), vec2f(1.0 / 512.0), vec2f(511.0 / 512.0));
        color *= textureSampleLevel(cells, cells_sampler, (vec2f(vec2u((cell - 1u) & 3u, (cell - 1u) >> 2u)) + within) * 0.25, 0.0).rgb;
    }
    return color * share;
}

fn fragment(in: Fragment) -> vec4f {
    let pixel = vec2u(in.pixel);
    var light = scene.ambient.rgb;
    if any(in.color.rgb > vec3f(0.0)) {
        let axes = mat2x2f(scene.axes.xy, scene.axes.zw);
        let point = scene.origin + axes * in.pixel;
        let bytes = vec3i(textureLoad(normals, pixel, 0).rgb * 255.0 + 0.5);
        let lean = vec2f((bytes.xy ^ vec2i(128)) - 128) / 127.0;
        let turned = axes * lean;
        let normal = vec3f(turned * (length(lean) / max(length(turned), 1e-20)), sqrt(saturate(1.0 - dot(lean, lean))));
        let place = min(vec2u(max(in.pixel - scene.tiles.xy, vec2f(0.0)) * scene.tiles.zw), TILES - 1u);
        let tile = scene.first_tile + place.y * TILES.x + place.x;
        let end = word(tile + 1u);
        for (var entry = word(tile); entry < end; entry++) {
            light += shine(word(entry), point, normal, u32(bytes.z) ^ 1u);
        }
    }
    let color = in.color.rgb * light + textureLoad(glows, pixel, 0).rgb * in.tint.rgb;
    // Under half a level of noise, which breaks up bands and leaves exact colours exact.
    let noise = fract(52.9829189 * fract(dot(in.pixel, vec2f(0.06711056, 0.00583715)))) - 0.5;
    return vec4f(saturate(color + noise * (0.9 / 255.0)), in.color.a);
}
