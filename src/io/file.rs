//! Reading a file of bounded size, and writing one whole or not at all.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::error::{Error, Result};
use crate::limits::check_limit;

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// Temporary names collide only with the leftovers of a crash.
const MAX_TEMPORARY_NAMES: usize = 100;

/// The system's codes for "not supported" that `ErrorKind` may not know: `ERROR_INVALID_FUNCTION`
/// and `ERROR_NOT_SUPPORTED` on Windows, and `ENOTSUP` elsewhere.
const UNSUPPORTED_CODES: &[i32] = if cfg!(windows) {
    &[1, 50]
} else if cfg!(target_vendor = "apple") {
    &[45]
} else if cfg!(target_os = "linux") {
    &[95]
} else {
    &[]
};

/// The content of `path`, unless it is longer than `max_bytes`.
pub(crate) fn read_limited(path: &Path, max_bytes: usize) -> Result<Vec<u8>> {
    let failed = |cause| io_error("read", path, cause);
    let file = File::open(path).map_err(failed)?;
    let metadata = file.metadata().map_err(failed)?;
    if metadata.is_dir() {
        return Err(failed(ErrorKind::IsADirectory.into()));
    }
    check_file_size(metadata.len(), max_bytes)?;

    // Pipes and devices state no size, so the read has a bound of its own.
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    file.take((max_bytes as u64).saturating_add(1))
        .read_to_end(&mut bytes)
        .map_err(failed)?;
    check_file_size(bytes.len() as u64, max_bytes)?;
    Ok(bytes)
}

pub(crate) fn check_file_size(bytes: u64, max_bytes: usize) -> Result<()> {
    check_limit(
        "the file's size in bytes",
        bytes,
        max_bytes as u64,
        "check that it is the right file, or use a more compact format",
    )
}

/// Replaces the content of `path`. After a failure or a crash, an existing file is unchanged.
///
/// A stream, such as `/dev/stdout`, is added to instead, even if it leads to a file.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    let written = destination(path).and_then(|destination| match destination {
        Destination::Stdout => send(io::stdout(), bytes),
        Destination::Stderr => send(io::stderr(), bytes),
        Destination::OtherStream => send(OpenOptions::new().append(true).open(path)?, bytes),
        Destination::File(target) => replace(&target, bytes),
    });
    written.map_err(|cause| io_error("write", path, cause))
}

/// Where a path leads.
enum Destination {
    /// Opening these two anew would lose the program's place in them, and what it has buffered.
    Stdout,
    Stderr,
    /// Something else that a program holds open, such as `/dev/fd/3`.
    OtherStream,
    /// A path that is not a link.
    File(PathBuf),
}

/// Follows links one at a time. `fs::canonicalize` would pass through a stream to the file behind
/// it, and would fail at a file that does not exist yet.
fn destination(path: &Path) -> io::Result<Destination> {
    let mut target = path.to_owned();
    for _ in 0..=MAX_LINKS {
        if let Some(stream) = stream_at(&target) {
            return Ok(stream);
        }
        match fs::read_link(&target) {
            Ok(link) => target = target.with_file_name("").join(link),
            Err(_) => return Ok(Destination::File(target)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Unix lists a program's open streams by number, in `/dev/fd` or in a folder `fd` under `/proc`.
fn stream_at(path: &Path) -> Option<Destination> {
    let folder = Path::new(".").join(path.parent()?).canonicalize().ok()?;
    let is_dev_fd = folder == Path::new("/dev/fd");
    let is_proc_fd = folder.starts_with("/proc") && folder.ends_with("fd");
    if !is_dev_fd && !is_proc_fd {
        return None;
    }
    let is_ours =
        is_dev_fd || fs::canonicalize("/proc/self").is_ok_and(|ours| folder.starts_with(ours));
    Some(match path.file_name()?.to_str()? {
        "1" if is_ours => Destination::Stdout,
        "2" if is_ours => Destination::Stderr,
        _ => Destination::OtherStream,
    })
}

fn send(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    stream.write_all(bytes)?;
    stream.flush()
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    // Opening first refuses a read-only file, which a rename would replace.
    let permissions = match OpenOptions::new().write(true).open(target) {
        Ok(mut existing) => match existing.metadata()? {
            metadata if metadata.is_file() => Some(metadata.permissions()),
            // A pipe or a device must stay what it is.
            _ => return existing.write_all(bytes),
        },
        Err(cause) if cause.kind() == ErrorKind::NotFound => None,
        Err(cause) => return Err(cause),
    };
    let (temporary, file) = create_beside(target)?;
    fill(file, permissions, bytes)
        .and_then(|()| fs::rename(&temporary, target))
        .inspect_err(|_| drop(fs::remove_file(&temporary)))
}

/// A network drive may fix all permissions itself, and may offer no way to wait for its disk.
fn fill(mut file: File, permissions: Option<Permissions>, bytes: &[u8]) -> io::Result<()> {
    match permissions.map(|permissions| file.set_permissions(permissions)) {
        Some(Err(cause)) if cause.kind() == ErrorKind::PermissionDenied => {}
        changed => unless_unsupported(changed.unwrap_or(Ok(())))?,
    }
    file.write_all(bytes)?;
    unless_unsupported(file.sync_all())
}

/// Forgives a step that the file system does not have, but not one that it tried and failed at.
fn unless_unsupported(result: io::Result<()>) -> io::Result<()> {
    result.or_else(|cause| {
        let is_known = matches!(
            cause.kind(),
            ErrorKind::Unsupported | ErrorKind::InvalidInput
        );
        let has_code = cause
            .raw_os_error()
            .is_some_and(|code| UNSUPPORTED_CODES.contains(&code));
        if is_known || has_code {
            Ok(())
        } else {
            Err(cause)
        }
    })
}

/// The temporary file stands beside the target, since a rename is atomic only within one file system.
///
/// The crate tempfile would save these few lines, but would add six crates to every user's build.
fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    for _ in 0..MAX_TEMPORARY_NAMES {
        let count = COUNT.fetch_add(1, Ordering::Relaxed);
        let path = target.with_file_name(format!(".hypocode-{}-{count}.tmp", std::process::id()));
        match File::create_new(&path) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {}
            created => return Ok((path, created?)),
        }
    }
    Err(io::Error::other("no name is free for a temporary file"))
}

pub(super) fn io_error(action: &'static str, path: &Path, cause: io::Error) -> Error {
    Error::Io {
        action,
        path: path.to_owned(),
        cause: Arc::new(cause),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_missing_step_is_forgiven() {
        let missing = UNSUPPORTED_CODES
            .iter()
            .map(|&code| io::Error::from_raw_os_error(code));
        for cause in missing.chain([ErrorKind::Unsupported.into()]) {
            assert!(unless_unsupported(Err(cause)).is_ok());
        }
        for kind in [
            ErrorKind::StorageFull,
            ErrorKind::QuotaExceeded,
            ErrorKind::Other,
        ] {
            assert!(unless_unsupported(Err(kind.into())).is_err());
        }
    }

    /// Linux cannot sync `/dev/null`, and cannot write to `/dev/full`.
    #[cfg(target_os = "linux")]
    #[test]
    fn a_file_that_cannot_be_synced_is_filled_unless_the_write_fails() {
        let open = |path| OpenOptions::new().write(true).open(path).unwrap();
        assert!(open("/dev/null").sync_all().is_err());
        assert!(fill(open("/dev/null"), None, b"text").is_ok());
        assert!(fill(open("/dev/full"), None, b"text").is_err());
    }
}
