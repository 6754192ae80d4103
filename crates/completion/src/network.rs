//! A network with one hidden layer, small enough to run on every kept clause.

pub const FEATURES: usize = 66;
/// The inputs, which `guidance/features.rs` names.
pub type Features = [f32; FEATURES];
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

    /// About minus the logarithm of that probability, in thousandths. It is a smooth
    /// `max(0, -logit)`, from operations that round alike on every machine.
    pub(crate) fn surprisal(&self, features: &Features) -> u32 {
        let logit = self.logit(features);
        (((logit * logit + 2.0).sqrt() - logit) / 2.0 * 1000.0).min(1e6) as u32
    }

    /// Reads what [`Display`](std::fmt::Display) writes: a row a line, the output's last,
    /// and three decimals to a weight.
    /// The built-in network is read at compile time, to spare an easy problem the time.
    pub const fn parse(text: &str) -> Option<Network> {
        let mut network = Network { hidden: [[0.0; HIDDEN]; FEATURES], output: [0.0; HIDDEN] };
        let (mut text, mut count, mut thousandths, mut sign) = (text.as_bytes(), 0, 0.0, 1.0);
        while let [byte, rest @ ..] = text {
            text = rest;
            let (row, column) = (count / HIDDEN, count % HIDDEN);
            match (byte, rest) {
                (b'0'..=b'9', _) => thousandths = 10.0 * thousandths + (*byte - b'0') as f32,
                (b'-', _) => sign = -1.0,
                (b'.', [_, _, _, b' ' | b'\n', ..]) => {}
                (b' ' | b'\n', _)
                    if row <= FEATURES && (*byte == b'\n') == (column == HIDDEN - 1) =>
                {
                    let row =
                        if row < FEATURES { &mut network.hidden[row] } else { &mut network.output };
                    row[column] = sign * thousandths / 1000.0;
                    (count, thousandths, sign) = (count + 1, 0.0, 1.0);
                }
                _ => return None,
            }
        }
        if count == (FEATURES + 1) * HIDDEN { Some(network) } else { None }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_network_reads_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut row = || [(); HIDDEN].map(|()| rng.i32(-20_000..20_000) as f32 / 1000.0);
        let network = Network { hidden: [(); FEATURES].map(|()| row()), output: row() };
        let text = network.to_string();
        assert_eq!(Network::parse(&text), Some(network));
        for broken in [&text[..text.len() - 1], &text.replacen(' ', "0 ", 1), &text.repeat(2)] {
            assert_eq!(Network::parse(broken), None);
        }
    }
}
