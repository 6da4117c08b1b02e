use crate::*;

fn network(change: impl FnOnce(&mut NetworkOptions)) -> Network {
    let mut options = NetworkOptions::default();
    change(&mut options);
    Network::new(VIEW, options, 1).unwrap()
}

fn strengths(network: &Network) -> Vec<f32> {
    let mut found = Vec::new();
    network.links(|_, _, strength| found.push(strength));
    found.sort_by(f32::total_cmp);
    found
}

#[test]
fn links_equal_brute_force_and_fade_by_the_formula() {
    for reach in [150.0, 61.0, 900.0] {
        let mut network = network(|options| (options.reach, options.density) = (reach, 150.0));
        (0..200).for_each(|_| network.update(0.1, Some(vec2(300.0, 300.0))));
        let nodes = network.nodes();
        let distances = nodes
            .iter()
            .enumerate()
            .flat_map(|(index, a)| nodes[..index].iter().map(|b| a.position.distance(b.position)));
        let mut expected: Vec<_> = distances
            .filter(|&distance| distance <= reach)
            .map(|distance| if distance <= reach / 2.0 { 1.0 } else { reach / distance - 1.0 })
            .collect();
        expected.sort_by(f32::total_cmp);
        assert!(!expected.is_empty() && strengths(&network) == expected);
        assert_eq!(allocations(|| network.update(0.1, None)), 0);
    }
    assert!(strengths(&network(|options| options.max_work = Some(1e-6))).len() <= 99);
}

#[test]
fn pull_and_repulsion_match_the_exact_sum() {
    let mut network = network(|options| {
        (options.density, options.pull, options.repulsion, options.friction) =
            (1000.0, 2.0, 0.5, 1.0)
    });
    let places: Vec<_> = network.nodes().iter().map(|node| node.position).collect();
    network.update(1.0 / 60.0, None);
    let exact = |own: Vec2| {
        let force = |apart: Vec2| {
            apart * 150.0 / (apart.length_squared() + 150.0 * 150.0 / 256.0).powf(1.5)
                * if apart.length() <= 75.0 { 1.5 } else { 2.0 }
        };
        places.iter().map(|other| force(other - own)).sum::<Vec2>()
    };
    let (error, size) =
        network.nodes().iter().zip(&places).fold((0.0, 0.0), |sums, (node, &place)| {
            (sums.0 + node.velocity.distance(exact(place)), sums.1 + exact(place).length())
        });
    assert!(error < 0.02 * size, "{error} of {size}");
}

#[test]
fn the_pointer_shifts_moves_or_leaves_a_node() {
    let seen = [MouseMode::None, MouseMode::Shift, MouseMode::Move].map(|mode| {
        let mut network = network(|options| {
            (options.mouse, options.generation, options.speed) = (mode, Generation::Off, 0.0)
        });
        network.add((120.0, 0.0));
        network.add((100.0, 0.0));
        network.update(1.0 / 60.0, Some(vec2(100.0, 0.0)));
        assert_eq!(network.nodes()[1].position, vec2(100.0, 0.0));
        [network.nodes()[0].position.x, network.nodes()[0].offset.x].map(f32::round)
    });
    assert_eq!(seen, [[120.0, 0.0], [120.0, 20.0], [140.0, 20.0]]);
}

#[test]
fn a_resize_follows_the_generation_mode_and_spares_added_nodes() {
    for (mode, count, keeps) in [
        (Generation::Off, 100, true),
        (Generation::New, 190, false),
        (Generation::Match, 190, true),
    ] {
        let (mut network, mut options) = (network(|_| ()), NetworkOptions::default());
        let (first, added) = (network.nodes()[0], *network.add((5.0, 5.0)));
        options.generation = mode;
        network.set_options(options).unwrap();
        network.set_area((0.0, 0.0, 1800.0, 600.0));
        assert_eq!(
            (
                network.nodes().len(),
                network.nodes().contains(&first),
                network.nodes().contains(&added)
            ),
            (count, keeps, true)
        );
        options.friction = 2.0;
        assert_eq!(network.set_options(options).unwrap_err().option, "friction");
    }
}

#[test]
fn switching_generation_on_makes_nodes() {
    for generation in [Generation::Match, Generation::New] {
        let mut options = NetworkOptions::default();
        options.generation = Generation::Off;
        let mut network = Network::new(VIEW, options, 1).unwrap();
        let before = network.nodes().len();
        options.generation = generation;
        network.set_options(options).unwrap();
        assert_eq!((before, network.nodes().len()), (0, 99));
    }
}
