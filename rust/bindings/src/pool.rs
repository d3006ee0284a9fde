//! The threads and the deadline of one solve.

use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use lapbtw_core::Stop;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::ThreadPoolBuilder;

/// How often the waiting Python thread looks for Ctrl-C.
const SIGNAL_PERIOD: Duration = Duration::from_millis(50);

/// Each solve has a pool of its own. A global one would not survive a fork, and would make
/// solves in different Python threads wait for each other.
#[pyclass(frozen, module = "lapbtw._core")]
pub struct ThreadPool {
    threads: usize,
    pool: Mutex<Option<Arc<rayon::ThreadPool>>>,
    stop: Stop,
}

#[pymethods]
impl ThreadPool {
    #[new]
    fn new(threads: usize, seconds: f64) -> Self {
        Self { threads, pool: Mutex::default(), stop: Stop::after(seconds) }
    }

    fn release(&self) {
        self.pool.lock().expect("no panic under the lock").take();
    }

    fn stop(&self) {
        self.stop.request();
    }
}

impl ThreadPool {
    /// Runs `job` on the pool, without the GIL. If a signal handler raises meanwhile, the job
    /// is told to stop, and the exception is returned once it has.
    pub fn run<T: Send>(&self, py: Python<'_>, job: impl FnOnce(&Stop) -> T + Send) -> PyResult<T> {
        let pool = self.pool()?;
        let mut raised = None;
        let outcome = py.detach(|| {
            pool.in_place_scope(|scope| {
                let (sender, receiver) = mpsc::channel();
                scope.spawn(move |_| drop(sender.send(job(&self.stop))));
                loop {
                    match receiver.recv_timeout(SIGNAL_PERIOD) {
                        Err(mpsc::RecvTimeoutError::Timeout) => {}
                        outcome => return outcome.ok(),
                    }
                    if let Err(error) = Python::attach(|py| py.check_signals()) {
                        self.stop.request();
                        raised.get_or_insert(error);
                    }
                }
            })
        });
        raised.map_or_else(|| Ok(outcome.expect("the scope passes on a panic")), Err)
    }

    /// Runs a brief job that needs no pool, in the calling thread.
    pub fn run_here<T: Send>(&self, py: Python<'_>, job: impl FnOnce(&Stop) -> T + Send) -> T {
        py.detach(|| job(&self.stop))
    }

    fn pool(&self) -> PyResult<Arc<rayon::ThreadPool>> {
        let mut slot = self.pool.lock().expect("no panic under the lock");
        if let Some(pool) = &*slot {
            return Ok(pool.clone());
        }
        let pool = ThreadPoolBuilder::new().num_threads(self.threads).build();
        let pool =
            pool.map_err(|error| PyOSError::new_err(format!("cannot start threads: {error}")))?;
        Ok(slot.insert(Arc::new(pool)).clone())
    }
}
