use crate::cases::{quiet, Case};
use crate::seeds;
use crate::tree::{limits, Tree};
use ctxtree_core::mixture::{Component, Pool, Scores};
use ctxtree_core::rank::Engine;
use ctxtree_core::{Error, NodeId, Result};
use fastrand::Rng;

/// A tree, and the pool in which each segment is a series.
fn pooled(case: &Case) -> (Tree, Pool) {
    let tree = Tree::grow(case, limits(2.0, 6), Engine::Auto, 1);
    let owners: Vec<usize> = (0..case.segments.len()).collect();
    let pool = Pool::new(
        tree.table(0.0),
        &case.series(),
        &owners,
        owners.len(),
        &mut quiet(),
    );
    (tree, pool.unwrap())
}

/// By series: its log-likelihood under one component.
fn score(pool: &Pool, counts: &[f64], kept: &[NodeId]) -> Result<Vec<f64>> {
    let mut loglik = vec![0.0; pool.series_count()];
    let scores = Scores {
        posterior: &mut loglik.clone(),
        loglik: &mut loglik,
    };
    let only = Component {
        counts,
        kept: kept.to_vec(),
        proportion: 1.0,
    };
    pool.score_all(&[only], 1.0, scores, &mut quiet())?;
    Ok(loglik)
}

fn assert_close(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!((found - expected).abs() < 1e-9, "{found} is not {expected}");
    }
}

#[test]
fn the_weights_of_the_data_give_back_its_tree_and_its_likelihood() {
    for seed in seeds(100) {
        let case = Case::new(&mut Rng::with_seed(seed), 150);
        let (tree, pool) = pooled(&case);
        let weights: Vec<f64> = case.segments.iter().map(|segment| segment.weight).collect();
        let counts = pool.count(&weights, &mut quiet()).unwrap();
        assert_eq!(counts, tree.cells.count);
        assert_close(
            &pool.statistics(&counts, 2.0, 0.0, &mut quiet()).unwrap(),
            &tree.statistic,
        );

        let is_kept = |node: usize| tree.places.shape.depth[node] <= 2;
        let kept: Vec<NodeId> = (0..tree.size())
            .filter(|&node| is_kept(node))
            .map(NodeId::at)
            .collect();
        let mut expected = vec![0.0; weights.len()];
        for (position, past, _) in case.observations() {
            let mut node = tree.deepest(past).1;
            while !is_kept(node) {
                node = tree.parent(node);
            }
            let count = tree.counts(node)[case.codes[position].index()];
            let series = case
                .segments
                .partition_point(|segment| segment.span.end <= position);
            expected[series] +=
                ((count + 1.0) / (tree.cells.total[node] + case.states as f64)).ln();
        }
        assert_close(&score(&pool, &counts, &kept).unwrap(), &expected);
    }
}

#[test]
fn a_step_for_all_components_follows_bayes_rule() {
    for seed in seeds(30) {
        let case = Case::new(&mut Rng::with_seed(seed), 150);
        let (tree, pool) = pooled(&case);
        let rows = pool.series_count();
        let weights: Vec<f64> = (0..2 * rows).map(|at| (1 + at % 3) as f64).collect();
        let (counts, _) = pool.count_all(&weights, 2.0, 0.0, &mut quiet()).unwrap();
        let (first, second) = counts.split_at(counts.len() / 2);
        assert_eq!(second, pool.count(&weights[rows..], &mut quiet()).unwrap());

        let parts = [(first, 1, 0.25), (second, tree.size(), 0.75)];
        let parts = parts.map(|(counts, size, proportion)| Component {
            counts,
            kept: (0..size).map(NodeId::at).collect(),
            proportion,
        });
        let (mut loglik, mut posterior) = (vec![0.0; rows], vec![0.0; 2 * rows]);
        let scores = Scores {
            loglik: &mut loglik,
            posterior: &mut posterior,
        };
        pool.score_all(&parts, 1.0, scores, &mut quiet()).unwrap();
        for (part, column) in parts.iter().zip(posterior.chunks(rows)) {
            let logs = score(&pool, part.counts, &part.kept);
            let chance = |(log, total): (&f64, &f64)| part.proportion * (log - total).exp();
            let expected: Vec<f64> = logs.unwrap().iter().zip(&loglik).map(chance).collect();
            assert_close(column, &expected);
        }
        let sums = (0..rows).map(|row| posterior[row] + posterior[rows + row]);
        assert_close(&sums.collect::<Vec<_>>(), &vec![1.0; rows]);
    }
}

#[test]
fn columns_that_do_not_fit_are_refused() {
    let (tree, pool) = pooled(&Case::new(&mut Rng::with_seed(1), 150));
    let backwards = [NodeId::at(1), NodeId::ROOT];
    for result in [
        pool.count(&[], &mut quiet()),
        pool.statistics(&[], 2.0, 0.0, &mut quiet()),
        score(&pool, &[], &[NodeId::ROOT]),
        score(&pool, &tree.cells.count, &backwards),
    ] {
        assert!(matches!(result, Err(Error::Damaged(_))));
    }
}
