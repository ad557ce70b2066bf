//! The smoothed model against its definition, on random series.

use ctxtree_core::model::Answer;
use ctxtree_core::smooth::{HeldOut, Learner, Order, Predictor, Sampler, Scope, Tree, Tuning};
use ctxtree_core::{Code, Error, Monitor, Segment, Series};
use fastrand::Rng;
use std::collections::HashMap;
use std::ops::Range;

const DEPTH_GROUPS: [usize; 14] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32];
const CLASSES: usize = 4 * DEPTH_GROUPS.len();

struct Case {
    codes: Vec<Code>,
    states: usize,
    segments: Vec<Segment>,
    max_depth: u8,
    given: Vec<Code>,
    /// The discounts, blends and strengths.
    settings: [Vec<f64>; 3],
}

impl Case {
    /// Values that copy an earlier one make runs, cycles and long edges.
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (states, lag) = ([2, 3, 40][rng.usize(..3)], rng.usize(1..5));
        let (copying, is_weighted) = ([0.0, 0.7, 0.97][rng.usize(..3)], rng.bool());
        let (mut codes, mut segments) = (Vec::new(), Vec::new());
        let count = [1, 3, 40][rng.usize(..3)];
        for _ in 0..count {
            let start = codes.len();
            for _ in 0..rng.usize(1..240 / count) {
                let is_copy = codes.len() >= start + lag && rng.f64() < copying;
                codes.push(if is_copy {
                    codes[codes.len() - lag]
                } else {
                    Code::at(rng.usize(..states))
                });
            }
            let weight = if is_weighted {
                f64::from(rng.u8(1..10)) / 4.0
            } else {
                1.0
            };
            segments.push(Segment {
                span: start..codes.len(),
                weight,
            });
            codes.extend(rng.bool().then_some(Code::MISSING));
        }
        let mut column = |most: f64| {
            (0..CLASSES)
                .map(|_| most * (0.05 + 0.9 * rng.f64()))
                .collect()
        };
        let settings = [column(1.0), column(1.0), column(4.0)];
        Case {
            codes,
            states,
            segments,
            max_depth: [0, 1, 3, 40][rng.usize(..4)],
            given: Code::all(usize::from(seed % 5 == 0)).collect(),
            settings,
        }
    }

    fn series(&self) -> Series<'_> {
        Series::new(&self.codes, self.states, self.segments.clone()).unwrap()
    }

    fn tuning(&self) -> Tuning {
        Tuning::new(&self.settings[0], &self.settings[1], &self.settings[2]).unwrap()
    }

    fn scope(&self) -> Scope<'_> {
        Scope {
            max_depth: self.max_depth,
            given: &self.given,
        }
    }

    fn order(&self) -> Order {
        Order::new(&self.series(), self.max_depth, &mut monitor()).unwrap()
    }

    fn read(&self, order: &Order) -> Result<Tree, Error> {
        Tree::new(
            &self.series(),
            (&order.position, &order.shared),
            self.scope(),
            &mut monitor(),
        )
    }

    fn tree(&self) -> Tree {
        self.read(&self.order()).unwrap()
    }

    /// Each position with its past and its weight.
    fn values(&self) -> impl Iterator<Item = (usize, &[Code], f64)> {
        self.segments
            .iter()
            .flat_map(move |Segment { span, weight }| {
                span.clone().map(move |at| {
                    let is_given = self.given.contains(&self.codes[at]);
                    (
                        at,
                        &self.codes[span.start..at],
                        if is_given { 0.0 } else { *weight },
                    )
                })
            })
    }

    /// The distribution after `past`, by the definition, from the positions that `count`.
    fn expected(&self, past: &[Code], max_depth: u8, counts: impl Fn(usize) -> bool) -> Vec<f64> {
        let mut occurrences: Vec<_> = self.values().filter(|value| counts(value.0)).collect();
        let even = 1.0 / (1.0 + occurrences.iter().map(|value| value.2).sum::<f64>());
        let uniform = 1.0 / self.states as f64;
        let mut probabilities = vec![uniform; self.states];
        for depth in 0..=past.len().min(max_depth.into()) {
            occurrences.retain(|value| value.1.ends_with(&past[past.len() - depth..]));
            let (mut count, mut variety) = (vec![0.0; self.states], vec![0.0; self.states]);
            let mut by_older: HashMap<(Code, usize), f64> = HashMap::new();
            for &(at, before, weight) in &occurrences {
                let state = self.codes[at].index();
                count[state] += weight;
                match before.len() == depth || depth == max_depth.into() {
                    true => variety[state] += weight,
                    false => {
                        *by_older
                            .entry((self.codes[at - depth - 1], state))
                            .or_default() += weight
                    }
                }
            }
            by_older
                .iter()
                .for_each(|(&(_, state), weight)| variety[state] += weight.min(1.0));
            let presence: f64 = count.iter().map(|count| count.min(1.0)).sum();
            let kind = match count.iter().sum::<f64>() > 1.5 {
                true => ((presence - 0.5).ceil() as usize).clamp(1, 3),
                false => 0,
            };
            let class = 4 * DEPTH_GROUPS
                .iter()
                .rposition(|&least| least <= depth)
                .unwrap()
                + kind;
            let [discount, blend, strength] =
                [0, 1, 2].map(|setting| self.settings[setting][class]);
            let blended = |state: usize| variety[state] + blend * (count[state] - variety[state]);
            let total: f64 = (0..self.states).map(blended).sum();
            for (state, p) in probabilities.iter_mut().enumerate() {
                let own = blended(state) - discount * count[state].min(1.0);
                *p = (own + (strength + discount * presence) * *p) / (total + strength);
            }
        }
        probabilities
            .iter()
            .map(|p| (1.0 - even) * p + even * uniform)
            .collect()
    }

    /// Three blocks of positions.
    fn folds(&self) -> Vec<Vec<Range<usize>>> {
        let edge = |fold: usize| self.codes.len() * fold / 3;
        (0..3)
            .map(|fold| std::iter::once(edge(fold)..edge(fold + 1)).collect())
            .collect()
    }

    fn held_out(&self) -> HeldOut {
        HeldOut::new(
            &self.tree(),
            &self.series(),
            &self.folds(),
            1000,
            &mut monitor(),
        )
        .unwrap()
    }
}

fn monitor() -> Monitor<'static> {
    Monitor::new(2, None)
}

fn cases() -> impl Iterator<Item = Case> {
    (0..60).map(Case::new)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance * (1.0 + expected.abs()),
        "{found} is not {expected}"
    );
}

#[test]
fn a_fixed_model_follows_the_definition() {
    for case in cases() {
        // Its own series with a few values changed, so that pasts leave edges half way.
        let mut codes = case.codes.clone();
        codes
            .iter_mut()
            .step_by(23)
            .for_each(|code| *code = Code::FIRST);
        let series = Series::new(&codes, case.states, case.segments.clone()).unwrap();
        let (tree, tuning) = (case.tree(), case.tuning());
        let predictor = Predictor::new(&tree, &tuning);
        let (mut logs, mut matrix) = (vec![0.0; codes.len()], vec![0.0; codes.len() * case.states]);
        predictor
            .log_probabilities(&series, (&mut logs, f64::NAN), &mut monitor())
            .unwrap();
        predictor
            .answer(
                &series,
                Answer::Probabilities(&mut matrix, f64::NAN),
                &mut monitor(),
            )
            .unwrap();
        for (at, past, _) in case.values() {
            let expected = case.expected(&codes[at - past.len()..at], case.max_depth, |_| true);
            assert_near(expected.iter().sum(), 1.0, 1e-12);
            assert_near(logs[at], expected[codes[at].index()].ln(), 1e-10);
            let row = matrix[at..].iter().step_by(codes.len());
            row.zip(expected)
                .for_each(|(&found, expected)| assert_near(found, expected, 1e-12));
        }
        assert_eq!(
            logs.iter().filter(|log| !log.is_nan()).count(),
            series.observed()
        );
    }
}

#[test]
fn a_learner_predicts_from_the_values_before() {
    for case in cases() {
        let (series, tuning) = (case.series(), case.tuning());
        let asked = case.codes.len() / 4..case.codes.len() * 7 / 8;
        let learner = Learner::new(&series, &tuning, case.scope(), asked.clone()).unwrap();
        let (mut logs, mut rows) = (vec![0.0; asked.len()], vec![0.0; asked.len() * case.states]);
        learner
            .log_probabilities((&mut logs, f64::NAN), &mut monitor())
            .unwrap();
        learner
            .probabilities((&mut rows, f64::NAN), &mut monitor())
            .unwrap();
        for (at, past, _) in case.values().filter(|value| asked.contains(&value.0)) {
            let (row, expected) = (
                at - asked.start,
                case.expected(past, case.max_depth, |other| other < at),
            );
            assert_near(logs[row], expected[case.codes[at].index()].ln(), 1e-10);
            let found = &rows[row * case.states..];
            found
                .iter()
                .zip(expected)
                .for_each(|(&found, expected)| assert_near(found, expected, 1e-12));
        }
    }
}

#[test]
fn each_fold_is_predicted_from_the_others_at_every_depth() {
    for case in cases() {
        let (sample, tuning) = (case.held_out(), case.tuning());
        let by_depth = sample.loss_by_depth(&tuning, &mut monitor()).unwrap();
        for (fold, found) in case.folds().concat().iter().zip(&by_depth) {
            for depth in [case.max_depth / 8, case.max_depth] {
                let held_out = case.values().filter(|value| fold.contains(&value.0));
                let losses = held_out.map(|(at, past, weight)| {
                    let expected = case.expected(past, depth, |other| !fold.contains(&other));
                    -weight * expected[case.codes[at].index()].ln()
                });
                assert_near(found[usize::from(depth)], losses.sum(), 1e-6);
            }
        }
        let whole = by_depth.iter().map(|losses| losses[losses.len() - 1]).sum();
        assert_near(
            sample.loss(&tuning, false, &mut monitor()).unwrap().value,
            whole,
            1e-9,
        );
    }
}

#[test]
fn slopes_are_those_of_the_loss() {
    for mut case in cases().take(15) {
        let sample = case.held_out();
        let loss = |case: &Case| sample.loss(&case.tuning(), false, &mut monitor()).unwrap();
        let (before, step) = (loss(&case), 1e-7);
        for (index, &slope) in before.slopes.iter().enumerate() {
            case.settings[index % 3][index / 3] += step;
            assert_near(slope, (loss(&case).value - before.value) / step, 1e-4);
            case.settings[index % 3][index / 3] -= step;
        }
    }
}

#[test]
fn draws_divide_the_interval_as_the_probabilities_do() {
    const DRAWS: u32 = 4000;
    for case in cases() {
        let (tree, tuning) = (case.tree(), case.tuning());
        let predictor = Predictor::new(&tree, &tuning);
        let mut sampler = Sampler::new(&predictor).unwrap();
        let (_, past, _) = case.values().last().unwrap();
        let mut frequencies = vec![0.0; case.states];
        for draw in 0..DRAWS {
            let uniform = (f64::from(draw) + 0.5) / f64::from(DRAWS);
            frequencies[sampler.draw(past, uniform).index()] += 1.0 / f64::from(DRAWS);
        }
        let expected = case.expected(past, case.max_depth, |_| true);
        frequencies
            .iter()
            .zip(expected)
            .for_each(|(&found, expected)| assert_near(found, expected, 3e-3));
    }
}

#[test]
fn an_order_that_was_changed_is_refused_or_still_gives_distributions() {
    let (mut rng, mut refused) = (Rng::with_seed(1), 0);
    for case in cases() {
        let mut order = case.order();
        let row = rng.usize(..order.position.len());
        order.position[row] += 1;
        assert!(matches!(case.read(&order), Err(Error::Damaged(_))));
        order.position[row] -= 1;
        order.shared[row] += rng.u8(1..4);
        let Ok(tree) = case.read(&order) else {
            refused += 1;
            continue;
        };
        let (tuning, mut matrix) = (case.tuning(), vec![0.0; case.codes.len() * case.states]);
        let answer = Answer::Probabilities(&mut matrix, 0.0);
        Predictor::new(&tree, &tuning)
            .answer(&case.series(), answer, &mut monitor())
            .unwrap();
        assert_near(matrix.iter().sum(), case.series().observed() as f64, 1e-10);
    }
    assert!(refused > 40);
}
