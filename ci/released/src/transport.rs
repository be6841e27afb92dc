#[cfg(feature = "mpi")]
use parkmc_transport::ranks::World as _;
#[cfg(feature = "mpi")]
fn ranks_world_join() -> Option<parkmc_transport::ranks::World> {
    <parkmc_transport::ranks::World>::join()
}
#[cfg(feature = "mpi")]
fn ranks_world_rank<'s>(this: &'s parkmc_transport::ranks::World) -> usize {
    <parkmc_transport::ranks::World>::rank(this)
}
#[cfg(feature = "mpi")]
fn ranks_world_ranks<'s>(this: &'s parkmc_transport::ranks::World) -> usize {
    <parkmc_transport::ranks::World>::ranks(this)
}
#[cfg(feature = "mpi")]
fn ranks_world_all<'s>(this: &'s mut parkmc_transport::ranks::World) -> &'s mut parkmc_transport::ranks::Ranks {
    <parkmc_transport::ranks::World>::all(this)
}
#[cfg(feature = "mpi")]
fn ranks_world_split<'s>(
    this: &'s parkmc_transport::ranks::World,
    size: usize,
    groups: usize,
) -> Option<(usize, parkmc_transport::ranks::Ranks)> {
    <parkmc_transport::ranks::World>::split(this, size, groups)
}
#[cfg(feature = "mpi")]
fn ranks_world_ranks_on_this_machine<'s>(this: &'s parkmc_transport::ranks::World) -> usize {
    <parkmc_transport::ranks::World>::ranks_on_this_machine(this)
}
#[cfg(feature = "mpi")]
fn ranks_world_abort<'s>(this: &'s parkmc_transport::ranks::World, status: u8) -> ! {
    <parkmc_transport::ranks::World>::abort(this, status)
}
#[cfg(feature = "mpi")]
use parkmc_transport::ranks::Ranks as _;
fn call_threads_run<T: Send>(
    workers: usize,
    work: impl Fn(&mut dyn parkmc_core::Transport) -> Result<T, parkmc_core::RunError> + Sync,
) -> Result<T, parkmc_core::RunError> {
    parkmc_transport::threads::run(workers, work)
}
use parkmc_transport::Inline as _;
fn traits_of_inline()
where
    parkmc_transport::Inline: Clone + Copy + Send + Sync,
{
}
fn call_catching<T>(work: impl FnOnce() -> Result<T, parkmc_core::RunError>) -> Result<T, parkmc_core::RunError> {
    parkmc_transport::catching(work)
}
