// A path is drawn as cells, each with a list of the edges that pass through it. The pixel's coverage is
// the area of it that they enclose, so it is right for a path of any size or shape.

#if PATHS
// The longest side of a pixel, in the path's units, that the margin of a cell's list allows.
const KOMA_CELL_REACH = 4.0;

// The mean of `saturate` over a span.
fn koma_mean_within(low: f32, high: f32) -> f32 {
    let kept = saturate(vec2f(low, high));
    let sum = (kept.y - kept.x) * (kept.x + kept.y) * 0.5 + max(high - max(low, 1.0), 0.0);
    return select(sum / max(high - low, 1e-4), kept.x, high - low < 1e-4);
}

fn koma_filled(winding: vec4f, flags: u32) -> vec4f {
    let odd = 1.0 - abs(1.0 - 2.0 * fract(winding * 0.5));
    return select(min(abs(winding), vec4f(1.0)), odd, (flags & KOMA_EVEN_ODD) != 0u);
}

fn koma_cell(point: vec2f, bounds: vec4f, flags: u32, footprint: mat2x2f) -> f32 {
    let widest = select(KOMA_CELL_REACH, 1e9, (flags & KOMA_WHOLE) != 0u);
    var size = clamp(koma_pixel_size(footprint), vec2f(1e-5), vec2f(widest));
    var corner = point - size * 0.5;
    if (flags & KOMA_ON_PIXELS) != 0u {
        size = vec2f(1.0);
        corner = floor(point);
    }
    let is_hard = (flags & KOMA_HARD) != 0u;
    if is_hard {
        // Just below and right of the centre, which settles a tie the way the rasteriser does.
        corner += size * (0.5 + vec2f(1.0 / 128.0, 1.0 / 1024.0));
        size /= 1024.0;
    }
    let per_unit = 1.0 / size;
    let list = koma_unpack_list(bounds);
    let outside = round(bounds.w);
    var area = outside;
#if OVERLAPS
    // The points of standard 16x multisampling, which have a row and a column each.
    let rows = vec4f(0.5, 1.5, 2.5, 3.5) / 16.0;
    let columns = mat4x4f(1.5, 8.5, 4.5, 11.5, 15.5, 7.5, 3.5, 12.5, 0.5, 9.5, 5.5, 13.5, 2.5, 10.5, 6.5, 14.5) * (1.0 / 16.0);
    var windings = mat4x4f(vec4f(outside), vec4f(outside), vec4f(outside), vec4f(outside));
#endif
    for (var at = list.x; at < list.x + list.y; at++) {
        // Its start, the y of its end, and its slope.
        let edge = koma_floats_of_table(at);
        let x = (edge.x - corner.x) * per_unit.x;
        let ys = (edge.yz - corner.y) * per_unit.y;
        let slope = edge.w * size.y * per_unit.x;
        let kept = saturate(ys);
        let to_right = 1.0 - (x + (kept - ys.x) * slope);
        area += (kept.y - kept.x) * koma_mean_within(min(to_right.x, to_right.y), max(to_right.x, to_right.y));
#if OVERLAPS
        if (flags & KOMA_OVERLAPS) != 0u && kept.x != kept.y {
            windings += mat4x4f(
                koma_crossings(x, ys, slope, columns[0], rows),
                koma_crossings(x, ys, slope, columns[1], rows + 0.25),
                koma_crossings(x, ys, slope, columns[2], rows + 0.5),
                koma_crossings(x, ys, slope, columns[3], rows + 0.75),
            );
        }
#endif
    }
    var coverage = koma_filled(vec4f(area), flags).x;
#if OVERLAPS
    // Areas add up only where the winding has at most two neighbouring values. Elsewhere the points count.
    let lows = min(min(windings[0], windings[1]), min(windings[2], windings[3]));
    let highs = max(max(windings[0], windings[1]), max(windings[2], windings[3]));
    if max(max(highs.x, highs.y), max(highs.z, highs.w)) - min(min(lows.x, lows.y), min(lows.z, lows.w)) > 1.5 {
        let filled = koma_filled(windings[0], flags) + koma_filled(windings[1], flags)
            + koma_filled(windings[2], flags) + koma_filled(windings[3], flags);
        coverage = dot(filled, vec4f(1.0 / 16.0));
    }
#endif
    return select(coverage, step(0.5, coverage), is_hard);
}

// What an edge adds to the winding at four points.
fn koma_crossings(x: f32, ys: vec2f, slope: f32, columns: vec4f, rows: vec4f) -> vec4f {
    return (step(vec4f(ys.x), rows) - step(vec4f(ys.y), rows)) * step(x + (rows - ys.x) * slope, columns);
}
#endif
