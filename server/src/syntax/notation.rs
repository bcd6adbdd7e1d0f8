//! The notations that a file can be written in.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Epcf,
}

impl Notation {
    /// The ones that the `notation` setting can name.
    pub const CHOICES: [Self; 1] = [Self::Epcf];

    pub fn name(self) -> &'static str {
        match self {
            Self::Epcf => "epcf",
        }
    }

    pub fn comment_sign(self) -> &'static str {
        match self {
            Self::Epcf => "--",
        }
    }
}
