//! A network with one hidden layer, small enough to run on every kept clause.

use super::{FEATURES, Features};

pub const HIDDEN: usize = 48;

#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    /// For each feature, its weight in each hidden unit. The first feature is always 1.
    pub hidden: [[f32; HIDDEN]; FEATURES],
    pub output: [f32; HIDDEN],
}

impl Network {
    pub fn activations(&self, features: &Features) -> [f32; HIDDEN] {
        let mut sums = [0.0; HIDDEN];
        for (feature, weights) in features.iter().zip(&self.hidden) {
            sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += feature * weight);
        }
        sums.map(|sum| sum.max(0.0))
    }

    /// The log odds that the proof uses the clause, if as many clauses were used as not.
    pub fn logit(&self, features: &Features) -> f32 {
        self.activations(features)
            .iter()
            .zip(&self.output)
            .map(|(unit, weight)| unit * weight)
            .sum()
    }

    /// Reads what [`Display`](std::fmt::Display) writes: a row a line, the output's last.
    pub fn parse(text: &str) -> Option<Network> {
        let row = |line: &str| -> Option<[f32; HIDDEN]> {
            line.split(' ')
                .map(|word| word.parse().ok())
                .collect::<Option<Vec<f32>>>()?
                .try_into()
                .ok()
        };
        let mut rows = text.lines().map(row).collect::<Option<Vec<_>>>()?;
        Some(Network { output: rows.pop()?, hidden: rows.try_into().ok()? })
    }
}

impl std::fmt::Display for Network {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut rows = self.hidden.iter().chain([&self.output]);
        rows.try_for_each(|row| {
            writeln!(f, "{}", row.map(|weight| format!("{weight:.3}")).join(" "))
        })
    }
}
