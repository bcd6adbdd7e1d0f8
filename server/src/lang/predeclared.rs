//! The names that every file starts with, and may redefine.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predeclared {
    Succ,
    Pred,
    IsZero,
    Zero,
    True,
    False,
}

impl Predeclared {
    pub const ALL: [(&str, Self); 7] = [
        ("succ", Self::Succ),
        ("suc", Self::Succ),
        ("pred", Self::Pred),
        ("iszero", Self::IsZero),
        ("zero", Self::Zero),
        ("true", Self::True),
        ("false", Self::False),
    ];
}
