use crate::cases::{quiet, values};
use ctxtree_core::suffix::{mark_at, Arena, Index, Kind, NodeId, SuffixTree, Symbol};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

fn words() -> impl Iterator<Item = Vec<Symbol>> {
    (0..400).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let (length, letters) = (rng.usize(..40), [1, 2, 3, 7, 30][rng.usize(..5)]);
        values(rng, length, letters)
            .into_iter()
            .map(|code| code.index() as Symbol)
            .collect()
    })
}

fn index_of(word: &[Symbol], kind: Kind) -> Index {
    let mut index = Index::new(SuffixTree::with_capacity(0).unwrap());
    index.update(word, kind, &mut quiet()).unwrap();
    index
}

fn spell(arena: &Arena, node: NodeId) -> Vec<Symbol> {
    let above = arena
        .parent(node)
        .map_or(Vec::new(), |parent| spell(arena, parent));
    [&above, &arena.word()[arena.edge(node)]].concat()
}

fn rows(arena: &Arena) -> Vec<(Option<NodeId>, Range<usize>, Option<NodeId>)> {
    arena
        .nodes()
        .map(|node| (arena.parent(node), arena.edge(node), arena.link(node)))
        .collect()
}

/// Each factor with the letters that follow it.
fn factors(word: &[Symbol]) -> BTreeMap<&[Symbol], BTreeSet<Symbol>> {
    let mut factors: BTreeMap<&[Symbol], BTreeSet<Symbol>> = BTreeMap::new();
    for end in 0..=word.len() {
        (0..=end).for_each(|start| {
            factors
                .entry(&word[start..end])
                .or_default()
                .extend(word.get(end))
        });
    }
    factors
}

#[test]
fn each_kind_has_the_nodes_and_links_of_its_definition() {
    for word in words() {
        for kind in [Kind::Implicit, Kind::Explicit, Kind::Trie] {
            let is_node = |(factor, next): &(&[Symbol], BTreeSet<Symbol>)| {
                let is_implicit_node = factor.is_empty() || next.len() != 1;
                is_implicit_node
                    || kind == Kind::Trie
                    || kind == Kind::Explicit && word.ends_with(factor)
            };
            let index = index_of(&word, kind);
            let arena = index.arena();
            let mut found: Vec<_> = arena.nodes().map(|node| spell(arena, node)).collect();
            for (node, spelt) in arena.nodes().zip(&found).skip(1) {
                let target = arena.link(node).map(|link| &found[link.index()][..]);
                assert_eq!(
                    target,
                    (!arena.is_leaf(node)).then(|| &spelt[1..]),
                    "{word:?}"
                );
            }
            let finals = arena
                .nodes()
                .filter(|node| word.ends_with(&found[node.index()]));
            assert!(finals.eq(index.final_nodes().unwrap()), "{word:?}");
            found.sort();
            let expected = factors(&word)
                .into_iter()
                .filter(is_node)
                .map(|(factor, _)| factor);
            assert!(found.iter().eq(expected), "{word:?}, {kind:?}");
        }
    }
}

#[test]
fn mccreight_equals_ukkonen_made_explicit_and_can_grow() {
    for word in words() {
        let start = &word[..word.len() * 2 / 3];
        let mut index = Index::new(SuffixTree::mccreight(start, &mut quiet()).unwrap());
        for length in start.len()..=word.len() {
            let expected = index_of(&word[..length], Kind::Explicit);
            assert_eq!(rows(index.arena()), rows(expected.arena()), "{word:?}");
            assert_eq!(index.active_point(), expected.active_point());
            assert_eq!(
                index.tree().longest_repeat(),
                expected.tree().longest_repeat()
            );
            assert_eq!(
                index.tree().factor_count(),
                factors(&word[..length]).len() as u64
            );
            let next = &word[length..word.len().min(length + 1)];
            index.update(next, Kind::Explicit, &mut quiet()).unwrap();
        }
    }
}

#[test]
fn searches_equal_a_scan() {
    for word in words() {
        for kind in [Kind::Implicit, Kind::Explicit] {
            let index = index_of(&word, kind);
            let mut longest = 0;
            for pattern in factors(&word).into_keys().chain([&[99][..]]) {
                let starts = (0..=word.len()).filter(|&start| word[start..].starts_with(pattern));
                let found = index.tree().occurrences(pattern, &mut quiet()).unwrap();
                assert_eq!(found, starts.collect::<Vec<_>>(), "{word:?}");
                longest = longest.max(if found.len() > 1 { pattern.len() } else { 0 });
            }
            assert_eq!(index.tree().longest_repeat().len(), longest);
        }
    }
}

#[test]
fn the_longest_common_factor_equals_a_scan() {
    for (seed, letters) in (0..).zip(words()) {
        let rng = &mut Rng::with_seed(seed);
        let symbol = |(at, letter)| {
            if rng.u8(..6) == 0 {
                mark_at(at)
            } else {
                letter
            }
        };
        let mut word: Vec<_> = letters.into_iter().enumerate().map(symbol).collect();
        word.push(mark_at(word.len()));
        let texts: Vec<_> = word
            .split_inclusive(|&symbol| symbol >= mark_at(0))
            .collect();
        let index = index_of(&word, Kind::Implicit);
        for min_texts in 2..=texts.len() {
            let is_common = |range: &Range<usize>| {
                let has = |text: &&&[Symbol]| {
                    text.windows(range.len()).any(|w| w == &word[range.clone()])
                };
                texts.iter().filter(has).count() >= min_texts
            };
            let expected = (1..word.len())
                .rev()
                .flat_map(|length| (length..word.len()).map(move |end| end - length..end))
                .find(is_common);
            let found = index
                .tree()
                .longest_common(min_texts, &mut quiet())
                .unwrap();
            assert_eq!(found, expected.unwrap_or(0..0), "{word:?}");
        }
    }
}
