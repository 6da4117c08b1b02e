// Every function takes the pixel's place in the shape and its footprint: how far one pixel right
// and one pixel down move in the shape's own units. Edges are therefore one pixel wide under any
// zoom, stretch or perspective.

// The sides of a box in the shape's units that stands for the pixel.
fn koma_pixel_size(footprint: mat2x2f) -> vec2f {
    return vec2f(length(vec2f(footprint[0].x, footprint[1].x)), length(vec2f(footprint[0].y, footprint[1].y)));
}

// The covered part of a pixel whose centre is `distance` outside an edge with this normal.
fn koma_edge(distance: f32, normal: vec2f, footprint: mat2x2f) -> f32 {
    let slope = normal * footprint;
    return saturate(0.5 - distance * inverseSqrt(max(dot(slope, slope), 1e-30)));
}

fn koma_box(point: vec2f, half_size: vec2f, radius: f32, footprint: mat2x2f) -> f32 {
    // Counting both sides keeps a box thinner than a pixel at its true weight.
    // A slanting one is also spread as a square pixel would spread it, which keeps that weight even.
    let steps = mat2x2f(abs(footprint[0]), abs(footprint[1]));
    let per_unit = 1.0 / clamp(half_size * 3.0, max(steps[0], steps[1]), koma_pixel_size(footprint) * 1.00001);
    let spread = max(half_size, min(steps[0], steps[1]) * 0.4);
    let folded = abs(point);
    let spans = (saturate((spread - folded) * per_unit + 0.5) - saturate((-spread - folded) * per_unit + 0.5)) * half_size / spread;
    let square = spans.x * spans.y;
    var coverage = square;
    let corner = folded - half_size + radius;
    if radius > 0.0 && min(corner.x, corner.y) > 0.0 {
        // The distance and the normal are both `reach` times too long, which cancels.
        let reach = length(corner);
        let normal = select(corner, -corner, point < vec2f(0.0));
        coverage = min(coverage, koma_edge((reach - radius) * reach, normal, footprint));
    }
    // Corners smaller than a pixel are no edge to speak of, and only take away their area.
    let rounding = max(radius, 0.0);
    let speck = square * (1.0 - 0.2146 * rounding * rounding / (half_size.x * half_size.y));
    return mix(speck, coverage, saturate(rounding * min(per_unit.x, per_unit.y) * 4.0 - 3.0));
}

#if CURVES
// The area inside an edge, or the band of `thickness` along it.
fn koma_fill_or_band(distance: f32, normal: vec2f, thickness: f32, footprint: mat2x2f) -> f32 {
    let outer = koma_edge(distance - thickness * 0.5, normal, footprint);
    let inner = koma_edge(distance + thickness * 0.5, normal, footprint);
    return outer - select(0.0, inner, thickness > 0.0);
}

fn koma_ellipse(point: vec2f, radii: vec2f, thickness: f32, footprint: mat2x2f) -> f32 {
    // Walks to the nearest point of the rim by treating it, each time, as a circle around the
    // local centre of curvature.
    let folded = abs(point);
    let squares = radii * radii;
    let evolute = (squares - squares.yx) / radii;
    var along = vec2f(0.70710678);
    for (var round = 0; round < 4; round++) {
        let centre = evolute * along * along * along;
        let outward = folded - centre;
        let bend = length(radii * along - centre) / max(length(outward), 1e-12);
        along = normalize(clamp((centre + outward * bend) / radii, vec2f(1e-6), vec2f(1.0)));
    }
    let normal = normalize(along / radii);
    let distance = dot(folded - radii * along, normal);
    let unfolded = select(normal, -normal, point < vec2f(0.0));
    return koma_fill_or_band(distance, unfolded, thickness, footprint);
}

// The arc is centred on the x axis. `bounds.z` is its share of a full turn.
fn koma_arc(point: vec2f, bounds: vec4f, round_caps: bool, footprint: mat2x2f) -> f32 {
    let unfold = vec2f(1.0, select(1.0, -1.0, point.y < 0.0));
    let folded = point * unfold;
    let end = vec2f(cos(bounds.z * 3.14159265), sin(bounds.z * 3.14159265));
    let side = vec2f(-end.y, end.x);
    let beyond = dot(folded, side) > 0.0;
    if round_caps && beyond {
        let from_tip = (folded - end * bounds.x) * unfold;
        let reach = max(length(from_tip), 1e-12);
        return koma_fill_or_band(reach, from_tip / reach, bounds.w, footprint);
    }
    let reach = length(point);
    let normal = select(vec2f(1.0, 0.0), point / reach, reach > 1e-12);
    let ring = koma_fill_or_band(reach - bounds.x, normal, bounds.w, footprint);
    // Two sides that are almost one line take from each other, and two at right angles multiply.
    let is_reflex = end.x < 0.0;
    let other_side = vec2f(side.x, -side.y);
    var sides = vec2f(koma_edge(dot(folded, side), side * unfold, footprint), koma_edge(dot(folded, other_side), other_side * unfold, footprint));
    sides = select(sides, 1.0 - sides, is_reflex);
    let alignment = end.x * end.x - end.y * end.y;
    let aligned = select(min(sides.x, sides.y), saturate(sides.x + sides.y - 1.0), alignment > 0.0);
    let between = mix(sides.x * sides.y, aligned, saturate(abs(alignment) * 1.02));
    let wedge = select(between, 1.0 - between, is_reflex);
    return ring * select(wedge, 1.0, round_caps);
}
#endif

fn koma_coverage(point: vec2f, bounds: vec4f, flags: u32, footprint: mat2x2f) -> f32 {
    let spread = bounds.w * 0.5;
    let radius = min(bounds.z, min(bounds.x, bounds.y) + spread);
    var coverage = koma_box(point, bounds.xy + spread, radius, footprint);
#if EXTRAS
    if spread > 0.0 && spread < min(bounds.x, bounds.y) {
        coverage -= koma_box(point, bounds.xy - spread, radius - bounds.w, footprint);
    }
#if CURVES
    if (flags & KOMA_KIND) == KOMA_ELLIPSE {
        coverage = koma_ellipse(point, bounds.xy, bounds.w, footprint);
    } else if (flags & KOMA_KIND) == KOMA_ARC {
        coverage = koma_arc(point, bounds, (flags & KOMA_ROUND_CAPS) != 0u, footprint);
    }
#endif
    if (flags & KOMA_HARD) != 0u {
        coverage = step(0.4999, coverage);
    }
#endif
    return saturate(coverage);
}
