//! Tables against counting every past by hand.

use ctxtree_core::sum::{fingerprint, Bounds, Reading, Table, Tier, Words};
use ctxtree_core::{Code, Monitor, Segment, Series};
use std::collections::BTreeMap;

type Counts = BTreeMap<(Vec<Code>, Code), f64>;

const MAX_DEPTH: usize = 7;

fn lopsided_codes(length: usize, states: usize, mut seed: u64) -> Vec<Code> {
    let mut draw = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % states
    };
    (0..length).map(|_| Code::at(draw().min(draw()))).collect()
}

fn series(codes: &[Code], states: usize) -> Series<'_> {
    let spans = [(0..2, 1.0), (2..9, 300.0), (11..codes.len(), 0.5)];
    let segments = spans.map(|(span, weight)| Segment { span, weight });
    Series::new(codes, states, segments.to_vec()).unwrap()
}

/// Adds `count` to every string that ends `past`.
fn add_to_suffixes(counts: &mut Counts, past: &[Code], next: Code, count: f64) {
    for length in 0..=past.len().min(MAX_DEPTH) {
        let key = (past[past.len() - length..].to_vec(), next);
        *counts.entry(key).or_default() += count;
    }
}

fn by_hand(parts: &[Series], min_size: f64) -> Counts {
    let mut counts = Counts::new();
    for part in parts {
        for Segment { span, weight } in part.segments() {
            for at in span.clone() {
                add_to_suffixes(
                    &mut counts,
                    &part.codes()[span.start..at],
                    part.codes()[at],
                    *weight,
                );
            }
        }
    }
    let mut totals = BTreeMap::new();
    for ((word, _), count) in &counts {
        *totals.entry(word.clone()).or_insert(0.0) += count;
    }
    counts.retain(|(word, _), _| totals[word] >= min_size);
    counts
}

/// Each part has a table of its own, and the leaves of a tier differ in their levels.
fn in_tiers(parts: &[Series], min_size: f64, monitor: &mut Monitor) -> Counts {
    let states = parts[0].states();
    let bounds = Bounds {
        min_size,
        min_split: 0.0,
        max_depth: MAX_DEPTH,
        exact_when_certain: true,
    };
    let (mut counts, mut later) = (Counts::new(), Vec::<[Vec<i32>; 3]>::new());
    let (mut text, mut word_end) = (Vec::new(), vec![0]);
    while !word_end.is_empty() {
        let new_table = || {
            let tiers = later.iter().map(|[depth, levels, slot]| {
                (Tier::new(states, depth, levels).unwrap(), &slot[..])
            });
            Table::new(Tier::new(states, &[0], &[2]).unwrap(), tiers.collect()).unwrap()
        };
        let mut sum = new_table();
        for part in parts {
            let mut table = new_table();
            table.add(part, monitor).unwrap();
            let packed = table.pack().unwrap();
            sum.add_packed(&packed.bytes, &packed.cell, &packed.count)
                .unwrap();
        }
        let words = Words {
            text: &text,
            word_end: &word_end,
        };
        let Reading { settled, open, .. } = sum.read(&words, bounds, monitor).unwrap();
        for (row, &count) in settled.count.iter().enumerate() {
            let end = settled.word_end[row] as usize;
            let past = &settled.text[end - settled.depth[row] as usize..end];
            add_to_suffixes(&mut counts, past, settled.state[row], count);
        }
        let levels = open.depth.iter().zip(&open.slot);
        let levels = levels.map(|(depth, slot)| (1 + slot % 3).min(MAX_DEPTH as i32 - depth));
        later.push([open.depth.clone(), levels.collect(), open.slot.clone()]);
        (text, word_end) = (open.text, open.word_end);
    }
    counts
}

#[test]
fn tiers_count_every_string_that_is_frequent_enough() {
    for (states, length, min_size) in [(2, 40, 0.5), (3, 17_000, 9.0), (5, 3000, 4.0)] {
        let codes = [1, 2].map(|seed| lopsided_codes(length, states, seed));
        let parts = [series(&codes[0], states), series(&codes[1], states)];
        let counts = in_tiers(&parts, min_size, &mut Monitor::new(3, None));
        assert_eq!(counts, by_hand(&parts, min_size));
    }
}

#[test]
fn tiers_that_do_not_fit_are_refused() {
    let root = || Tier::new(2, &[0], &[1]).unwrap();
    let below = || Tier::new(2, &[1, 1], &[1, 1]).unwrap();
    assert!(Table::new(root(), vec![(below(), &[1, 2])]).is_ok());
    for slots in [&[2, 1][..], &[1, 3], &[-1, 1], &[1]] {
        assert!(Table::new(root(), vec![(below(), slots)]).is_err());
    }
    assert!(Tier::new(2, &[0], &[40]).is_err());
    let mut table = Table::new(root(), Vec::new()).unwrap();
    assert!(table.add_packed(&[0; 6], &[6], &[1.0]).is_err());
}

#[test]
fn a_fingerprint_shows_any_one_change() {
    let print = |codes: &[Code]| {
        fingerprint(&series(codes, 2), &[1, 2], &mut Monitor::new(1, None)).unwrap()
    };
    let codes = lopsided_codes(30, 2, 1);
    for at in 0..codes.len() {
        let mut changed = codes.clone();
        changed[at] = Code::at(1 - codes[at].index());
        let is_gap = (9..11).contains(&at);
        assert_eq!(print(&changed) == print(&codes), is_gap);
    }
}
