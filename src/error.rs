//! The one error type of the library.

use std::borrow::Cow;
use std::fmt;

/// The result of a call that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

/// The kind of an [`Error`], for programs; the message is for people.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An index, count or number that the call cannot take.
    InvalidArgument,
    /// An unknown option or statistic, or a value outside an option's range.
    InvalidOption,
    /// A file could not be opened, read or written.
    Io,
    /// A file's contents are not a linear program in its format.
    Format,
    /// The result asked for does not exist.
    NotAvailable,
    /// The work needs more memory than the limit or the machine allows.
    OutOfMemory,
    /// A fault in the library itself.
    Internal,
}

/// Why a call was refused. It displays as what went wrong, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: Cow<'static, str>,
    /// The message for a caller who counts from 1, if it holds an index.
    one_based: Option<String>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: Cow::Owned(message.into()), one_based: None }
    }

    /// An error that takes no memory to make.
    pub(crate) fn fixed(kind: ErrorKind, message: &'static str) -> Self {
        Self { kind, message: Cow::Borrowed(message), one_based: None }
    }

    /// An error whose message holds indices: `message` words it for a given first index.
    pub(crate) fn indexed(kind: ErrorKind, message: impl Fn(usize) -> String) -> Self {
        Self { kind, message: message(0).into(), one_based: Some(message(1)) }
    }

    /// The message for a caller whose first index is `base`, 0 or 1.
    pub(crate) fn message_in_base(&self, base: usize) -> &str {
        self.one_based.as_deref().filter(|_| base == 1).unwrap_or(&self.message)
    }

    /// The kind of error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// The error for a `name` that is none of `known`, suggesting the nearest.
pub(crate) fn unknown_name<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let shown: String = name.chars().take(64).collect();
    let typed = shown.to_lowercase();
    let likeness = |other: &str| strsim::jaro_winkler(&typed, other);
    let hint = known
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
        .map_or(String::new(), |nearest| format!("; did you mean '{nearest}'?"));
    Error::new(ErrorKind::InvalidOption, format!("unknown {what} '{shown}'{hint}"))
}

/// A count with its noun, as in "1 pivot" and "2 pivots".
pub(crate) struct Counted<'a>(pub usize, pub &'a str);

impl fmt::Display for Counted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}

/// Why a phase of the solve ended before its work was done.
#[derive(Debug)]
pub(crate) enum Halt {
    /// The time is up, or the observer asked to stop.
    Stopped,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
