//! What a file has beside its bytes: an owner, a group, a mode and extended attributes.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

/// Whether the command has read a file that not everybody may read.
static HAS_READ_A_SECRET: AtomicBool = AtomicBool::new(false);

/// Notes that what the command writes may come from the file at `path`.
pub fn note_input(path: &Path) {
    #[cfg(unix)]
    if let Ok(metadata) = path.metadata() {
        const READ_BY_OTHERS: u32 = 0o004;
        let is_private = std::os::unix::fs::MetadataExt::mode(&metadata) & READ_BY_OTHERS == 0;
        HAS_READ_A_SECRET.fetch_or(metadata.is_file() && is_private, Ordering::Relaxed);
    }
}

/// Creates a file for the command's output: as private as its input, or else like any new file.
pub fn create_output(path: &Path) -> io::Result<File> {
    if HAS_READ_A_SECRET.load(Ordering::Relaxed) {
        create_private(path)
    } else {
        File::create_new(path)
    }
}

/// Gives an output what the file has that it replaces, but never shows private input to everybody.
pub fn copy_to_output(replaced: &Path, file: &File) -> io::Result<()> {
    copy(replaced, file)?;
    #[cfg(unix)]
    if HAS_READ_A_SECRET.load(Ordering::Relaxed) {
        use std::os::unix::fs::PermissionsExt;
        const OTHERS: u32 = 0o007;
        let mode = file.metadata()?.permissions().mode() & !OTHERS;
        // A card's file system has one mode for all its files, and refuses to set any.
        let _ = file.set_permissions(PermissionsExt::from_mode(mode));
    }
    Ok(())
}

/// Creates a file that only this user can read, until [`copy`] opens it to the readers of another.
pub fn create_private(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.open(path)
}

/// Gives `file` as much of what `model` has as this user may, and tells whether that was all.
#[cfg(unix)]
pub fn copy(model: &Path, file: &File) -> io::Result<bool> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    const GROUP_BITS: u32 = 0o070;

    let wanted = model.metadata()?;
    let own = file.metadata()?;
    let has_group = own.gid() == wanted.gid() || fchown(file, None, Some(wanted.gid())).is_ok();
    let has_owner = own.uid() == wanted.uid() || fchown(file, Some(wanted.uid()), None).is_ok();
    let has_attributes = copy_attributes(model, file).is_ok();
    // What one group may do is not handed to another.
    let mode = if has_group { wanted.mode() } else { wanted.mode() & !GROUP_BITS };
    // A card's file system has one mode for all its files, and refuses to set any.
    let has_mode = file.set_permissions(PermissionsExt::from_mode(mode)).is_ok()
        || file.metadata()?.mode() == mode;
    Ok(has_group && has_owner && has_attributes && has_mode)
}

/// Access lists and named streams are not copied here, so a new file never has all of an old one.
#[cfg(not(unix))]
pub fn copy(model: &Path, file: &File) -> io::Result<bool> {
    file.set_permissions(model.metadata()?.permissions())?;
    Ok(false)
}

#[cfg(unix)]
fn copy_attributes(model: &Path, file: &File) -> io::Result<()> {
    use xattr::FileExt;

    let wanted: Vec<_> = match xattr::list_deref(model) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => return Ok(()),
        names => names?.collect(),
    };
    // A new file may have inherited an access list from its folder.
    for inherited in file.list_xattr()?.filter(|name| !wanted.contains(name)) {
        file.remove_xattr(inherited)?;
    }
    for name in &wanted {
        let value = xattr::get_deref(model, name)?;
        if file.get_xattr(name)? != value {
            file.set_xattr(name, &value.unwrap_or_default())?;
        }
    }
    Ok(())
}

/// Whether the file has a second name, which would keep the old bytes if the file were replaced.
pub fn has_hard_links(path: &Path) -> io::Result<bool> {
    #[cfg(unix)]
    return Ok(std::os::unix::fs::MetadataExt::nlink(&path.metadata()?) > 1);
    // The standard library cannot count links elsewhere, so there may be some.
    #[cfg(not(unix))]
    return path.metadata().map(|_| true);
}
