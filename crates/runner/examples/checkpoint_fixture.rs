//! Stops the first replica of each case of a workflow early, and leaves its checkpoint in a folder. A new version of
//! the checkpoint format gets its stored fixture from this.

use std::error::Error;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use parkmc_core::engine::checkpoint::Checkpoints;
use parkmc_runner::{Catalog, Plan};
use parkmc_workflow::{Overrides, Source};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, workflow, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: WORKFLOW FOLDER".into());
    };
    for case in Plan::new(Source::read(workflow)?, &Overrides::default(), &Catalog::default())?.cases() {
        let path = Path::new(folder).join(case.checkpoint_name(0));
        let stop = AtomicBool::new(true);
        let mut job = case.job(0);
        job.checkpoints = Some(Checkpoints { path: &path, interval: Duration::MAX, stop: &stop });
        case.engine().run(&job, &mut parkmc_transport::Inline).err().ok_or("a run ended before it was stopped")?;
    }
    Ok(())
}
