use crate::cases::{quiet, Case};
use crate::seeds;
use crate::tree::{limits, Tree};
use ctxtree_core::mixture::Pool;
use ctxtree_core::rank::Engine;
use ctxtree_core::resample::{Bootstrap, Contrast};
use ctxtree_core::{Code, Segment};
use fastrand::Rng;
use std::collections::HashMap;

/// The deviance and Pearson's statistic of a table with a row for each group.
fn table_statistics(table: &[Vec<f64>]) -> (f64, f64) {
    let column = |state: usize| table.iter().map(|row| row[state]).sum::<f64>();
    let seen: Vec<usize> = (0..table[0].len()).filter(|&a| column(a) > 0.0).collect();
    let total: f64 = table.iter().flatten().sum();
    let (mut deviance, mut pearson) = (0.0, 0.0);
    for row in table {
        let size: f64 = row.iter().sum();
        if size == 0.0 {
            pearson += (seen.len() - 1) as f64;
            continue;
        }
        for &state in &seen {
            let expected = size * column(state) / total;
            pearson += (row[state] - expected).powi(2) / expected;
            if row[state] > 0.0 {
                deviance += 2.0 * row[state] * (row[state] / expected).ln();
            }
        }
    }
    (deviance, pearson)
}

#[test]
fn a_contrast_has_the_statistics_of_each_table() {
    for seed in seeds(100) {
        let case = Case::new(&mut Rng::with_seed(seed), 300);
        let tree = Tree::grow(&case, limits(2.0, 3), Engine::Auto, 1);
        let count = case.segments.len();
        let owners: Vec<usize> = (0..count).collect();
        let pool = Pool::new(
            tree.table(0.0),
            &case.series(),
            &owners,
            count,
            &mut quiet(),
        );
        let groups: Vec<Code> = (0..count).map(|series| Code::at(series % 3)).collect();
        let (pool, weights) = (pool.unwrap(), vec![7.0; count]);
        let found = Contrast::new(&pool, &tree.cells.end, &groups, &weights, &mut quiet()).unwrap();

        let mut tables = vec![vec![vec![0.0; case.states]; count.min(3)]; tree.size()];
        for (position, past, _) in case.observations() {
            let series = case.segments.partition_point(|s| s.span.end <= position);
            let mut node = tree.deepest(past).1;
            loop {
                tables[node][series % 3][case.codes[position].index()] += 1.0;
                if node == 0 {
                    break;
                }
                node = tree.parent(node);
            }
        }
        for (node, table) in tables.iter().enumerate() {
            let (deviance, pearson) = table_statistics(table);
            assert!((found.deviance[node] - deviance).abs() < 1e-8, "{seed}");
            assert!((found.pearson[node] - pearson).abs() < 1e-8, "{seed}");
        }
    }
}

/// Series of three states, written as digits, with their weights.
fn written(series: &[(&str, f64)]) -> Case {
    let (mut codes, mut segments) = (Vec::new(), Vec::new());
    for &(digits, weight) in series {
        let span = codes.len()..codes.len() + digits.len();
        codes.extend(digits.bytes().map(|digit| Code::at((digit - b'0').into())));
        segments.push(Segment { span, weight });
    }
    Case {
        codes,
        states: 3,
        segments,
    }
}

/// The chance of `values` after their first `order`, under the chain that is fitted to `case`.
fn chance(case: &Case, order: usize, values: &[Code]) -> f64 {
    let step = |window: &[Code]| {
        let (mut hits, mut total) = (0.0, f64::MIN_POSITIVE);
        for (position, past, weight) in case.observations() {
            if past.ends_with(&window[..order]) {
                total += weight;
                hits += weight * f64::from(case.codes[position] == window[order]);
            }
        }
        hits / total
    };
    values.windows(order + 1).map(step).product()
}

#[test]
fn replicates_follow_the_fitted_chain_given_how_each_series_starts_and_ends() {
    const DRAWS: usize = 10_000;
    let case = written(&[("01012", 1.0), ("11010", 2.5), ("0012", 0.5), ("1", 1.0)]);
    let last = Code::at(2);
    for (order, finals) in [(0, vec![last]), (1, vec![last]), (1, vec![]), (2, vec![])] {
        let mut bootstrap = Bootstrap::new(&case.series(), order, &finals, &mut quiet()).unwrap();
        let mut rng = Rng::with_seed(1);
        let mut seen: HashMap<(usize, Vec<usize>), f64> = HashMap::new();
        let key = |start, values: &[Code]| (start, values.iter().map(|v| v.index()).collect());
        for _ in 0..DRAWS {
            let codes = bootstrap.draw(&mut || rng.f64(), &mut quiet()).unwrap();
            for Segment { span, .. } in &case.segments {
                *seen
                    .entry(key(span.start, &codes[span.clone()]))
                    .or_default() += 1.0;
            }
        }
        for Segment { span, .. } in &case.segments {
            let own = &case.codes[span.clone()];
            let is_alike = |values: &Vec<Code>| {
                let mut pairs = values.iter().zip(own).enumerate();
                pairs.all(|(time, (new, old))| {
                    (time >= order || new == old) && finals.contains(new) == finals.contains(old)
                })
            };
            let spell = |number: usize| -> Vec<Code> {
                let digit = |place| Code::at(number / 3usize.pow(place) % 3);
                (0..own.len() as u32).map(digit).collect()
            };
            let numbers = 0..3usize.pow(own.len() as u32);
            let alike: Vec<Vec<Code>> = numbers.map(spell).filter(is_alike).collect();
            let total: f64 = alike.iter().map(|v| chance(&case, order, v)).sum();
            for values in &alike {
                let expected = DRAWS as f64 * chance(&case, order, values) / total;
                let count = seen.remove(&key(span.start, values)).unwrap_or(0.0);
                assert!((count - expected).abs() <= 5.0 * expected.sqrt(), "{order}");
            }
        }
        assert!(seen.is_empty(), "{order}: {seen:?}");
    }
}

#[test]
fn any_series_can_be_drawn_to_its_end() {
    for seed in seeds(200) {
        let mut rng = Rng::with_seed(seed);
        let (case, order) = (Case::new(&mut rng, 150), seed as usize % 4);
        let mut bootstrap = Bootstrap::new(&case.series(), order, &[], &mut quiet()).unwrap();
        let codes = bootstrap.draw(&mut || rng.f64(), &mut quiet()).unwrap();
        for Segment { span, .. } in &case.segments {
            let mut windows = codes[span.clone()].windows(order + 1);
            assert!(
                windows.all(|window| chance(&case, order, window) > 0.0),
                "{seed}"
            );
        }
    }
}
