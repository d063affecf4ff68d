//! The commands in the manual work as written.

use crate::*;

#[test]
fn every_shell_block_of_the_guides_runs() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for page in [
        "README.md",
        "docs/commands.md",
        "docs/nethack.md",
        "docs/agb.md",
        "docs/proffie.md",
        "docs/vortex.md",
    ] {
        let (text, folder) = (
            String::from_utf8(savespec_snapshots::read(root.join(page))).unwrap(),
            Folder::with(&[]),
        );
        std::os::unix::fs::symlink(root.join("snapshots"), folder.path("snapshots")).unwrap();
        let blocks = text.split("```sh\n").skip(1).filter_map(|rest| rest.split("```").next());
        let lines: Vec<_> =
            blocks.flat_map(str::lines).filter(|line| !line.starts_with("cargo ")).collect();
        assert!(lines.len() > 1, "{page}");
        for line in lines {
            let run = folder.shell(line);
            assert_eq!(
                run.code,
                i32::from(line.contains("# exits with 1")),
                "{page}: {line}\n{}",
                run.stderr
            );
        }
    }
}
