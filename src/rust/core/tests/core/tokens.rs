use crate::cases::quiet;
use ctxtree_core::tokens::{count, Tokenizer};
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
