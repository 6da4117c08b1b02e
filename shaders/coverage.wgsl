// Every function takes the pixel's place in the shape and its footprint: how far one pixel right
// and one pixel down move in the shape's own units. Edges are therefore one pixel wide under any
// zoom, stretch or perspective.

// The covered part of a pixel whose centre is `distance` outside an edge with this normal.
fn koma_edge(distance: f32, normal: vec2f, footprint: mat2x2f) -> f32 {
    let slope = normal * footprint;
    return saturate(0.5 - distance * inverseSqrt(max(dot(slope, slope), 1e-30)));
}

fn koma_box(point: vec2f, half_size: vec2f, radius: f32, footprint: mat2x2f) -> f32 {
    // Counting both sides keeps a box thinner than a pixel at its true weight.
    let per_unit = inverseSqrt(footprint[0] * footprint[0] + footprint[1] * footprint[1]);
    let folded = abs(point);
    let spans = saturate((half_size - folded) * per_unit + 0.5)
        - saturate((-half_size - folded) * per_unit + 0.5);
    var coverage = spans.x * spans.y;
    let corner = folded - half_size + radius;
    if radius > 0.0 && min(corner.x, corner.y) > 0.0 {
        // The distance and the normal are both `reach` times too long, which cancels.
        let reach = length(corner);
        let normal = select(corner, -corner, point < vec2f(0.0));
        coverage = min(coverage, koma_edge((reach - radius) * reach, normal, footprint));
    }
    return coverage;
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
    let gap = length(folded - end * max(dot(folded, end), 0.0));
    let wedge = koma_edge(select(-gap, gap, beyond), side * unfold, footprint);
    return ring * select(wedge, 1.0, round_caps);
}
#endif

fn koma_coverage(point: vec2f, bounds: vec4f, flags: u32, footprint: mat2x2f) -> f32 {
    let radius = min(bounds.z, min(bounds.x, bounds.y));
    let spread = bounds.w * 0.5;
    // A sharp corner stays sharp when it is outlined.
    let outer_radius = select(0.0, radius + spread, radius > 0.0);
    var coverage = koma_box(point, bounds.xy + spread, outer_radius, footprint);
#if EXTRAS
    if spread > 0.0 && spread < min(bounds.x, bounds.y) {
        coverage -= koma_box(point, bounds.xy - spread, radius - spread, footprint);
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
    if (flags & KOMA_KIND) == KOMA_FLAT {
        coverage = 1.0;
    }
#endif
    return saturate(coverage);
}
