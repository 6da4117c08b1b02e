struct Dissolve {
    edge: vec4f,
    amount: f32,
}

@group(3) @binding(0) var<uniform> dissolve: Dissolve;
@group(3) @binding(1) var noise: texture_2d<f32>;
@group(3) @binding(2) var noise_sampler: sampler;

fn fragment(in: Fragment) -> vec4f {
    let left = textureSample(noise, noise_sampler, in.uv).r - dissolve.amount;
    let burning = mix(dissolve.edge * in.color.a, in.color, smoothstep(0.04, 0.14, left));
    return burning * smoothstep(0.0, 0.02, left);
}
