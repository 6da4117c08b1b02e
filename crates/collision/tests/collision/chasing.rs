use koma_math::{IVec2, ivec2};

use crate::*;

fn cave(random: &mut Random, side: i32) -> TileGrid {
    let (mut grid, share) = (
        TileGrid::new(side as u32, side as u32, (16.0, 12.0)).unwrap().offset((-40.0, 7.0)),
        random.range(0.0..0.4),
    );
    cells(side)
        .filter(|_| random.chance(share))
        .for_each(|cell| grid.set(cell, Solid::FULL).unwrap());
    grid
}

fn cells(side: i32) -> impl Iterator<Item = IVec2> {
    (0..side * side).map(move |index| ivec2(index % side, index / side))
}

fn open_cell(random: &mut Random, grid: &TileGrid) -> IVec2 {
    let open: Vec<_> =
        cells(grid.size().x as i32).filter(|&cell| grid.get(cell).is_none()).collect();
    *random.pick(&open).unwrap()
}

#[test]
fn open_ground_takes_one_iteration_a_step_with_diagonals_too() {
    let (grid, random) = (TileGrid::new(1000, 1000, 16.0).unwrap(), &mut Random::new(1));
    let mut any = || ivec2(random.range(0..1000), random.range(0..1000));
    for (from, to) in
        [(ivec2(0, 0), ivec2(999, 500))].into_iter().chain((0..40).map(|_| (any(), any())))
    {
        let steps = (to - from).abs().max_element() as usize;
        let route = PathFinder::new().diagonals(true).max_iterations(steps).find(&grid, from, to);
        assert_eq!(route.map(|route| route.cells.len()), Ok(steps));
    }
}

/// It has no end, and no islands to ask for.
struct Plain(fn(IVec2) -> f32);

impl PathGrid for Plain {
    fn contains(&self, _: IVec2) -> bool {
        true
    }

    fn is_blocked(&self, _: IVec2, _: IVec2) -> bool {
        false
    }

    fn price(&self, cell: IVec2) -> f32 {
        self.0(cell)
    }

    fn lowest_price(&self) -> f32 {
        1.0
    }
}

#[test]
fn a_hopeless_goal_fails_at_once() {
    let ring = Plain(|cell| if cell.abs().max_element() == 3 { f32::INFINITY } else { 1.0 });
    let within = |count: usize| PathFinder::new().diagonals(true).max_iterations(count);
    assert_eq!(within(0).find(&ring, (500, 0), (3, 3)), Err(NoRoute::Unreachable));
    assert_eq!(within(100).find(&ring, (500, 0), (0, 0)), Err(NoRoute::Unreachable));
    let mut halves = TileGrid::new(1000, 1000, 1.0).unwrap();
    (0..1000).for_each(|y| halves.set((500, y), Solid::FULL).unwrap());
    assert_eq!(within(1).find(&halves, (0, 0), (999, 0)), Err(NoRoute::Unreachable));
    halves.set((500, 999), None).unwrap();
    assert_eq!(within(1).find(&halves, (0, 0), (999, 0)), Err(NoRoute::GaveUp));
}

#[test]
fn a_flow_field_and_the_islands_agree_with_a_search_from_every_cell() {
    for seed in 0..60 {
        let random = &mut Random::new(seed);
        let (grid, finder) = (cave(random, 18), PathFinder::new().diagonals(seed % 2 == 0));
        let goal = open_cell(random, &grid);
        let field = finder.flow_field(&grid, grid.cell_center(goal));
        for start in cells(18).filter(|&cell| grid.get(cell).is_none() && cell != goal) {
            let way: Vec<_> = std::iter::successors(Some(start), |&cell| field.next_cell(cell))
                .take(999)
                .collect();
            let length: f32 =
                way.windows(2).map(|step| (step[1] - step[0]).as_vec2().length()).sum();
            match finder.find(&grid, start, goal) {
                Ok(route) => assert!(
                    way.last() == Some(&goal) && (length - route.cost).abs() < 1e-3,
                    "seed {seed}, {start}"
                ),
                Err(_) => assert!(way.len() == 1, "seed {seed}, {start}"),
            }
            assert_eq!(
                grid.island(start) == grid.island(goal),
                way.len() > 1,
                "seed {seed}, {start}"
            );
        }
    }
}

#[test]
fn followers_catch_a_goal_that_keeps_jumping_about_and_touch_no_wall() {
    for seed in 0..6 {
        let random = &mut Random::new(seed);
        let (mut grid, finder) = (cave(random, 120), PathFinder::new().diagonals(true));
        let mut goal = grid.cell_center(open_cell(random, &grid));
        let mut field = finder.flow_field(&grid, goal);
        let mut crowd = [(); 30].map(|()| grid.cell_center(open_cell(random, &grid)));
        for frame in 0..2500 {
            if frame < 40 {
                goal = grid.cell_center(open_cell(random, &grid)) + random.direction() * 3.0;
            } else if frame == 100 {
                (0..120).for_each(|x| grid.set((x, 60), None).unwrap());
                field.refresh();
            }
            field.update(&grid, goal);
            for follower in &mut crowd {
                *follower += field.direction(&grid, *follower) * 2.0;
                assert!(grid.get(grid.cell_at(*follower)).is_none(), "seed {seed}, frame {frame}");
            }
        }
        assert!(field.is_complete());
        for follower in crowd {
            let has_way = finder.find(&grid, grid.cell_at(follower), grid.cell_at(goal)).is_ok();
            assert_eq!(follower.distance(goal) <= 2.0, has_way, "seed {seed}");
        }
    }
}

#[test]
fn a_straightened_route_is_clear_by_its_radius_and_no_longer() {
    let (mut straight, mut zigzag) = (0.0, 0.0);
    for seed in 0..400 {
        let random = &mut Random::new(seed);
        let (grid, finder, radius) =
            (cave(random, 24), PathFinder::new().diagonals(seed % 2 == 0), random.range(0.0..5.0));
        let ends = [(); 2].map(|()| open_cell(random, &grid));
        let [from, to] = ends.map(|cell| grid.cell_center(cell) + random.direction());
        let Ok(route) = finder.find(&grid, ends[0], ends[1]) else { continue };
        let way = finder.find_straight(&grid, from, to, radius).unwrap();
        let (points, walls) = ([&[from], way.points()].concat(), Shape::from(grid.clone()));
        let is_clear = |leg: &[Vec2]| {
            walls
                .contact(Shape::capsule(leg[0], leg[1], radius))
                .is_none_or(|contact| contact.depth < 0.02)
        };
        assert!(
            points.last() == Some(&to) && points.windows(2).all(is_clear),
            "seed {seed}: {points:?}"
        );
        let by_cells: Vec<_> =
            [ends[0]].iter().chain(&route.cells).map(|&cell| grid.cell_center(cell)).collect();
        let [short, long] = [&points, &by_cells]
            .map(|points| points.windows(2).map(|leg| leg[0].distance(leg[1])).sum::<f32>());
        assert!(short <= long + 2.01, "seed {seed}");
        (straight, zigzag) = (straight + short, zigzag + long);

        // At any frame rate it arrives when its length says.
        for rate in [7.0, 240.0] {
            let (mut way, mut position) = (way.clone(), from);
            let frames = (1..).find(|_| {
                position = way.follow(position, 100.0, 1.0 / rate);
                way.is_finished()
            });
            assert!(
                position == to
                    && (frames.unwrap() as f32 - 0.5 - short / 100.0 * rate).abs() < 0.52,
                "seed {seed}"
            );
        }
    }
    assert!(straight < 0.93 * zigzag, "{straight} of {zigzag}");
}

#[test]
fn straightening_does_not_cut_across_what_is_dear() {
    let swamp = Plain(|cell| if cell.abs().max_element() <= 4 { 30.0 } else { 1.0 });
    let way =
        |finder: PathFinder| finder.find_straight(&swamp, (-9.5, 0.5), (9.5, 0.5), 0.0).unwrap();
    assert_eq!(way(PathFinder::new().ignore_prices(true)).points().len(), 1);
    let points = [&[vec2(-9.5, 0.5)], way(PathFinder::new().diagonals(true)).points()].concat();
    let is_dry = |leg: &[Vec2]| {
        !Shape::from(Rect::new(-3.9, -3.9, 8.8, 8.8)).overlaps(Segment::new(leg[0], leg[1]))
    };
    assert!(points.len() <= 5 && points.windows(2).all(is_dry), "{points:?}");
}

#[test]
fn a_goal_inside_a_wall_draws_followers_to_the_side_that_it_is_on() {
    let mut grid = TileGrid::new(9, 9, 10.0).unwrap();
    grid.set((4, 4), Solid::FULL).unwrap();
    for side in [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y] {
        let field = PathFinder::new().flow_field(&grid, side.as_vec2() * 4.0 + 45.0);
        let way = std::iter::successors(Some(IVec2::ZERO), |&cell| field.next_cell(cell));
        assert_eq!(way.take(99).last(), Some(ivec2(4, 4) + side));
    }
}
