//! The regressions of one tree: fitted in batches, each of them once.

use super::covariates::{Covariates, Row};
use super::estimates::Estimates;
use super::fit::{Fit, Sample, Setting};
use crate::memory::{self, TryGrow};
use crate::{ensure, Error, Monitor, NodeId, Result, Series};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

/// A regression on the rows of some nodes together.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// Nodes that share no row.
    pub nodes: &'a [NodeId],
    /// The lags wanted. The oldest are dropped for as long as the design is deficient.
    pub memory: usize,
}

/// Where the nodes of a tree occur in a series.
pub struct Occurrences<'a> {
    /// The time of each value that the tree counts, from 0.
    pub times: &'a [i32],
    /// By node, in preorder: the part of `times` that follows it.
    pub ranges: Vec<Range<usize>>,
    /// The depth of the tree.
    pub depth: usize,
}

/// The rows of a tree, and every fit made on them so far.
pub struct Fitter {
    setting: Setting,
    rows: Vec<Row>,
    ranges: Vec<Range<usize>>,
    fits: Vec<Fit>,
    /// By set of nodes, then by memory wanted: an index into `fits`.
    known: BTreeMap<Vec<NodeId>, Vec<Option<usize>>>,
}

impl Fitter {
    /// Every later call must be given the same `covariates`. `pseudo_count` smooths the rows in
    /// which only one state occurs.
    pub fn new(
        series: &Series,
        covariates: &Covariates,
        occurrences: Occurrences,
        pseudo_count: f64,
    ) -> Result<Self> {
        let Occurrences {
            times,
            ranges,
            depth,
        } = occurrences;
        let inside = |range: &Range<usize>| times.get(range.clone()).is_some();
        ensure(ranges.iter().all(inside), "a node has stray positions")?;
        let aligned = covariates.length() == series.codes().len();
        ensure(aligned, "its covariates have the wrong length")?;
        let mut rows = memory::with_capacity(times.len())?;
        for time in times.iter().map(|&time| time as usize) {
            let piece = series.pieces(time..time.saturating_add(1)).next();
            let (start, _) = piece.ok_or(Error::Damaged("a position lies in a gap"))?;
            rows.push(Row {
                time: time as u32,
                past: (time - start) as u32,
                state: series.codes()[time].index() as u32,
                weight: series.segment_at(time).weight,
            });
        }
        Ok(Fitter {
            setting: Setting {
                states: series.states(),
                pseudo_count,
                head: depth + 1,
                centres: covariates.centres(&rows)?,
            },
            rows,
            ranges,
            fits: Vec::new(),
            known: BTreeMap::new(),
        })
    }

    /// The fit for each request. Those that are new are made on several threads.
    pub fn fit(
        &mut self,
        covariates: &Covariates,
        requests: &[Request],
        monitor: &mut Monitor,
    ) -> Result<Vec<&Fit>> {
        let new = requests
            .iter()
            .filter(|request| self.find(request).is_none());
        let new = memory::collect(new.copied())?;
        let fits = self.on_samples(covariates, &new, monitor, |sample, request, monitor| {
            sample.fit(request.memory, self.neighbour(request), monitor)
        })?;
        for (request, fit) in new.iter().zip(fits) {
            let by_memory = self.known.entry(request.nodes.to_vec()).or_default();
            by_memory.resize(by_memory.len().max(request.memory + 1), None);
            by_memory[fit.memory..=request.memory].fill(Some(self.fits.len()));
            self.fits.try_push(fit)?;
        }
        memory::collect(requests.iter().filter_map(|request| self.find(request)))
    }

    /// The estimates for each request, which must have been fitted.
    pub fn estimates(
        &self,
        covariates: &Covariates,
        requests: &[Request],
        monitor: &mut Monitor,
    ) -> Result<Vec<Estimates>> {
        self.on_samples(covariates, requests, monitor, |sample, request, monitor| {
            let fit = self.find(request);
            sample.estimates(fit.ok_or(Error::Damaged("a fit is missing"))?, monitor)
        })
    }

    fn find(&self, request: &Request) -> Option<&Fit> {
        let index = (*self.known.get(request.nodes)?.get(request.memory)?)?;
        Some(&self.fits[index])
    }

    /// A fit to start from: the nearest in memory, on the same rows or else on a part of them.
    fn neighbour(&self, request: &Request) -> Option<&Fit> {
        let part = match *request.nodes {
            [node] => NodeId::at(node.index() + 1),
            _ => *request.nodes.first()?,
        };
        let is_part = |range: Range<usize>| range.end <= self.ranges[request.nodes[0].index()].end;
        let on_part = || {
            self.known
                .get(&[part][..])
                .filter(|_| self.range(part).is_ok_and(is_part))
        };
        let by_memory = self.known.get(request.nodes).or_else(on_part)?;
        let fits = by_memory.iter().flatten().map(|&index| &self.fits[index]);
        fits.filter(|fit| !fit.is_separated && fit.memory > 0)
            .min_by_key(|fit| fit.memory.abs_diff(request.memory))
    }

    fn range(&self, node: NodeId) -> Result<Range<usize>> {
        let range = self.ranges.get(node.index()).cloned();
        range.ok_or(Error::Damaged("a node does not exist"))
    }

    fn on_samples<T: Send>(
        &self,
        covariates: &Covariates,
        requests: &[Request],
        monitor: &mut Monitor,
        work: impl Fn(&Sample, &Request, &mut Monitor) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut tasks = memory::with_capacity(requests.len())?;
        for request in requests {
            ensure(request.memory < self.setting.head, "a memory is too long")?;
            let sizes = request
                .nodes
                .iter()
                .map(|&node| Ok(self.range(node)?.len()));
            let rows = sizes.sum::<Result<usize>>()?;
            tasks.push((request, rows * covariates.width(request.memory)));
        }
        monitor.begin("Fitting regressions", tasks.iter().map(|task| task.1).sum());
        monitor.run(tasks, |(request, size), monitor| {
            let rows = self.rows_of(request.nodes)?;
            let sample = Sample::new(&self.setting, covariates, &rows)?;
            let result = work(&sample, request, monitor)?;
            monitor.advance(size).map(|()| result)
        })
    }

    fn rows_of(&self, nodes: &[NodeId]) -> Result<Cow<'_, [Row]>> {
        if let [node] = *nodes {
            return Ok(Cow::Borrowed(&self.rows[self.range(node)?]));
        }
        let mut rows = Vec::new();
        for &node in nodes {
            rows.try_extend(self.rows[self.range(node)?].iter().copied())?;
        }
        Ok(Cow::Owned(rows))
    }
}
