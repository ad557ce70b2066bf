//! A suffix tree or trie as users see it.

use super::trie::Trie;
use super::{Arena, Point, SuffixTree, Symbol};
use crate::{ensure_within, Monitor, Result, MAX_LENGTH};

/// A trie is quadratic: about 3,000 random letters reach this.
const MAX_TRIE_NODES: usize = 5_000_000;

/// Which nodes an index shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The root, the forks, and the suffixes that occur once.
    Implicit,
    /// Those and all other suffixes.
    Explicit,
    /// Every factor.
    Trie,
}

/// Questions about the word go to the tree, which a trie keeps too; questions about nodes go to
/// [`Self::arena`].
pub struct Index {
    tree: SuffixTree,
    trie: Option<Trie>,
}

impl Index {
    /// Shows `tree` as it is.
    pub fn new(tree: SuffixTree) -> Self {
        Index { tree, trie: None }
    }

    /// Appends `letters`, then takes the form `kind`. After an error the index is unusable.
    pub fn update(&mut self, letters: &[Symbol], kind: Kind, monitor: &mut Monitor) -> Result<()> {
        ensure_within(
            self.tree.arena.word().len() + letters.len(),
            MAX_LENGTH,
            "letters",
        )?;
        let most_factors = if kind == Kind::Trie {
            MAX_TRIE_NODES
        } else {
            usize::MAX
        };
        let ensure_fits = |tree: &SuffixTree| {
            ensure_within(tree.factors as usize, most_factors, "nodes in the trie")
        };
        monitor.begin("Building the suffix tree", letters.len());
        ensure_fits(&self.tree)?;
        // In pieces, so that a trie that is too large is refused at once.
        for piece in letters.chunks(1 << 14) {
            self.tree.extend(piece, monitor)?;
            ensure_fits(&self.tree)?;
        }
        let trie = self.trie.take();
        match kind {
            Kind::Implicit => self.tree.make_implicit()?,
            Kind::Explicit => self.tree.make_explicit(monitor)?,
            Kind::Trie => {
                let mut trie = trie.map_or_else(Trie::new, Ok)?;
                for &symbol in &self.tree.arena.word()[trie.arena.word().len()..] {
                    trie.push(symbol, monitor)?;
                }
                self.trie = Some(trie);
            }
        }
        Ok(())
    }

    /// The suffix tree of the word.
    pub fn tree(&self) -> &SuffixTree {
        &self.tree
    }

    /// The nodes that the index shows.
    pub fn arena(&self) -> &Arena {
        self.trie
            .as_ref()
            .map_or(&self.tree.arena, |trie| &trie.arena)
    }

    /// Where the next letter starts its work.
    pub fn active_point(&self) -> Point {
        match &self.trie {
            Some(trie) => Point::at(trie.active),
            None => self.tree.active_point(),
        }
    }
}
