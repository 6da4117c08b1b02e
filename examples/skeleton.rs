//! A tree of bones with skins, moved by timed poses. Each dancer blends them by another curve. Tab
//! shows the bones.

use koma::prelude::*;

/// Each bone's turn from its parent, and its scale.
type Pose = [(f32, f32); BONES.len()];

/// The parent, the joint's place on it, the length, the width and the colour. Bones point down,
/// parents come first, and later ones are in front.
const BONES: [(usize, Vec2, f32, f32, u32); 10] = [
    (0, Vec2::ZERO, -70.0, 54.0, 0xff8a3c),
    (0, vec2(-14.0, 12.0), 48.0, 24.0, 0x4a5fc0),
    (1, vec2(0.0, 48.0), 48.0, 20.0, 0x5f78e0),
    (0, vec2(14.0, 12.0), 48.0, 24.0, 0x4a5fc0),
    (3, vec2(0.0, 48.0), 48.0, 20.0, 0x5f78e0),
    (0, vec2(-28.0, -66.0), 38.0, 18.0, 0xe8702c),
    (5, vec2(0.0, 38.0), 36.0, 16.0, 0xfff0dc),
    (0, vec2(28.0, -66.0), 38.0, 18.0, 0xe8702c),
    (7, vec2(0.0, 38.0), 36.0, 16.0, 0xfff0dc),
    (0, vec2(0.0, -86.0), 0.0, 0.0, 0),
];
const HEAD: usize = 9;

fn pose(turns: [f32; 10], head_scale: f32) -> Pose {
    std::array::from_fn(|bone| (turns[bone], if bone == HEAD { head_scale } else { 1.0 }))
}

fn dance(ease: Ease) -> Tween<Pose> {
    let crouch = pose([0.0, 0.8, -1.3, -0.8, 1.3, 0.8, -1.6, -0.8, 1.6, 0.0], 1.0);
    let left = pose([-0.2, 0.3, 0.0, -0.9, 1.2, 2.4, 0.4, -0.7, 1.5, -0.2], 1.15);
    let right = pose([0.2, 0.9, -1.2, -0.3, 0.0, 0.7, -1.5, -2.4, -0.4, 0.2], 1.15);
    let start = Tween::new(crouch, left).over(0.6).ease(ease);
    [crouch, right, crouch]
        .into_iter()
        .fold(start, |dance, next| dance.then(next).over(0.6).ease(ease))
        .forever()
}

fn main() -> koma::Result<()> {
    let config = Config::new("Skeleton").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let head = k.assets.load::<Texture>("hero.png");
    let dances = [Ease::Linear, Ease::SineInOut, Ease::BackOut, Ease::ElasticOut]
        .map(|ease| (ease, dance(ease)));
    let mut shows_bones = false;
    while k.start_frame() {
        shows_bones ^= k.input.pressed(Key::Tab);
        k.gfx.rect(k.gfx.bounds()).gradient(Color::hex(0x15182b), Color::hex(0x4a2c68), Vec2::Y);
        for (index, (ease, dance)) in dances.iter().enumerate() {
            let floor = vec2(135.0 + index as f32 * 230.0, 410.0);
            k.gfx
                .ellipse(floor, (96.0, 22.0))
                .color(Color::hsl(index as f32 * 60.0 + 160.0, 0.8, 0.7).with_alpha(0.35));
            draw_dancer(&mut k.gfx, floor, dance.value_at(k.time.elapsed()), &head, shows_bones);
            k.gfx.text(format_args!("{ease:?}"), floor + vec2(0.0, 64.0)).size(19.0).centered();
        }
        k.end_frame()?;
    }
    Ok(())
}

fn draw_dancer(gfx: &mut Gfx, floor: Vec2, pose: Pose, head: &Texture, shows_bones: bool) {
    let mut joints: Vec<Transform> = Vec::new();
    for ((parent, place, ..), (turn, scale)) in BONES.into_iter().zip(pose) {
        joints.push(
            Transform::at(place)
                .rotation(turn)
                .scale(scale)
                .under(joints.get(parent).copied().unwrap_or_default()),
        );
    }
    let ends: Vec<_> =
        joints.iter().zip(BONES).map(|(joint, bone)| joint.apply((0.0, bone.2))).collect();
    let lowest = ends.iter().map(|end| end.y).fold(0.0, f32::max);
    gfx.with(Transform::at(floor - Vec2::Y * (lowest + 8.0) * 1.15).scale(1.15), |gfx| {
        for bone in [1, 2, 3, 4, 0, 5, 6, 7, 8] {
            let (.., width, color) = BONES[bone];
            gfx.line(joints[bone].position, ends[bone])
                .thickness(width)
                .cap(Cap::Round)
                .color(Color::hex(color));
        }
        gfx.with(joints[HEAD], |gfx| {
            gfx.sprite(head, (0.0, -30.0)).scale(0.8);
        });
        for (joint, end) in joints.iter().zip(&ends).filter(|_| shows_bones) {
            gfx.line(joint.position, *end).thickness(2.0);
            gfx.circle(joint.position, 4.0);
        }
    });
}
