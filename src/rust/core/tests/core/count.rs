use crate::cases::{quiet, Case};
use crate::seeds;
use crate::tree::{limits, Tree};
use ctxtree_core::count::{Grown, Spelling};
use ctxtree_core::rank::{Engine, Limits};
use ctxtree_core::{Code, Monitor, NodeId, Result, Segment, Selection};
use fastrand::Rng;
use std::collections::BTreeMap;

const ENGINES: [Engine; 3] = [Engine::Sort, Engine::Ukkonen, Engine::Auto];

fn count_every_suffix(case: &Case, limits: Limits, skip: usize) -> BTreeMap<&[Code], Vec<f64>> {
    let mut counts: BTreeMap<&[Code], Vec<f64>> = BTreeMap::new();
    for (position, past, weight) in case.observations().filter(|seen| seen.1.len() >= skip) {
        for length in 0..=past.len().min(limits.max_depth) {
            let row = counts
                .entry(&past[past.len() - length..])
                .or_insert(vec![0.0; case.states]);
            row[case.codes[position].index()] += weight;
        }
    }
    counts.retain(|word, row| word.is_empty() || row.iter().sum::<f64>() >= limits.min_size);
    counts
}

fn divergence(own: &[f64], parent: &[f64]) -> f64 {
    let scale = parent.iter().sum::<f64>() / own.iter().sum::<f64>();
    let seen = own.iter().zip(parent).filter(|(&count, _)| count > 0.0);
    seen.map(|(count, above)| count * (count / above * scale).ln())
        .sum()
}

fn random_limits(rng: &mut Rng) -> Limits {
    limits(
        f64::from(rng.u8(1..5)),
        [0, 1, 3, 17, 40, usize::MAX][rng.usize(..6)],
    )
}

#[test]
fn every_engine_counts_as_brute_force_does() {
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let (case, limits) = (Case::new(rng, 150), random_limits(rng));
        let expected = count_every_suffix(&case, limits, 0);
        for engine in ENGINES {
            let tree = Tree::grow(&case, limits, engine, 1);
            let found = tree.points().map(|(word, node)| (word, tree.counts(node)));
            assert_eq!(
                found.collect::<BTreeMap<_, _>>(),
                expected,
                "seed {seed}, {engine:?}"
            );
            assert_eq!(
                tree.points().count(),
                expected.len(),
                "seed {seed}, {engine:?}"
            );
            for node in 1..tree.size() {
                let parent = tree.counts(tree.parent(node));
                let error = tree.statistic[node] - divergence(&tree.counts(node), &parent);
                assert!(error.abs() < 1e-10, "seed {seed}, {engine:?}");
            }
        }
    }
}

#[test]
fn positions_and_head_belong_to_the_deepest_node() {
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng, 60);
        let tree = Tree::grow(&case, random_limits(rng), Engine::Auto, 1);
        let mut positions = Vec::new();
        let mut head: BTreeMap<(NodeId, i32, Code), f64> = BTreeMap::new();
        for (position, past, weight) in case.observations() {
            let id = NodeId::at(tree.deepest(past).1);
            positions.push((id, position as i32));
            if past.len() < tree.depth().max(1) {
                *head
                    .entry((id, past.len() as i32, case.codes[position]))
                    .or_default() += weight;
            }
        }
        positions.sort();
        assert!(positions
            .iter()
            .map(|(_, position)| position)
            .eq(&tree.places.positions));
        let found = tree
            .places
            .head
            .iter()
            .map(|e| ((e.node, e.offset, e.state), e.weight));
        assert!(found.eq(head), "seed {seed}");
    }
}

#[test]
fn neither_engine_nor_threads_change_a_bit() {
    for seed in seeds(16) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng, 90_000);
        let limits = limits(f64::from(rng.u8(1..4)), [6, 100][rng.usize(..2)]);
        let expected = Tree::grow(&case, limits, Engine::Ukkonen, 1);
        for (engine, threads) in [(Engine::Sort, 1), (Engine::Sort, 2), (Engine::Auto, 5)] {
            assert!(
                Tree::grow(&case, limits, engine, threads) == expected,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn skipping_certain_nodes_loses_no_positive_statistic() {
    for seed in seeds(1000) {
        let rng = &mut Rng::with_seed(seed);
        let (case, exact) = (Case::new(rng, 400), random_limits(rng));
        let positive = |limits| {
            let tree = Tree::grow(&case, limits, Engine::Sort, 1);
            let nodes = (0..tree.size()).filter(|&node| tree.statistic[node] > 0.0);
            let row = |node: usize| {
                (
                    tree.places.word_end[node],
                    tree.statistic[node],
                    tree.counts(node),
                )
            };
            nodes.map(row).collect::<Vec<_>>()
        };
        let quick = Limits {
            exact_when_certain: false,
            ..exact
        };
        assert_eq!(positive(quick), positive(exact), "seed {seed}");
    }
}

#[test]
fn a_periodic_series_grows_as_deep_as_it_is_long() {
    let length = 200_000;
    let case = Case {
        codes: (0..length).map(|index| Code::at(index % 2)).collect(),
        states: 2,
        segments: vec![Segment {
            span: 0..length,
            weight: 1.0,
        }],
    };
    let tree = Tree::grow(&case, limits(2.0, usize::MAX), Engine::Auto, 2);
    assert_eq!(tree.depth(), length - 3);
}

#[test]
fn the_engines_agree_at_every_width_of_code() {
    for states in (1..=16).map(|width| (1 << width) - usize::from(width == 16)) {
        let rng = &mut Rng::with_seed(states as u64);
        for length in [40, 3000, 3000, 9000] {
            let codes = crate::cases::values(rng, length, states);
            let segments =
                [0..length / 3, length / 3..length].map(|span| Segment { span, weight: 1.0 });
            let case = Case {
                codes,
                states,
                segments: segments.to_vec(),
            };
            let grow = |engine| Tree::grow(&case, limits(2.0, 50), engine, 1);
            assert!(
                grow(Engine::Sort) == grow(Engine::Ukkonen),
                "{states} states"
            );
        }
    }
}

#[test]
fn only_nodes_that_reach_min_split_have_children() {
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let (case, min_split) = (Case::new(rng, 300), f64::from(rng.u8(2..12)));
        let limits = random_limits(rng);
        let whole = Tree::grow(&case, limits, Engine::Ukkonen, 1);
        let rows = |tree: &Tree, least_parent: f64| {
            let stays = |&node: &usize| {
                node == 0
                    || tree.parent(node) == 0
                    || tree.cells.total[tree.parent(node)] >= least_parent
            };
            let row = |node: usize| {
                (
                    tree.places.word_end[node],
                    tree.statistic[node],
                    tree.counts(node),
                )
            };
            (0..tree.size()).filter(stays).map(row).collect::<Vec<_>>()
        };
        for engine in ENGINES {
            let cut = Tree::grow(
                &case,
                Limits {
                    min_split,
                    ..limits
                },
                engine,
                1,
            );
            assert_eq!(
                rows(&cut, 0.0),
                rows(&whole, min_split),
                "seed {seed}, {engine:?}"
            );
        }
    }
}

#[test]
fn a_table_counts_as_sorting_does() {
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng, 3000);
        let limits = Limits {
            each_position: false,
            min_split: f64::from(rng.u8(..20)),
            ..limits(f64::from(rng.u8(1..5)), rng.usize(..5))
        };
        let grow = |engine, threads| Tree::grow(&case, limits, engine, threads);
        assert!(
            grow(Engine::Auto, 3) == grow(Engine::Sort, 1),
            "seed {seed}"
        );
    }
}

#[test]
fn only_the_selected_positions_count() {
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let (case, skip) = (Case::new(rng, 300), rng.usize(..5));
        let limits = Limits {
            each_position: false,
            ..random_limits(rng)
        };
        let series = case.series();
        let selection = Selection::with_past_of(skip, &series).unwrap();
        let expected = count_every_suffix(&case, limits, skip);
        assert_eq!(selection.count() == 0, expected.is_empty());
        for engine in ENGINES.into_iter().filter(|_| !expected.is_empty()) {
            let tree = Tree::of(
                &series.counting_only(&selection).unwrap(),
                limits,
                engine,
                1,
            );
            let found = tree.points().map(|(word, node)| (word, tree.counts(node)));
            assert_eq!(
                found.collect::<BTreeMap<_, _>>(),
                expected,
                "seed {seed}, {engine:?}"
            );
        }
    }
}

#[test]
fn long_runs_count_as_sorting_does() {
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let mut case = Case::new(rng, 6000);
        let mean_length = rng.usize(8..200);
        for segment in &case.segments {
            for position in segment.span.clone().skip(1) {
                if rng.usize(..mean_length) > 0 {
                    case.codes[position] = case.codes[position - 1];
                }
            }
        }
        let limits = random_limits(rng);
        let grow = |engine| Tree::grow(&case, limits, engine, 1);
        assert!(grow(Engine::Auto) == grow(Engine::Ukkonen), "seed {seed}");
    }
}

/// The nodes whose survival reaches `cutoff`.
fn survivors(grown: &Grown, cutoff: f64, monitor: &mut Monitor) -> Result<Vec<NodeId>> {
    let mut survival = vec![f64::NAN; grown.node_count()];
    grown.survival(&mut survival, monitor)?;
    let nodes = (0..survival.len()).filter(|&node| survival[node] >= cutoff);
    Ok(nodes.map(NodeId::at).collect())
}

#[test]
fn survival_is_the_largest_statistic_of_a_subtree() {
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng, if seed % 6 == 0 { 60_000 } else { 200 });
        let (series, limits, monitor) = (case.series(), limits(2.0, 12), &mut quiet());
        let grown = Grown::new(&series, limits, Engine::Auto, monitor).unwrap();
        let tree = Tree::whole(&grown, &series, limits, monitor);
        let mut expected = tree.statistic.clone();
        expected[0] = f64::INFINITY;
        for node in (1..tree.size()).rev() {
            expected[tree.parent(node)] = expected[tree.parent(node)].max(expected[node]);
        }
        let mut survival = vec![f64::NAN; tree.size()];
        grown.survival(&mut survival, monitor).unwrap();
        assert_eq!(survival, expected, "seed {seed}");
    }
}

#[test]
fn trunk_and_forests_count_as_brute_force_does() {
    for seed in seeds(8) {
        let rng = &mut Rng::with_seed(seed);
        let (case, limits) = (Case::new(rng, 70_000), limits(3.0, 4));
        let tree = Tree::grow(&case, limits, Engine::Sort, 3);
        let found = tree.points().map(|(word, node)| (word, tree.counts(node)));
        let expected = count_every_suffix(&case, limits, 0);
        assert!(found.collect::<BTreeMap<_, _>>() == expected, "seed {seed}");
    }
}

#[test]
fn a_tree_grown_in_parts_is_the_tree_grown_at_once() {
    let mut in_parts = 0;
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng, if seed % 10 == 0 { 150_000 } else { 3000 });
        let (series, cutoff) = (case.series(), 0.2 + 4.0 * rng.f64());
        let limits = Limits {
            min_split: 2.7 * cutoff,
            exact_when_certain: false,
            each_position: false,
            ..random_limits(rng)
        };
        let pruned = |grown: Grown| {
            let kept = survivors(&grown, cutoff, &mut quiet()).unwrap();
            let grown = grown.keep(&kept, true, &mut quiet()).unwrap();
            let tree = Tree::whole(&grown, &series, limits, &mut quiet());
            (tree.cells, tree.places.shape, tree.places.word_end)
        };
        let choose = |part: &Grown, monitor: &mut Monitor| survivors(part, cutoff, monitor);
        let monitor = &mut Monitor::new(2, None);
        if let Some(grown) = Grown::in_parts(&series, limits, choose, monitor).unwrap() {
            let at_once = Grown::new(&series, limits, Engine::Auto, monitor).unwrap();
            assert!(pruned(grown) == pruned(at_once), "seed {seed}");
            in_parts += 1;
        }
    }
    assert!(2 * in_parts > seeds(120).end);
}

#[test]
fn a_compact_text_has_just_the_values_that_spell_nodes() {
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let text: Vec<Code> = (0..rng.usize(..700)).map(Code::at).collect();
        let ends: Vec<i32> = (0..rng.usize(1..9))
            .map(|_| rng.i32(0..=text.len() as i32))
            .collect();
        let longest = [5, 300][rng.usize(..2)];
        let depths: Vec<i32> = ends
            .iter()
            .map(|&end| rng.i32(0..=end.min(longest)))
            .collect();
        let spans = || {
            ends.iter()
                .zip(&depths)
                .map(|(&end, &depth)| (end - depth) as usize..end as usize)
        };
        let is_used = |code: &Code| spans().any(|span| span.contains(&code.index()));

        let spelling = Spelling::new(&text, &ends, &depths, &mut quiet()).unwrap();
        let (mut compact, mut new_ends) =
            (vec![Code::MISSING; spelling.value_count()], ends.clone());
        spelling
            .write(&mut compact, &mut new_ends, &mut quiet())
            .unwrap();
        assert!(
            text.iter()
                .copied()
                .filter(is_used)
                .eq(compact.iter().copied()),
            "seed {seed}"
        );
        for (span, end) in spans().zip(new_ends) {
            assert!(
                compact[..end as usize].ends_with(&text[span]),
                "seed {seed}"
            );
        }
    }
}
