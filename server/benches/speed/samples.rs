//! From many timings to one.

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

pub fn least(samples: impl Iterator<Item = f64>) -> f64 {
    samples.fold(f64::INFINITY, f64::min)
}

/// The median seconds of each size. The sizes take turns, since a machine's speed drifts.
pub fn in_turns(mut seconds: impl FnMut(usize) -> f64) -> [f64; 2] {
    const ROUNDS: usize = 9;
    let rounds: Vec<_> = (0..ROUNDS).map(|_| [0, 1].map(&mut seconds)).collect();
    [0, 1].map(|size| median(rounds.iter().map(|round| round[size]).collect()))
}
