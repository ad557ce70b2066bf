//! Drawing the next value.

use super::counts::Scratch;
use super::shape::Match;
use super::Predictor;
use crate::{Code, Result};

/// Draws values from a [`Predictor`].
pub struct Sampler<'a> {
    predictor: &'a Predictor<'a>,
    /// By state: the root's probability up to it.
    cumulated: Vec<f64>,
    path: Vec<Match>,
    scratch: Scratch,
}

impl<'a> Sampler<'a> {
    /// Takes time in proportion to the number of states.
    pub fn new(predictor: &'a Predictor<'a>) -> Result<Self> {
        let mut cumulated = predictor.root_probabilities()?;
        for state in 1..cumulated.len() {
            cumulated[state] += cumulated[state - 1];
        }
        Ok(Sampler {
            predictor,
            cumulated,
            path: Vec::new(),
            scratch: Scratch::default(),
        })
    }

    /// The value after `past` that a `uniform` number from 0 to 1 stands for.
    pub fn draw(&mut self, past: &[Code], uniform: f64) -> Code {
        let (predictor, last) = (self.predictor, self.cumulated.len() - 1);
        if uniform < predictor.even {
            return Code::at(last.min((uniform / predictor.even / predictor.uniform) as usize));
        }
        // Each context in turn, from the longest, takes the top of the interval that is left.
        let mut place = (uniform - predictor.even) / (1.0 - predictor.even);
        self.path.clear();
        self.path.extend(predictor.counted.shape.path(past).skip(1));
        for &edge in self.path.iter().rev() {
            let cells = predictor.counted.cells(edge.node, &mut self.scratch);
            let step = predictor.step(edge, cells.total, false);
            if place >= step.shorter {
                let (mut reached, mut drawn) = (step.shorter, 0);
                for (state, counts) in cells.iter() {
                    (reached, drawn) = (reached + step.own(counts), state);
                    if place < reached {
                        break;
                    }
                }
                return Code::at(drawn);
            }
            place /= step.shorter;
        }
        Code::at(last.min(self.cumulated.partition_point(|&sum| sum <= place)))
    }
}
