use crate::seeds;
use ctxtree_core::regression::{
    Column, Covariates, Fitter, Occurrences, Predictor, Regressions, Request, Rules,
};
use ctxtree_core::{Code, Error, Monitor, NodeId, Segment, Series};
use std::ops::ControlFlow;

const DEPTH: usize = 3;
const NODE: [NodeId; 1] = [NodeId::ROOT];

struct Case {
    states: usize,
    codes: Vec<Code>,
    numbers: Vec<f64>,
    levels: Vec<i32>,
}

impl Case {
    fn random(seed: u64, length: usize) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let states = rng.usize(2..5);
        let numbers: Vec<f64> = (0..length).map(|_| 10.0 + rng.f64()).collect();
        let mut code = |time: usize| {
            let follows = time > 0 && numbers[time - 1] > 10.0 + 3.0 * rng.f64();
            Code::at(if follows { 0 } else { rng.usize(..states) })
        };
        Case {
            states,
            codes: (0..length).map(&mut code).collect(),
            levels: (0..length).map(|_| rng.i32(1..=3)).collect(),
            numbers,
        }
    }

    fn covariates(&self) -> Covariates<'_> {
        let factor = Column::Factor {
            codes: &self.levels,
            levels: 3,
        };
        let columns = vec![Column::Numeric(&self.numbers), factor];
        Covariates::new(columns, self.codes.len()).unwrap()
    }

    /// A tree of one node, which every time from `first` on follows.
    fn fitter(&self, first: usize) -> Fitter {
        self.fitter_under(first, Rules::Strict)
    }

    fn fitter_under(&self, first: usize, rules: Rules) -> Fitter {
        let span = 0..self.codes.len();
        let times: Vec<i32> = (first as i32..span.end as i32).collect();
        let segments = vec![Segment { span, weight: 1.0 }];
        let series = Series::new(&self.codes, self.states, segments).unwrap();
        let occurrences = Occurrences {
            times: &times,
            ranges: std::iter::once(0..times.len()).collect(),
            parents: &[NodeId::NONE],
            depth: DEPTH,
        };
        Fitter::new(&series, &self.covariates(), occurrences, rules, 1.0).unwrap()
    }

    /// The memory, the log-likelihood and whether the fit is separated.
    fn fit(&self, fitter: &mut Fitter, memory: usize) -> (usize, f64, bool) {
        let fits = fitter.fit(
            &self.covariates(),
            &request(memory),
            &mut Monitor::new(1, None),
        );
        let fit = fits.unwrap()[0];
        (fit.memory, fit.loglik, fit.is_separated)
    }

    fn loglik(&self, memory: usize, coefficients: &[f64]) -> f64 {
        let covariates = self.covariates();
        let regressions = Regressions {
            states: self.states,
            memories: &[memory as i32],
            coefficients,
            floors: &[],
        };
        let mut nodes = vec![NodeId::ROOT; self.codes.len()];
        nodes[..DEPTH].fill(NodeId::MISSING);
        let mut logs = vec![0.0; nodes.len()];
        let predictor = Predictor::new(regressions, &covariates).unwrap();
        let monitor = &mut Monitor::new(1, None);
        let outcome = predictor.logs((&nodes, &self.codes), (&mut logs, 0.0), monitor);
        outcome.map(|()| logs.iter().sum()).unwrap()
    }
}

fn request(memory: usize) -> [Request<'static>; 1] {
    [Request {
        nodes: &NODE,
        memory,
        shorter: 0,
    }]
}

#[test]
fn the_coefficients_reach_the_likelihood_and_no_nudge_raises_it() {
    for seed in seeds(12) {
        let (case, memory) = (Case::random(seed, 700), seed as usize % (DEPTH + 1));
        let mut fitter = case.fitter(DEPTH);
        let (_, loglik, _) = case.fit(&mut fitter, memory);
        let mut monitor = Monitor::new(1, None);
        let estimates = fitter.estimates(&case.covariates(), &request(memory), &mut monitor);
        let best = &estimates.unwrap()[0].coefficients;
        assert!((case.loglik(memory, best) - loglik).abs() < 1e-8);
        for (index, nudge) in (0..best.len()).flat_map(|index| [(index, 1e-4), (index, -1e-4)]) {
            let mut nudged = best.clone();
            nudged[index] += nudge;
            assert!(case.loglik(memory, &nudged) < loglik);
        }
    }
}

#[test]
fn a_fit_is_the_same_from_any_start() {
    // The shortest cases are separated, and the longest is too large to gather once.
    let longest = if crate::is_thorough() { 320_000 } else { 5000 };
    for (seed, length) in [40, 40, 60, 60, 500, 500, longest].into_iter().enumerate() {
        let case = Case::random(seed as u64, length);
        let cold = case.fit(&mut case.fitter(DEPTH), DEPTH);
        let mut fitter = case.fitter(DEPTH);
        case.fit(&mut fitter, 1);
        let warm = case.fit(&mut fitter, DEPTH);
        assert_eq!((warm.0, warm.2), (cold.0, cold.2));
        assert!((warm.1 - cold.1).abs() < 1e-9, "{warm:?} {cold:?}");
    }
}

#[test]
fn lags_go_from_the_first_that_is_redundant() {
    let mut case = Case::random(1, 400);
    case.numbers = (0..400).map(|time| f64::from(time % 3)).collect();
    assert_eq!(case.fit(&mut case.fitter(DEPTH), DEPTH).0, 2);
    case.levels.fill(2);
    assert_eq!(case.fit(&mut case.fitter(DEPTH), DEPTH).0, 0);
}

#[test]
fn shorter_fits_made_along_are_those_made_alone() {
    for (seed, length) in [50, 200, 200, 3000].into_iter().enumerate() {
        let case = Case::random(seed as u64, length);
        let (mut fitter, mut along) = (case.fitter(DEPTH), request(DEPTH));
        along[0].shorter = DEPTH;
        let monitor = &mut Monitor::new(1, None);
        fitter.fit(&case.covariates(), &along, monitor).unwrap();
        for memory in 0..DEPTH {
            let found = case.fit(&mut fitter, memory);
            let alone = case.fit(&mut case.fitter(DEPTH), memory);
            assert_eq!((found.0, found.2), (alone.0, alone.2));
            assert!((found.1 - alone.1).abs() < 1e-9, "{found:?} {alone:?}");
        }
    }
}

#[test]
fn flexible_rules_drop_only_the_aliased_terms() {
    let mut case = Case::random(1, 400);
    case.numbers = (0..400).map(f64::from).collect();
    let df = |is_fixed: Vec<bool>| {
        let min_size = 1.0;
        let mut fitter = case.fitter_under(DEPTH, Rules::Flexible { min_size, is_fixed });
        let fits = fitter.fit(
            &case.covariates(),
            &request(DEPTH),
            &mut Monitor::new(1, None),
        );
        fits.unwrap()[0].df / (case.states - 1)
    };
    assert_eq!(df(vec![false, false]), 1 + 1 + 2 * DEPTH);
    assert_eq!(df(vec![false, true]), 1 + 1 + 2);
}

#[test]
fn a_separated_fit_nears_the_supremum() {
    let mut case = Case::random(2, 300);
    for time in 1..300 {
        case.codes[time] = Code::at(usize::from(case.numbers[time - 1] > 10.5));
    }
    let (_, loglik, is_separated) = case.fit(&mut case.fitter(DEPTH), 1);
    assert!(is_separated && loglik > -1e-8);
}

#[test]
fn a_lag_before_the_series_is_refused() {
    let case = Case::random(3, 100);
    let mut fitter = case.fitter(1);
    let outcome = fitter.fit(&case.covariates(), &request(2), &mut Monitor::new(1, None));
    assert!(matches!(outcome, Err(Error::Damaged(_))));
}

#[test]
fn the_host_stops_a_fit() {
    let case = Case::random(4, 20_000);
    let mut host = |_, _| ControlFlow::Break(());
    let mut monitor = Monitor::new(1, Some(&mut host));
    // The host is asked only once some time has passed, so fit until then.
    let mut fit = || {
        let mut fitter = case.fitter(DEPTH);
        let outcome = fitter.fit(&case.covariates(), &request(DEPTH), &mut monitor);
        outcome.err()
    };
    assert_eq!((0..1000).find_map(|_| fit()), Some(Error::Interrupted));
}
