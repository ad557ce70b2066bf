use crate::cases::quiet;
use crate::seeds;
use ctxtree_core::tokens::{
    count, first_twins, has_gaps, sort_text_codes, Pieces, SortedRows, Table, Tokenizer, BLOCK,
};
use ctxtree_core::{Code, Monitor};
use fastrand::Rng;
use std::collections::BTreeSet;

#[test]
fn codes_spell_the_pieces() {
    let cases: [(&str, &str, &[&str]); 6] = [
        ("", "", &[]),
        ("", "-", &[]),
        ("aé語a", "", &["a", "é", "語", "a"]),
        ("up--up-", "-", &["up", "", "up", ""]),
        ("a::b:c", "::", &["a", "b:c"]),
        ("a:::a", "::", &["a", ":a"]),
    ];
    let mut tokenizer = Tokenizer::default();
    for (text, separator, expected) in cases {
        let mut codes = vec![Code::MISSING; count(text, separator)];
        tokenizer
            .split(text, separator, &mut codes, &mut quiet())
            .unwrap();
        let labels = codes.iter().map(|&code| tokenizer.labels()[code.index()]);
        assert!(labels.eq(expected.iter().map(|label| label.as_bytes())));
    }
    let labels = ["a", "é", "語", "up", "", "b:c", ":a"];
    assert_eq!(tokenizer.labels(), labels.map(str::as_bytes));
}

#[test]
fn text_is_sorted_beyond_its_leading_bytes() {
    let labels = ["id-123456789", "id-2", "id-", "id-123456780", "id-12345678"].map(str::as_bytes);
    let mut codes: Vec<_> = Code::all(5).chain([Code::MISSING]).collect();
    let old = sort_text_codes(&labels, &mut codes, &mut quiet()).unwrap();
    assert_eq!(old, [2, 4, 3, 0, 1].map(Code::at));
    assert_eq!(codes[..5], [3, 4, 0, 2, 1].map(Code::at));
    assert_eq!(codes[5], Code::MISSING);
}

#[test]
fn rows_are_ordered_as_by_a_stable_sort() {
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let (size, spread) = match seed {
            0..=2 => (3 * BLOCK, i32::MAX),
            _ => (rng.usize(1..120), rng.i32(1..900)),
        };
        let count = rng.usize(1..8);
        let series: Vec<_> = (0..size).map(|_| Code::at(rng.usize(..count))).collect();
        let time = |_| f64::from(rng.i32(0..spread)) * [0.5, -0.5][rng.usize(..2)];
        let times: Vec<_> = (0..size).map(time).collect();
        let (mut lengths, mut rows, mut sorted) = (vec![0; count], vec![0; size], vec![0.0; size]);
        let (codes, mut sorted_codes) = (Vec::from_iter(Code::all(size)), vec![Code::FIRST; size]);
        let table = Table {
            codes: &codes,
            series: &series,
            times: &times,
        };
        let order = SortedRows {
            lengths: &mut lengths,
            rows: &mut rows,
            codes: &mut sorted_codes,
            times: &mut sorted,
        };
        let tie = table.sort(order, &mut Monitor::new(2, None)).unwrap();
        assert!(rows
            .iter()
            .map(|&row| codes[row as usize - 1])
            .eq(sorted_codes));

        let key = |&row: &i32| (series[row as usize - 1].index(), times[row as usize - 1]);
        let mut expected: Vec<_> = (1..=size as i32).collect();
        expected.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap());
        assert_eq!(rows, expected);
        assert!(rows.iter().map(|row| key(row).1).eq(sorted));
        assert_eq!(
            tie,
            rows.windows(2)
                .position(|pair| key(&pair[0]) == key(&pair[1]))
        );
    }
}

#[test]
fn twins_differ_by_case_spacing_or_a_stop() {
    let labels = ["a b", "ab", " A  b.", "\u{a0}", ".", "É", "é"];
    let expected = [Some(0), Some(1), Some(0), None, Some(4), Some(5), Some(5)];
    assert_eq!(first_twins(&labels).unwrap(), expected);
}

#[test]
fn pieces_of_any_length_are_joined_and_searched_for_gaps() {
    let mut codes: Vec<_> = Code::all(40 * BLOCK).collect();
    let cuts = [
        0,
        0,
        3,
        BLOCK,
        BLOCK + 1,
        35 * BLOCK - 1,
        codes.len(),
        codes.len(),
    ];
    let pieces: Vec<_> = cuts.windows(2).map(|cut| &codes[cut[0]..cut[1]]).collect();
    let (mut joined, monitor) = (vec![Code::MISSING; codes.len()], &mut Monitor::new(2, None));
    Pieces::new(pieces)
        .unwrap()
        .join(&mut joined, monitor)
        .unwrap();
    assert!(joined == codes && !has_gaps(&codes, monitor).unwrap());
    codes[39 * BLOCK + 1] = Code::MISSING;
    assert!(has_gaps(&codes, monitor).unwrap());
}

#[test]
fn equal_values_get_one_code_however_late_they_first_come() {
    for seed in seeds(12) {
        let rng = &mut Rng::with_seed(seed);
        let kinds = [3, 500, 100_000][seed as usize % 3];
        let mut values = Vec::from_iter((0..rng.usize(..4 * BLOCK)).map(|_| rng.u32(..kinds)));
        values
            .iter_mut()
            .rev()
            .take(99)
            .for_each(|value| *value += 2);
        let slices = values
            .split_inclusive(|_| rng.u8(..9) == 0)
            .chain([&[][..]]);
        let pieces = Pieces::new(slices.collect()).unwrap();
        let (mut codes, key) = (vec![Code::FIRST; values.len()], |value: u32| {
            value.checked_sub(1)
        });
        let seen = pieces
            .number(key, &mut codes, &mut Monitor::new(2, None))
            .unwrap();
        let found = codes
            .iter()
            .map(|code| seen.keys().get(code.index()).copied());
        assert!(found.eq(values.iter().copied().map(key)));
        let distinct = BTreeSet::from_iter(values.iter().copied().filter_map(key));
        assert_eq!(seen.keys().len(), distinct.len());
    }
}
