//! From a path to bytes: decompression, and the limits that stop a runaway stream.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;

use super::{Fault, file_error};
use crate::{Error, ErrorKind, Result};

/// Some 250 million coefficients.
const MAX_TEXT_BYTES: u64 = 8 << 30;
/// Leaves room for formats that put a whole row on one line.
const MAX_LINE_BYTES: usize = 64 << 20;
/// How many times its packed size a text may be. Models stay far below; a few kilobytes that
/// unpack to gigabytes are refused long before `MAX_TEXT_BYTES`.
const MAX_EXPANSION: u64 = 500;
/// A text this short may expand by any factor.
const HARMLESS_BYTES: u64 = 64 << 20;
/// The limits are checked after each piece of this size.
const PIECE_BYTES: usize = 1 << 20;
/// Packed bytes are fetched in pieces of this size.
const PACKED_BYTES: usize = 32 << 10;

/// Signatures of archives that are not read, so that the error can name them.
const OTHER_ARCHIVES: [(&[u8], &str); 4] =
    [(b"\xfd7zXZ", "xz"), (b"\x28\xb5\x2f\xfd", "zstd"), (b"PK\x03\x04", "zip"), (b"7z\xbc\xaf", "7z")];

/// The unpacked bytes of the file. The contents tell the compression, since browsers unpack files
/// and keep their names. The path may name a pipe.
pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let failed = |error| read_error(path, &error, &[]);
    let mut file = File::open(path).map_err(failed)?;
    check_size(file.metadata().map_or(0, |found| found.len()), path)?;
    let mut head = Vec::new();
    (&mut file).take(8).read_to_end(&mut head).map_err(failed)?;
    if let Some((_, name)) = OTHER_ARCHIVES.iter().find(|(signature, _)| head.starts_with(signature)) {
        let cause = format!("{name} compression is not supported; unpack the file, or use gzip or bzip2");
        return Err(file_error(ErrorKind::Format, path, cause));
    }
    let whole = head.as_slice().chain(file);
    let packed = Cell::new(0);
    let counted = |source| BufReader::with_capacity(PACKED_BYTES, Counted { source, count: &packed });
    match head[..] {
        [0x1f, 0x8b, ..] => {
            let members = Members::new(counted(whole), GzDecoder::new, GzDecoder::into_inner);
            read_limited(members, Some(&packed), path)
        }
        [b'B', b'Z', b'h', ..] => {
            let members = Members::new(counted(whole), BzDecoder::new, BzDecoder::into_inner);
            read_limited(members, Some(&packed), path)
        }
        _ => read_limited(whole, None, path),
    }
}

/// Unpacks one member of a file after another. Zeros may follow each, as tapes and block copies pad with them.
struct Members<R, D> {
    decoder: Option<D>,
    open: fn(R) -> D,
    close: fn(D) -> R,
}

impl<R, D> Members<R, D> {
    fn new(source: R, open: fn(R) -> D, close: fn(D) -> R) -> Self {
        Self { decoder: Some(open(source)), open, close }
    }
}

impl<R: BufRead, D: Read> Read for Members<R, D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let Some(decoder) = &mut self.decoder else { return Ok(0) };
            let length = decoder.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            if let Some(mut source) = self.decoder.take().map(self.close)
                && skip_zeros(&mut source)?
            {
                self.decoder = Some((self.open)(source));
            }
        }
    }
}

/// Returns whether anything follows them.
fn skip_zeros(source: &mut impl BufRead) -> io::Result<bool> {
    loop {
        match source.fill_buf() {
            Ok([]) => return Ok(false),
            Ok([1..=u8::MAX, ..]) => return Ok(true),
            Ok(bytes) => {
                let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
                source.consume(zeros);
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

/// Counts the bytes that are taken from `source`.
struct Counted<'a, R> {
    source: R,
    count: &'a Cell<u64>,
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer).inspect(|&length| self.count.set(self.count.get() + length as u64))
    }
}

/// `packed` counts the bytes behind what `source` has given, if it unpacks them.
fn read_limited(mut source: impl Read, packed: Option<&Cell<u64>>, path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut line_start = 0;
    loop {
        let start = bytes.len();
        bytes.try_reserve(PIECE_BYTES).map_err(|error| read_error(path, &error.into(), &bytes))?;
        let piece = (&mut source).take(PIECE_BYTES as u64).read_to_end(&mut bytes);
        if piece.map_err(|error| read_error(path, &error, &bytes))? == 0 {
            return Ok(bytes);
        }
        let mut line_ends = memchr::memchr2_iter(b'\n', b'\r', &bytes[start..]).map(|end| start + end);
        let first_end = line_ends.next();
        if first_end.unwrap_or(bytes.len()) - line_start > MAX_LINE_BYTES {
            let cause = format!("the line is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20);
            return Err(Fault::after(&bytes[..line_start], cause).in_file(path));
        }
        line_start = line_ends.next_back().or(first_end).map_or(line_start, |end| end + 1);
        let length = bytes.len() as u64;
        check_size(length, path)?;
        if packed.is_some_and(|packed| length > HARMLESS_BYTES.max(MAX_EXPANSION * packed.get())) {
            let cause = format!(
                "the compression is beyond the limit of {MAX_EXPANSION} to 1; if this is a model, unpack it first"
            );
            return Err(file_error(ErrorKind::Format, path, cause));
        }
    }
}

fn check_size(bytes: u64, path: &Path) -> Result<()> {
    if bytes <= MAX_TEXT_BYTES {
        return Ok(());
    }
    let cause = format!("the text is longer than the limit of {} GiB", MAX_TEXT_BYTES >> 30);
    Err(file_error(ErrorKind::Format, path, cause))
}

/// `before` is what had been read by then.
fn read_error(path: &Path, error: &io::Error, before: &[u8]) -> Error {
    use io::ErrorKind::{InvalidData, InvalidInput, OutOfMemory, UnexpectedEof};
    match error.kind() {
        OutOfMemory => {
            file_error(ErrorKind::OutOfMemory, path, format_args!("cannot hold the text: {error}"))
        }
        InvalidData | InvalidInput | UnexpectedEof if error.raw_os_error().is_none() => {
            Fault::after(before, format!("the compressed data is damaged or cut short: {error}"))
                .in_file(path)
        }
        _ => file_error(ErrorKind::Io, path, format_args!("cannot read: {error}")),
    }
}
