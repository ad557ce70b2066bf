use crate::cases::{quiet, values, Case};
use crate::tree::{limits, Tree};
use ctxtree_core::chain::Chain;
use ctxtree_core::model::Model;
use ctxtree_core::rank::Engine;
use ctxtree_core::{Code, Segment};
use fastrand::Rng;

const HORIZON: usize = 5;

fn enumerate(tree: &Tree, past: &[Code], chance: f64, step: usize, matrix: &mut [f64]) {
    let node = tree.deepest(past).1;
    for (state, count) in tree.counts(node).into_iter().enumerate() {
        let chance = chance * count / tree.cells.total[node];
        matrix[state * HORIZON + step] += chance;
        if step + 1 < HORIZON {
            enumerate(
                tree,
                &[past, &[Code::at(state)]].concat(),
                chance,
                step + 1,
                matrix,
            );
        }
    }
}

#[test]
fn forecasts_equal_the_sum_over_all_continuations() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let states = rng.usize(2..4);
        let segments = vec![Segment {
            span: 0..60,
            weight: 1.0,
        }];
        let case = Case {
            codes: values(rng, 60, states),
            states,
            segments,
        };
        let tree = Tree::grow(&case, limits(3.0, 12), Engine::Auto, 1);
        let history = values(rng, seed as usize % 15, states);
        let (mut found, mut expected) = (vec![0.0; states * HORIZON], vec![0.0; states * HORIZON]);
        enumerate(&tree, &history, 1.0, 0, &mut expected);
        let model = Model::new(tree.table(0.0)).unwrap();
        let chain = Chain::new(&model, &mut quiet()).unwrap();
        chain.forecast(&history, &mut found, &mut quiet()).unwrap();
        assert!(
            found
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() < 1e-12),
            "seed {seed}"
        );
    }
}
