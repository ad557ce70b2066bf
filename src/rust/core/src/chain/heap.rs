//! Fibonacci heaps (Fredman and Tarjan, 1987), in one arena.
//!
//! A heap is a ring of *heap-ordered trees*: no key is below its parent's. Inserting, merging and
//! decreasing a key only add trees to the ring, in constant amortised time. Deleting the minimum
//! tidies up, by linking trees until their roots differ in degree. A node that loses two children
//! is cut off too, so a tree of degree `d` has at least Fibonacci `d + 2` nodes and that takes
//! logarithmic amortised time.

use crate::memory::TryGrow;
use crate::{ensure_within, Result};
use std::mem::replace;

/// A tree of this degree would have more nodes than a `u32` counts.
const DEGREES: usize = 47;

/// An item of an [`Arena`]. It stays valid when heaps are merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handle(u32);

/// A heap whose items lie in an [`Arena`]. The default is empty.
#[derive(Debug, Default)]
pub struct Heap {
    min: Option<Handle>,
}

struct Node<K, V> {
    key: K,
    value: V,
    parent: Option<Handle>,
    /// Any one of its children.
    child: Option<Handle>,
    /// Its neighbours in the ring of its siblings.
    left: Handle,
    right: Handle,
    degree: u8,
    /// Whether it has lost a child since it got its parent.
    bereaved: bool,
    deleted: bool,
}

/// The items of any number of heaps. Sharing it is what lets two heaps merge in constant time.
#[derive(Default)]
pub struct Arena<K, V>(Vec<Node<K, V>>);

impl<K: PartialOrd + Copy, V: Copy> Arena<K, V> {
    /// Adds an item to `heap`.
    pub fn insert(&mut self, heap: &mut Heap, key: K, value: V) -> Result<Handle> {
        ensure_within(self.0.len(), u32::MAX as usize, "items in a heap")?;
        let item = Handle(self.0.len() as u32);
        self.0.try_push(Node {
            key,
            value,
            parent: None,
            child: None,
            left: item,
            right: item,
            degree: 0,
            bereaved: false,
            deleted: false,
        })?;
        self.add_ring(heap, item);
        Ok(item)
    }

    /// Moves the items of `other` into `heap`.
    pub fn merge(&mut self, heap: &mut Heap, other: Heap) {
        if let Some(least) = other.min {
            self.add_ring(heap, least);
        }
    }

    /// Lowers the key of an item of `heap`. False if it is deleted, or its key is as low already.
    pub fn decrease_key(&mut self, heap: &mut Heap, item: Handle, key: K) -> bool {
        let node = self.node(item);
        let is_lower = !node.deleted && key < node.key;
        if is_lower {
            node.key = key;
            let parent = node.parent;
            match parent {
                Some(parent) if key < self.key(parent) => self.cut(heap, item),
                Some(_) => {}
                None => self.note_root(heap, item),
            }
        }
        is_lower
    }

    /// Takes an item of least key out of `heap`.
    pub fn delete_min(&mut self, heap: &mut Heap) -> Option<(K, V)> {
        let min = heap.min.take()?;
        if let Some(child) = self.node(min).child.take() {
            self.splice(min, child);
        }
        let (mut by_degree, mut highest) = ([None; DEGREES], 0);
        while let Some(mut root) = Some(self.node(min).right).filter(|&root| root != min) {
            self.unlink(root);
            let mut degree = usize::from(self.node(root).degree);
            while let Some(other) = by_degree[degree].take() {
                (root, degree) = (self.link(root, other), degree + 1);
            }
            (by_degree[degree], highest) = (Some(root), highest.max(degree));
        }
        for &root in by_degree[..=highest].iter().flatten() {
            self.add_ring(heap, root);
        }
        let node = self.node(min);
        node.deleted = true;
        Some((node.key, node.value))
    }

    fn key(&self, item: Handle) -> K {
        self.0[item.0 as usize].key
    }

    fn node(&mut self, item: Handle) -> &mut Node<K, V> {
        &mut self.0[item.0 as usize]
    }

    /// Adds a ring of trees, of which `least` has the least key.
    fn add_ring(&mut self, heap: &mut Heap, least: Handle) {
        if let Some(min) = heap.min {
            self.splice(min, least);
        }
        self.note_root(heap, least);
    }

    fn note_root(&mut self, heap: &mut Heap, root: Handle) {
        let still_least = heap.min.filter(|&min| self.key(min) <= self.key(root));
        heap.min = still_least.or(Some(root));
    }

    /// Makes one tree of two that are in no ring, and returns its root.
    fn link(&mut self, one: Handle, other: Handle) -> Handle {
        let in_order = self.key(one) <= self.key(other);
        let (root, child) = if in_order { (one, other) } else { (other, one) };
        self.node(child).parent = Some(root);
        self.node(child).bereaved = false;
        self.node(root).degree += 1;
        if let Some(sibling) = self.node(root).child.replace(child) {
            self.splice(sibling, child);
        }
        root
    }

    /// Makes `item` a root, and so each ancestor that thereby loses its second child.
    fn cut(&mut self, heap: &mut Heap, mut item: Handle) {
        while let Some(parent) = self.node(item).parent {
            let sibling = self.node(item).right;
            self.unlink(item);
            self.add_ring(heap, item);
            let above = self.node(parent);
            above.child = (sibling != item).then_some(sibling);
            above.degree -= 1;
            if !replace(&mut above.bereaved, true) {
                break;
            }
            item = parent;
        }
    }

    /// Joins the rings of two items.
    fn splice(&mut self, one: Handle, other: Handle) {
        let after = replace(&mut self.node(one).right, other);
        let before = replace(&mut self.node(other).left, one);
        self.node(after).left = before;
        self.node(before).right = after;
    }

    /// Parts an item from its parent and its siblings.
    fn unlink(&mut self, item: Handle) {
        let node = self.node(item);
        let (left, right) = (
            replace(&mut node.left, item),
            replace(&mut node.right, item),
        );
        node.parent = None;
        self.node(left).right = right;
        self.node(right).left = left;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The order of deletion cannot show whether cuts cascade; the sizes of the trees do.
    #[test]
    fn a_tree_has_at_least_a_fibonacci_number_of_nodes() {
        let (mut arena, mut heap) = (Arena::default(), Heap::default());
        let mut items: Vec<Handle> = (0..=1024)
            .map(|key| arena.insert(&mut heap, key, ()).unwrap())
            .collect();
        arena.delete_min(&mut heap);
        fastrand::Rng::with_seed(1).shuffle(&mut items);
        let fibonacci = [1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144];
        for (step, item) in (1..).zip(items) {
            arena.decrease_key(&mut heap, item, -step);
            let mut sizes = vec![1; arena.0.len()];
            for node in &arena.0 {
                std::iter::successors(node.parent, |above| arena.0[above.0 as usize].parent)
                    .for_each(|above| sizes[above.0 as usize] += 1);
            }
            for (node, size) in arena.0.iter().zip(sizes).filter(|(node, _)| !node.deleted) {
                assert!(size >= fibonacci[usize::from(node.degree)]);
            }
        }
    }
}
