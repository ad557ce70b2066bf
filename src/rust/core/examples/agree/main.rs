//! Prints a fixed set of the core's results, which `tools/check-platforms.sh` compares across
//! targets. A line has its kind, its label and its values, with tabs between the three.

#[allow(dead_code)]
#[path = "../../tests/core/cases.rs"]
mod cases;
#[allow(dead_code)]
#[path = "../../tests/core/tree.rs"]
mod tree;

mod models;
mod smoothing;
mod trees;

use cases::{values, Case};
use ctxtree_core::rank::Engine;
use ctxtree_core::{Code, Result, Segment};
use fastrand::Rng;
use std::fmt::Display;
use tree::Tree;

/// Writes the lines of one case.
struct Report {
    seed: u64,
}

impl Report {
    /// Shapes, counts and choices, which must be the same everywhere.
    fn exact(&self, label: &str, items: impl IntoIterator<Item = impl Display>) {
        self.line("exact", label, items);
    }

    /// Numbers that may depend on the system's `log()` and `exp()`.
    fn close(&self, label: &str, numbers: &[f64]) {
        self.line("close", label, numbers.iter().map(|x| format!("{x:e}")));
    }

    fn states(&self, label: &str, codes: &[Code]) {
        self.exact(label, codes.iter().map(|code| code.index()));
    }

    fn line(&self, kind: &str, label: &str, items: impl IntoIterator<Item = impl Display>) {
        let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
        println!("{kind}\t{label} {}\t{}", self.seed, items.join(" "));
    }
}

/// One series that is long enough for threads.
fn long_case(rng: &mut Rng) -> Case {
    let (length, states) = (40_000, rng.usize(2..6));
    Case {
        codes: values(rng, length, states),
        states,
        segments: vec![Segment {
            span: 0..length,
            weight: 1.0,
        }],
    }
}

fn main() -> Result<()> {
    for seed in 0..40 {
        let (report, rng) = (Report { seed }, &mut Rng::with_seed(seed));
        let case = match seed % 10 {
            0 => long_case(rng),
            _ => Case::new(rng, 1500),
        };
        trees::growth(&report, &case);
        trees::sums(&report, &case)?;
        smoothing::smoothed(&report, &case, rng)?;
        trees::suffixes(&report, &case)?;
        let tree = Tree::grow(&case, tree::limits(3.0, 4), Engine::Auto, 2);
        models::prediction(&report, &case, &tree, rng)?;
        models::chain(&report, &case, &tree)?;
        models::bayes(&report, &tree)?;
        models::groups(&report, &case, &tree, rng)?;
    }
    Ok(())
}
