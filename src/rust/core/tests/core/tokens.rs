use crate::cases::quiet;
use ctxtree_core::tokens::{count, first_twins, Tokenizer};
use ctxtree_core::Code;

#[test]
fn codes_spell_the_pieces() {
    let cases: [(&str, &str, &[&str]); 5] = [
        ("", "", &[]),
        ("", "-", &[]),
        ("aé語a", "", &["a", "é", "語", "a"]),
        ("up--up-", "-", &["up", "", "up", ""]),
        ("a::b:c", "::", &["a", "b:c"]),
    ];
    let mut tokenizer = Tokenizer::default();
    for (text, separator, expected) in cases {
        let mut codes = vec![Code::MISSING; count(text, separator)];
        tokenizer
            .split(text, separator, &mut codes, &mut quiet())
            .unwrap();
        let labels = codes.iter().map(|&code| tokenizer.labels()[code.index()]);
        assert_eq!(labels.collect::<Vec<_>>(), expected);
    }
    assert_eq!(tokenizer.labels(), ["a", "é", "語", "up", "", "b:c"]);
}

#[test]
fn twins_differ_by_case_spacing_or_a_stop() {
    let labels = ["a b", "ab", " A  b.", "\u{a0}", ".", "É", "é"];
    let expected = [Some(0), Some(1), Some(0), None, Some(4), Some(5), Some(5)];
    assert_eq!(first_twins(labels.into_iter()).unwrap(), expected);
}
