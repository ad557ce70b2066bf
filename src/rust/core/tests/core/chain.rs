use crate::cases::{quiet, values, Case};
use crate::seeds;
use crate::tree::{limits, Tree};
use ctxtree_core::chain::heap::{Arena, Handle, Heap};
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
    for seed in seeds(60) {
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

/// A heap, beside its keys, values and handles in a sorted list.
type Checked = (Heap, Vec<(i32, u32, Handle)>);

#[test]
fn heaps_agree_with_sorted_lists() {
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let (mut arena, mut heaps) = (Arena::default(), <[Checked; 2]>::default());
        let spread = [3, 1000][rng.usize(..2)];
        for value in 0..3000 {
            let [(heap, list), other] = &mut heaps;
            match rng.u8(..if value < 2000 { 100 } else { 50 }) {
                0 if rng.u8(..4) == 0 => {
                    let (other, items) = std::mem::take(other);
                    arena.merge(heap, other);
                    list.extend(items);
                }
                0..=3 => heaps.swap(0, 1),
                4..=24 => {
                    let least = arena.delete_min(heap);
                    assert_eq!(least.map(|item| item.0), list.first().map(|item| item.0));
                    if let Some(least) = least {
                        let place = list.iter().position(|item| (item.0, item.1) == least);
                        assert!(!arena.decrease_key(heap, list.remove(place.unwrap()).2, i32::MIN));
                    }
                }
                25..=49 if !list.is_empty() => {
                    let place = rng.usize(..list.len());
                    let (key, _, item) = &mut list[place];
                    let new = *key - rng.i32(-1..spread);
                    assert_eq!(arena.decrease_key(heap, *item, new), new < *key);
                    *key = new.min(*key);
                }
                _ => {
                    let key = rng.i32(0..spread);
                    list.push((key, value, arena.insert(heap, key, value).unwrap()));
                }
            }
            heaps[0].1.sort_by_key(|item| item.0);
        }
        for (mut heap, list) in heaps {
            let keys = std::iter::from_fn(|| arena.delete_min(&mut heap)).map(|item| item.0);
            assert!(keys.eq(list.iter().map(|item| item.0)), "seed {seed}");
        }
    }
}
