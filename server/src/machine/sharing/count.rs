//! Step counts, which are added far more often than any other number and soon outgrow a word.

use std::rc::Rc;

use num_bigint::BigUint;

use crate::base::Nat;

/// `Short` is a `u128` in halves, which spares it that type's alignment.
#[derive(Clone)]
pub enum Count {
    Short(u64, u64),
    Long(Rc<BigUint>),
}

impl Count {
    pub const ZERO: Self = Self::Short(0, 0);

    #[inline]
    fn short(&self) -> Option<u128> {
        match *self {
            Self::Short(low, high) => Some(u128::from(high) << 64 | u128::from(low)),
            Self::Long(_) => None,
        }
    }

    #[inline]
    pub fn add(&mut self, other: &Self) {
        match self.short().zip(other.short()).and_then(|(a, b)| a.checked_add(b)) {
            Some(sum) => *self = Self::Short(sum as u64, (sum >> 64) as u64),
            None => self.add_long(other),
        }
    }

    fn add_long(&mut self, other: &Self) {
        match (&mut *self, other) {
            (Self::Long(sum), Self::Long(other)) => *Rc::make_mut(sum) += &**other,
            (Self::Long(sum), _) => *Rc::make_mut(sum) += other.short().unwrap_or(0),
            (Self::Short(0, 0), _) => *self = other.clone(),
            _ => *self = Self::Long(Rc::new(other.big() + self.short().unwrap_or(0))),
        }
    }

    fn big(&self) -> BigUint {
        match self {
            Self::Long(number) => BigUint::clone(number),
            Self::Short(..) => self.short().unwrap_or(0).into(),
        }
    }

    pub fn to_nat(&self) -> Nat {
        self.big().into()
    }

    #[inline]
    pub fn heap_bytes(&self) -> usize {
        const HEADERS: usize = 80;
        match self {
            Self::Short(..) => 0,
            Self::Long(number) => HEADERS + (number.bits() / 8) as usize,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_stay_exact_past_two_words() {
        let (mut count, mut expected) = (Count::ZERO, Nat::ZERO);
        for _ in 0..200 {
            let mut next = Count::Short(1, 0);
            next.add(&count);
            next.add(&count);
            next.add(&Count::Short(2, 0));
            (count, expected) = (next, expected.plus(&expected).plus(&3.into()));
            assert_eq!(count.to_nat(), expected);
        }
    }
}
