//! A function that can pause, on a stack of its own.

use std::marker::PhantomData;

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult, Yielder};
use parkmc_core::base::RunError;

/// That of a thread. Only the pages that are used take memory.
const STACK_BYTES: usize = 2 << 20;

pub type Pause = Yielder<(), ()>;

pub struct Fiber<'a> {
    coroutine: Coroutine<(), (), Result<(), RunError>>,
    borrowed: PhantomData<&'a ()>,
}

impl<'a> Fiber<'a> {
    pub fn new(body: impl FnOnce(&Pause) -> Result<(), RunError> + 'a) -> Result<Self, RunError> {
        let stack = DefaultStack::new(STACK_BYTES)
            .map_err(|error| RunError::Failed(format!("a projected worker could not get a stack: {error}")))?;
        // SAFETY: the coroutine must be dropped before what it borrows. `Fiber` has that lifetime and a `Drop` of its
        // own, so the compiler sees to it, and this module's users never leak one.
        let coroutine = unsafe { Coroutine::with_stack_unchecked(stack, |pause: &Pause, ()| body(pause)) };
        Ok(Self { coroutine, borrowed: PhantomData })
    }

    /// Runs it until it pauses or ends.
    pub fn resume(&mut self) -> Result<(), RunError> {
        match self.coroutine.resume(()) {
            CoroutineResult::Yield(()) => Ok(()),
            CoroutineResult::Return(result) => result,
        }
    }

    pub fn has_ended(&self) -> bool {
        self.coroutine.done()
    }
}

impl Drop for Fiber<'_> {
    fn drop(&mut self) {
        self.coroutine.force_unwind();
    }
}
