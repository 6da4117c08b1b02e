use koma_math::{IVec2, ivec2};

use crate::*;

const SIDE: i32 = 9;

/// Prices, with infinity for a wall, and steps that are barred one way.
struct Land(Vec<f32>, Vec<(IVec2, IVec2)>, f32);

impl PathGrid for Land {
    fn contains(&self, cell: IVec2) -> bool {
        cell.min_element() >= 0 && cell.max_element() < SIDE
    }

    fn is_blocked(&self, from: IVec2, to: IVec2) -> bool {
        self.1.contains(&(from, to))
    }

    fn price(&self, cell: IVec2) -> f32 {
        self.0[(cell.y * SIDE + cell.x) as usize]
    }

    fn lowest_price(&self) -> f32 {
        self.2
    }
}

/// Infinity if the step is not allowed.
fn step_cost(land: &Land, from: IVec2, to: IVec2, diagonals: bool, priced: bool) -> f32 {
    let is_open = |a, b| land.contains(b) && !land.is_blocked(a, b) && land.price(b).is_finite();
    let allowed = match (to - from).length_squared() {
        1 => is_open(from, to),
        2 => {
            diagonals
                && [ivec2(from.x, to.y), ivec2(to.x, from.y)]
                    .iter()
                    .all(|&via| is_open(from, via) && is_open(via, to))
        }
        _ => false,
    };
    if allowed {
        (to - from).as_vec2().length() * if priced { land.price(to) } else { 1.0 }
    } else {
        f32::INFINITY
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, ..seeded() })]

    #[test]
    fn a_route_is_legal_and_costs_what_dijkstra_finds(seed: u64, diagonals: bool, priced: bool, knows_lowest: bool) {
        let mut random = Random::new(seed);
        let cells: Vec<_> = (0..SIDE * SIDE).map(|index| ivec2(index % SIDE, index / SIDE)).collect();
        let prices = cells.iter().map(|_| if random.chance(0.2) { f32::INFINITY } else { random.range(0.1..3.0) }).collect();
        let walls = cells.iter().map(|&cell| (cell, cell + ivec2(random.range(-1..=1), random.range(-1..=1)))).collect();
        let (land, [start, goal]) = (Land(prices, walls, if knows_lowest { 0.1 } else { 0.0 }), [(); 2].map(|()| *random.pick(&cells).unwrap()));

        let mut open: Vec<_> = cells.iter().map(|&cell| (cell, if cell == start { 0.0 } else { f32::INFINITY })).collect();
        let cheapest = loop {
            open.sort_by(|a, b| b.1.total_cmp(&a.1));
            let (cell, cost) = open.pop().unwrap();
            if cell == goal {
                break cost;
            }
            open.iter_mut().for_each(|(next, best)| *best = best.min(cost + step_cost(&land, cell, *next, diagonals, priced)));
        };

        match PathFinder::new().diagonals(diagonals).ignore_prices(!priced).find(&land, start, goal) {
            Ok(route) => {
                let (end, walked) = route.cells.iter().fold((start, 0.0), |(from, sum), &to| (to, sum + step_cost(&land, from, to, diagonals, priced)));
                prop_assert!(end == goal && (walked - cheapest).abs() < 1e-4 && (route.cost - cheapest).abs() < 1e-4);
            }
            Err(error) => prop_assert_eq!((error, cheapest), (NoRoute::Unreachable, f32::INFINITY)),
        }
    }
}

#[test]
fn open_ground_takes_one_iteration_a_step_and_a_limit_is_told_from_a_dead_end() {
    let open = TileGrid::new(1000, 1000, 1.0).unwrap();
    let within = |count| {
        PathFinder::new()
            .max_iterations(count)
            .find(&open, (0, 0), (600, 400))
            .map(|route| route.cells.len())
    };
    assert_eq!([within(1000), within(999)], [Ok(1000), Err(NoRoute::GaveUp)]);
    assert_eq!(
        PathFinder::new().diagonals(true).find(&grid(&[" #", "# "]), (0, 0), (1, 1)),
        Err(NoRoute::Unreachable)
    );
}
