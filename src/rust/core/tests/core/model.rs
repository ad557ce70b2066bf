use crate::cases::{quiet, values, Case};
use crate::tree::{limits, Tree};
use ctxtree_core::chain::Chain;
use ctxtree_core::grow::Engine;
use ctxtree_core::model::{Draws, Matcher, Model, Observation, Simulator, Table};
use ctxtree_core::{Code, Error, Result, Segment};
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
    for seed in 0..200 {
        let (tree, case) = tree_and_new_data(seed);
        let model = Model::new(tree.table(0.0)).unwrap();
        let mut expected = vec![-7; case.codes.len()];
        for (position, past, _) in case.observations() {
            expected[position] = tree.deepest(past).1 as i32 + 1;
        }
        for lookups in [0, 100, 1 << 20] {
            let mut found = vec![0; case.codes.len()];
            let matcher = Matcher::new(&model, lookups).unwrap();
            matcher
                .match_positions(&case.series(), &mut found, -7, &mut quiet())
                .unwrap();
            assert_eq!(found, expected, "seed {seed}");
        }
        let ends = tree
            .table(0.0)
            .locate_ends(&case.series(), &mut quiet())
            .unwrap();
        for (segment, end) in case.segments.iter().zip(ends) {
            let (word, node) = tree.deepest(&case.codes[segment.span.clone()]);
            assert_eq!(
                (end.node, end.depth),
                (node as i32 + 1, word.len() as i32),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn gains_add_up_to_the_log_likelihood() {
    for seed in 0..100 {
        let (tree, case) = tree_and_new_data(seed);
        let mut expected = 0.0;
        let mut observations = Vec::new();
        for (position, past, weight) in case.observations() {
            let (node, state) = (tree.deepest(past).1, case.codes[position]);
            let total = tree.cells.total[node] + 0.5 * tree.states as f64;
            expected += weight * ((tree.counts(node)[state as usize - 1] + 0.5) / total).ln();
            observations.push(Observation {
                node: node as i32 + 1,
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
    let _ = table.locate_ends(&case.series(), &mut quiet());
    let model = Model::new(table)?;
    let mut nodes = vec![0; case.codes.len()];
    Matcher::new(&model, 1000)?.match_positions(&case.series(), &mut nodes, -1, &mut quiet())?;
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
    )?
    .fill(&mut [0; 50], &[], &mut quiet())?;
    Chain::new(&model, &mut quiet())?.forecast(&[1], &mut vec![0.0; table.states], &mut quiet())?;
    model.local_counts().map(|_| ())
}

#[test]
fn a_damaged_table_is_refused_or_harmless() {
    for seed in 0..3000 {
        let (mut tree, case) = tree_and_new_data(seed % 60);
        let rng = &mut Rng::with_seed(seed);
        let chosen = rng.usize(..7);
        let column: &mut Vec<i32> = [
            &mut tree.parent,
            &mut tree.places.last,
            &mut tree.cells.end,
            &mut tree.cells.state,
            &mut tree.depth,
            &mut tree.places.word_end,
            &mut tree.text,
        ][chosen];
        let row = rng.usize(..column.len());
        let wrong = [i32::MIN, -1, i32::MAX, column[row] + 1, column[row] - 1][rng.usize(..5)];
        let is_truncated = rng.u8(..5) == 0;
        if is_truncated {
            column.truncate(row);
        } else {
            column[row] = wrong;
        }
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
    let is_refused = |codes: &[Code], span, weight| {
        let series = ctxtree_core::Series::new(codes, 2, vec![Segment { span, weight }]);
        matches!(series, Err(Error::Damaged(_)))
    };
    assert!(!is_refused(&[1, 2], 0..2, 1.0));
    assert!(is_refused(&[1, 3], 0..2, 1.0));
    assert!(is_refused(&[1, 0], 0..2, 1.0));
    assert!(is_refused(&[1, 2], 0..3, 1.0));
    assert!(is_refused(&[1, 2], 0..2, f64::NAN));
}
