const INNER = vec3f(0.36, 0.20, 0.62);
const OUTER = vec3f(0.06, 0.07, 0.20);
const RAYS = 14.0;

fn fragment(in: Fragment) -> vec4f {
    let place = (in.uv - 0.5) * vec2f(16.0 / 9.0, 1.0);
    let rays = smoothstep(-0.1, 0.1, sin(atan2(place.y, place.x) * RAYS + koma.time * 0.5));
    return vec4f(mix(INNER * (0.85 + 0.15 * rays), OUTER, saturate(length(place) * 1.1)), 1.0);
}
