//! Keeps the writing of certificates within the limits.

use std::io::{self, BufWriter, Write};
use std::time::{Duration, Instant};

use unfail::{Answer, ProofFormat};

use crate::limits::Deadline;
use crate::watchdog::GRACE_FOR_CERTIFICATE;

/// So many bytes of a certificate are written however late it is.
const ALWAYS: usize = 1 << 20;

pub struct Allowance {
    end: Option<Instant>,
    /// How long readers have kept the writing waiting, as a pager does. That is not counted.
    waited: Duration,
    /// For a certificate that is held in memory.
    bytes: usize,
}

/// Why a certificate is not whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    Time,
    Memory,
}

impl Cut {
    pub fn sentence(self) -> &'static str {
        match self {
            Cut::Time => "The certificate is checked, but the time ran out before it was written.",
            Cut::Memory => {
                "The certificate is checked, but its text does not fit the memory limit."
            }
        }
    }
}

impl Allowance {
    pub fn until(deadline: &Deadline) -> Allowance {
        let end = deadline.at.and_then(|at| at.checked_add(2 * GRACE_FOR_CERTIFICATE));
        Allowance { end, waited: Duration::ZERO, bytes: usize::MAX }
    }

    pub fn in_memory(self, limit: Option<usize>) -> Allowance {
        // The text grows by doubling, and is copied once more as JSON.
        Allowance { bytes: limit.map_or(usize::MAX, |limit| limit / 8), ..self }
    }

    pub fn write(
        &mut self,
        answer: &Answer,
        format: ProofFormat,
        out: &mut dyn Write,
    ) -> io::Result<Option<Cut>> {
        let mut meter = Meter { allowance: self, out, written: 0, cut: None };
        let mut buffer = BufWriter::with_capacity(1 << 16, &mut meter);
        let result = answer.write_certificate(format, &mut buffer).and_then(|()| buffer.flush());
        drop(buffer);
        if meter.cut.is_some() { Ok(meter.cut) } else { result.map(|()| None) }
    }
}

struct Meter<'a> {
    allowance: &'a mut Allowance,
    out: &'a mut dyn Write,
    written: usize,
    cut: Option<Cut>,
}

impl Write for Meter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (Allowance { end, waited, bytes: most }, start) =
            (&mut *self.allowance, Instant::now());
        self.written += bytes.len();
        if self.written > ALWAYS {
            let is_late = end.is_some_and(|end| start.saturating_duration_since(end) > *waited);
            self.cut =
                (self.written > *most).then_some(Cut::Memory).or(is_late.then_some(Cut::Time));
        }
        if self.cut.is_some() {
            return Err(io::Error::other("the certificate is cut"));
        }
        self.out.write_all(bytes)?;
        *waited += start.elapsed();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use unfail::{Problem, Prover};

    use super::*;

    #[test]
    fn a_long_certificate_is_cut_at_either_limit() {
        let name = "c".repeat(ALWAYS);
        let problem = Problem::parse(&format!("{name} = b\ngoal: f({name}) = f(b)")).unwrap();
        let answer = Prover::new().prove(&problem).unwrap();
        let write = |mut allowance: Allowance| {
            let mut text = Vec::new();
            (allowance.write(&answer, ProofFormat::Tstp, &mut text).unwrap(), text)
        };
        let free = || Allowance::until(&Deadline::default());
        assert_eq!(write(free()), (None, answer.certificate(ProofFormat::Tstp).into_bytes()));
        assert_eq!(write(free().in_memory(Some(ALWAYS))).0, Some(Cut::Memory));
        let end = Instant::now().checked_sub(Duration::from_secs(5));
        assert_eq!(write(Allowance { end, ..free() }).0, Some(Cut::Time));
    }
}
