//! Writes the seeds of every fuzz target into a folder of its own below the one that is named.
//! A second argument is the most seeds for a target.

use std::fs;

use savespec_snapshots::fuzz::TARGETS;
use savespec_snapshots::sha256;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let corpus =
        std::path::PathBuf::from(std::env::args_os().nth(1).ok_or("name the corpus folder")?);
    let most = std::env::args().nth(2).map_or(Ok(usize::MAX), |most| most.parse())?;
    for target in TARGETS {
        let folder = corpus.join(target.name);
        fs::create_dir_all(&folder)?;
        let seeds = (target.seeds)();
        let mut spread = seeds.iter().step_by(seeds.len().div_ceil(most.max(1)));
        spread.try_for_each(|seed| fs::write(folder.join(sha256(seed)), seed))?;
    }
    Ok(())
}
