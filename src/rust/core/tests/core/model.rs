use crate::cases::{quiet, values, Case};
use crate::seeds;
use crate::tree::{limits, Tree};
use ctxtree_core::chain::Chain;
use ctxtree_core::model::{Branches, Draws, Matcher, Model, Observation, Simulator, Table};
use ctxtree_core::rank::Engine;
use ctxtree_core::{Code, Error, NodeId, Result, Segment};
use fastrand::Rng;

/// A tree, and new data that shares stretches with its own.
fn tree_and_new_data(seed: u64) -> (Tree, Case) {
    let rng = &mut Rng::with_seed(seed);
    let mut case = Case::new(rng, 80);
    let tree = Tree::grow(&case, limits(f64::from(rng.u8(1..4)), 30), Engine::Auto, 1);
    let noise = values(rng, case.codes.len(), case.states);
    for (code, other) in case.codes.iter_mut().zip(noise) {
        *code = if rng.u8(..10) == 0 { other } else { *code };
    }
    (tree, case)
}

#[test]
fn matching_finds_the_longest_string_that_ends_the_past() {
    for seed in seeds(200) {
        let (tree, case) = tree_and_new_data(seed);
        let model = Model::new(tree.table(0.0)).unwrap();
        let mut expected = vec![NodeId::MISSING; case.codes.len()];
        for (position, past, _) in case.observations() {
            expected[position] = NodeId::at(tree.deepest(past).1);
        }
        for lookups in [0, 100, 1 << 20] {
            let mut found = vec![NodeId::NONE; case.codes.len()];
            let matcher = Matcher::new(&model, lookups).unwrap();
            matcher
                .match_positions(&case.series(), &mut found, &mut quiet())
                .unwrap();
            assert_eq!(found, expected, "seed {seed}");
        }
        let branches = Branches::new(&model, seed as usize % 2 * 100).unwrap();
        let ends = branches.locate_ends(&case.series(), &mut quiet()).unwrap();
        for (segment, end) in case.segments.iter().zip(ends) {
            let (word, node) = tree.deepest(&case.codes[segment.span.clone()]);
            assert_eq!(
                (end.node, end.depth),
                (NodeId::at(node), word.len()),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn gains_add_up_to_the_log_likelihood() {
    for seed in seeds(100) {
        let (tree, case) = tree_and_new_data(seed);
        let mut expected = 0.0;
        let mut observations = Vec::new();
        for (position, past, weight) in case.observations() {
            let (node, state) = (tree.deepest(past).1, case.codes[position]);
            let total = tree.cells.total[node] + 0.5 * tree.states as f64;
            expected += weight * ((tree.counts(node)[state.index()] + 0.5) / total).ln();
            observations.push(Observation {
                node: NodeId::at(node),
                state,
                weight,
            });
        }
        let model = Model::new(tree.table(0.5)).unwrap();
        let gains = model.gains(observations.into_iter(), &mut quiet()).unwrap();
        assert!(
            (gains.iter().sum::<f64>() - expected).abs() < 1e-9,
            "seed {seed}"
        );
    }
}

/// Runs everything that indexes a table.
fn use_table(table: Table, case: &Case) -> Result<()> {
    let model = Model::new(table)?;
    Branches::new(&model, 0)?.locate_ends(&case.series(), &mut quiet())?;
    let mut nodes = vec![NodeId::NONE; case.codes.len()];
    Matcher::new(&model, 1000)?.match_positions(&case.series(), &mut nodes, &mut quiet())?;
    model.distributions(
        &nodes,
        &mut vec![0.0; nodes.len() * table.states],
        0.0,
        &mut quiet(),
    )?;
    let uniform = &mut || 0.7;
    Simulator::new(
        &model,
        Draws {
            uniform,
            ranker: None,
        },
        50,
        &mut quiet(),
    )?
    .fill(&mut [Code::MISSING; 50], &[], &mut quiet())?;
    Chain::new(&model, &mut quiet())?.forecast(
        &[Code::FIRST],
        &mut vec![0.0; table.states],
        &mut quiet(),
    )?;
    model.local_counts().map(|_| ())
}

/// An item of a column, as the integer that is saved.
trait Saved: Copy {
    fn load(integer: i32) -> Self;
    fn save(self) -> i32;
}

impl Saved for i32 {
    fn load(integer: i32) -> Self {
        integer
    }
    fn save(self) -> i32 {
        self
    }
}

macro_rules! saved_from_one {
    ($($id:ty),*) => {$(
        impl Saved for $id {
            fn load(integer: i32) -> Self {
                Self::at(integer.wrapping_sub(1) as usize)
            }
            fn save(self) -> i32 {
                (self.index() as i32).wrapping_add(1)
            }
        }
    )*};
}
saved_from_one!(NodeId, Code);

/// Cuts a column short, or changes one item to the integer that it returns.
fn damage<T: Saved>(column: &mut Vec<T>, rng: &mut Rng, truncate: bool) -> i32 {
    let row = rng.usize(..column.len());
    let right = column[row].save();
    let wrong = [i32::MIN, -1, i32::MAX, right + 1, right - 1][rng.usize(..5)];
    if truncate {
        column.truncate(row);
    } else {
        column[row] = T::load(wrong);
    }
    wrong
}

#[test]
fn a_damaged_table_is_refused_or_harmless() {
    for seed in seeds(3000) {
        let (mut tree, case) = tree_and_new_data(seed % 60);
        let rng = &mut Rng::with_seed(seed);
        let chosen = rng.usize(..7);
        let is_truncated = rng.u8(..5) == 0;
        let (places, cells) = (&mut tree.places, &mut tree.cells);
        let wrong = match chosen {
            0 => damage(&mut places.shape.parent, rng, is_truncated),
            1 => damage(&mut places.shape.last, rng, is_truncated),
            2 => damage(&mut cells.end, rng, is_truncated),
            3 => damage(&mut cells.state, rng, is_truncated),
            4 => damage(&mut places.shape.depth, rng, is_truncated),
            5 => damage(&mut places.word_end, rng, is_truncated),
            _ => damage(&mut tree.text, rng, is_truncated),
        };
        // A slightly different state, length or text can make another valid tree.
        let is_out_of_range = !(0..i32::MAX).contains(&wrong);
        let must_fail = chosen < 3
            || if is_truncated {
                chosen < 6
            } else {
                is_out_of_range
            };
        match use_table(tree.table(0.0), &case) {
            Ok(()) => assert!(!must_fail, "seed {seed}"),
            Err(error) => assert!(matches!(error, Error::Damaged(_)), "seed {seed}"),
        }
    }
}

#[test]
fn invalid_counts_are_refused() {
    for wrong in [f64::NAN, f64::INFINITY, -1.0, 0.0, 1e6] {
        let (mut tree, _) = tree_and_new_data(1);
        tree.cells.count[0] = wrong;
        assert!(matches!(
            Model::new(tree.table(0.0)),
            Err(Error::Damaged(_))
        ));
    }
}

#[test]
fn an_invalid_series_is_refused() {
    let is_refused = |indices: &[usize; 2], span, weight| {
        let codes = indices.map(Code::at);
        let series = ctxtree_core::Series::new(&codes, 2, vec![Segment { span, weight }]);
        matches!(series, Err(Error::Damaged(_)))
    };
    assert!(!is_refused(&[0, 1], 0..2, 1.0));
    assert!(is_refused(&[0, 2], 0..2, 1.0));
    assert!(is_refused(&[0, usize::MAX], 0..2, 1.0));
    assert!(is_refused(&[0, 1], 0..3, 1.0));
    assert!(is_refused(&[0, 1], 0..2, f64::NAN));
}

#[test]
fn a_walk_on_the_chain_draws_what_matching_does() {
    for seed in seeds(200) {
        let (tree, case) = tree_and_new_data(seed);
        let model = Model::new(tree.table([0.0, 0.5][seed as usize % 2])).unwrap();
        let draw = |values: usize| {
            let mut rng = Rng::with_seed(seed);
            let uniform = &mut || rng.f64();
            let draws = Draws {
                uniform,
                ranker: None,
            };
            let mut series = [Code::MISSING; 300];
            let mut simulator = Simulator::new(&model, draws, values, &mut quiet()).unwrap();
            let initial = &case.codes[case.segments[0].span.clone()];
            simulator.fill(&mut series, initial, &mut quiet()).unwrap();
            series
        };
        assert_eq!(draw(usize::MAX), draw(0), "seed {seed}");
    }
}
