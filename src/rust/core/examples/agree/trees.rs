//! The results that build trees.

use crate::cases::{quiet, Case};
use crate::tree::{limits, Tree};
use crate::Report;
use ctxtree_core::rank::Engine;
use ctxtree_core::suffix::{SuffixTree, Symbol};
use ctxtree_core::sum::{fingerprint, Table, Tier};
use ctxtree_core::Result;

/// The cutoffs of `alpha = 0.05` for two and for four states.
const CUTOFFS: [f64; 2] = [1.920_729_410_347_062, 3.907_363_951_625_589];

pub fn growth(report: &Report, case: &Case) {
    for engine in [Engine::Sort, Engine::Ukkonen] {
        let tree = Tree::grow(case, limits(2.0, 12), engine, 2);
        report.exact("parents", (1..tree.size()).map(|node| tree.parent(node)));
        report.exact("depths", &tree.places.shape.depth);
        report.states("cells", &tree.cells.state);
        report.exact("counts", &tree.cells.count);
        report.close("statistics", &tree.statistic);
        for cutoff in CUTOFFS {
            let is_strong = |&node: &usize| tree.statistic[node] >= cutoff;
            report.exact("strong nodes", (0..tree.size()).filter(is_strong));
        }
    }
}

/// Workers on different machines must read each other's tables.
pub fn sums(report: &Report, case: &Case) -> Result<()> {
    let (series, monitor) = (case.series(), &mut quiet());
    let names: Vec<i32> = (1..=case.states as i32).collect();
    report.exact("fingerprint", [fingerprint(&series, &names, monitor)?]);
    let mut table = Table::new(Tier::new(case.states, &[0], &[1])?, Vec::new())?;
    table.add(&series, monitor)?;
    let packed = table.pack()?;
    report.exact("packed bytes", &packed.bytes);
    report.exact("packed counts", &packed.count);
    Ok(())
}

pub fn suffixes(report: &Report, case: &Case) -> Result<()> {
    let codes = case.observations().map(|(at, ..)| case.codes[at]);
    let word: Vec<Symbol> = codes.map(|code| code.index() as Symbol).collect();
    let tree = SuffixTree::mccreight(&word, &mut quiet())?;
    let repeat = tree.longest_repeat();
    report.exact("longest repeat", [repeat.start, repeat.end]);
    report.exact("factors", [tree.factor_count()]);
    report.exact("occurrences", tree.occurrences(&word[..1], &mut quiet())?);
    Ok(())
}
