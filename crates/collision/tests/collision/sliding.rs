use crate::*;

const STEP: f32 = 1.0 / 60.0;

struct Hero {
    world: World,
    body: Body,
    velocity: Vec2,
}

/// A box, a ball and a capsule, each 12 high.
pub(crate) fn builds() -> [Shape; 3] {
    [
        Rect::from_center(Vec2::ZERO, 12.0).into(),
        Circle::new(Vec2::ZERO, 6.0).into(),
        Shape::capsule((0.0, -2.0), (0.0, 2.0), 4.0),
    ]
}

impl Hero {
    fn new(level: impl Into<Shape>, shape: Shape, position: impl Into<Vec2>) -> Self {
        let mut world = World::new();
        world.add(level, ());
        Self { body: world.add(shape.at(position), ()).body(), world, velocity: Vec2::ZERO }
    }

    /// Frames under gravity, walking at a speed.
    fn walk(&mut self, speed: f32, frames: usize, slide: Slide) -> Vec<Moved> {
        let step = |_| {
            let moved = self.world.move_and_slide(
                self.body,
                (speed, self.velocity.y + 900.0 * STEP),
                STEP,
                slide,
            );
            self.velocity = moved.velocity;
            moved
        };
        (0..frames).map(step).collect()
    }

    fn position(&self) -> Vec2 {
        self.world.position(self.body).unwrap()
    }
}

#[test]
fn walking_over_seams_and_hills_keeps_speed_and_stays_on_the_ground() {
    let level = [r"         /#\         ", r"     /\ /###\        ", r"#####################"];
    for (build, speed, offset) in builds().into_iter().flat_map(|build| {
        [(60.0, 0.0), (233.0, 0.0), (97.0, 20_000.0)]
            .map(|(speed, offset)| (build.clone(), speed, offset))
    }) {
        let mut hero = Hero::new(grid(&level).offset((offset, 0.0)), build, (offset + 10.0, 26.0));
        for speed in [speed, -speed] {
            let mut x = hero.position().x;
            for moved in hero.walk(speed, (300.0 / speed.abs() / STEP) as usize, Slide::PLATFORMER)
            {
                assert!(
                    moved.floor.is_some()
                        && moved.wall.is_none()
                        && (moved.position.x - x - speed * STEP).abs() < 0.03,
                    "{speed} {x} {moved:?}"
                );
                x = moved.position.x;
            }
            assert!((hero.position().y - 26.0).abs() < 0.02);
        }
    }
}

#[test]
fn it_stands_still_on_a_slope_but_cannot_climb_or_hold_a_steep_one() {
    for build in builds() {
        let level = grid(&["   /", "  /#", "####"]);
        let mut hero = Hero::new(level, build, (46.0, -10.0));
        let landed = hero.walk(0.0, 40, Slide::PLATFORMER)[39].position;
        assert!(
            landed.x == 46.0
                && hero
                    .walk(0.0, 100, Slide::PLATFORMER)
                    .iter()
                    .all(|moved| moved.position.abs_diff_eq(landed, 1e-4))
        );
        let strict = Slide::PLATFORMER.max_slope(0.5);
        let pushing = hero.walk(200.0, 100, strict);
        assert!(pushing.is_sorted_by(|a, b| a.position.y <= b.position.y + 1e-4), "it climbed");
        assert!(
            pushing[99].wall.is_some()
                && pushing[99].floor.is_some()
                && (hero.position().y - 26.0).abs() < 0.02
        );
    }
}

#[test]
fn it_jumps_up_through_a_one_way_platform_lands_and_drops_back() {
    for build in builds() {
        let mut hero =
            Hero::new(grid(&["###", "   ", "   ", "---", "   ", "###"]), build, (16.0, 74.0));
        hero.velocity.y = -400.0;
        let jump = hero.walk(0.0, 60, Slide::PLATFORMER);
        assert!(
            jump[0].floor.is_none()
                && jump.iter().any(|moved| moved.ceiling.is_some() && moved.position.y == 22.0)
        );
        assert_eq!(
            (hero.position(), jump[59].floor.unwrap().impact.tile.unwrap().y),
            (vec2(16.0, 42.0), 3)
        );
        assert!(hero.walk(30.0, 30, Slide::PLATFORMER).iter().all(|moved| moved.floor.is_some()));
        hero.walk(0.0, 1, Slide::PLATFORMER.drop_through(true));
        assert_eq!(hero.walk(0.0, 60, Slide::PLATFORMER)[59].position.y, 74.0);
    }
}

#[test]
fn it_falls_freely_while_pressed_against_a_wall_of_tiles() {
    for build in builds() {
        let falls = [0.0, 500.0].map(|speed| {
            Hero::new(grid(&[" #"; 40]), build.clone(), (10.0, 8.0)).walk(
                speed,
                60,
                Slide::PLATFORMER,
            )[59]
                .position
                .y
        });
        assert!((falls[0] - falls[1]).abs() < 1e-2 && falls[0] > 450.0);
    }
}

#[test]
fn it_passes_down_a_corridor_that_it_exactly_fills_and_is_pushed_out_of_a_wall() {
    let mut hero = Hero::new(
        grid(&["########", "       #", "########"]),
        Rect::from_center(Vec2::ZERO, 16.0).into(),
        (15.5, 27.0),
    );
    let moved = hero.world.move_and_slide(hero.body, (500.0, 70.0), 1.0, Slide::TOP_DOWN);
    assert_eq!(
        (moved.position, moved.velocity, moved.floor),
        (vec2(104.0, 24.0), Vec2::ZERO, None)
    );
    assert!(hero.world.query_body(hero.body).first().is_none());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, ..seeded() })]

    #[test]
    fn it_never_leaves_a_room_of_thin_walls_or_sinks_into_anything(seed: u64, build in 0..4_usize, platformer: bool) {
        let mut random = Random::new(seed);
        let room = Shape::polyline([(-90.0, -70.0), (200.0, 3.0), (-60.0, 110.0), (-90.0, -70.0)]);
        let build = builds().get(build).cloned().unwrap_or(Shape::polygon([(-5.0, 4.0), (6.0, 3.0), (0.0, -7.0)]));
        let mut hero = Hero::new(room, build, (-60.0, -40.0));
        for _ in 0..12 {
            let shape = convex(&mut random, 25, 9);
            hero.world.add(shape.clone().at(shape.position() + 15.0), ());
        }
        let inside = Shape::polygon([(-90.0, -70.0), (200.0, 3.0), (-60.0, 110.0)]);
        for _ in 0..60 {
            let velocity = random.direction() * 10_f32.powf(random.range(-1.0..7.0));
            let moved = hero.world.move_and_slide(hero.body, velocity, 1.0, if platformer { Slide::PLATFORMER } else { Slide::TOP_DOWN });
            prop_assert!(inside.overlaps(moved.position), "{moved:?}");
            prop_assert!(hero.world.query_body(hero.body).hits().all(|hit| hit.contact.depth < 0.03));
        }
    }
}
