//! The clock and the stack, which WebAssembly without an operating system has in another way.

#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
pub use wasm::{Instant, grow, maybe_grow};
#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
pub use {
    stacker::{grow, maybe_grow},
    std::time::Instant,
};

/// The depth at which a recursion that may be endless gives up. A browser's stack cannot grow.
pub const MAX_RECURSION: usize = if cfg!(target_arch = "wasm32") { 400 } else { 100_000 };

#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
mod wasm {
    use std::ops::{Add, Sub};
    use std::time::Duration;

    // The crate `web-time` would tie every build to one version of the `wasm-bindgen` program.
    #[link(wasm_import_module = "unfail")]
    unsafe extern "C" {
        /// Milliseconds that never decrease, as from `performance.now()`.
        safe fn now() -> f64;
    }

    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Instant(Duration);

    impl Instant {
        pub fn now() -> Instant {
            Instant(Duration::from_micros((now() * 1000.0) as u64))
        }

        pub fn elapsed(&self) -> Duration {
            Instant::now().saturating_duration_since(*self)
        }

        pub fn saturating_duration_since(&self, earlier: Instant) -> Duration {
            self.0.saturating_sub(earlier.0)
        }

        pub fn checked_add(&self, duration: Duration) -> Option<Instant> {
            self.0.checked_add(duration).map(Instant)
        }

        pub fn checked_sub(&self, duration: Duration) -> Option<Instant> {
            self.0.checked_sub(duration).map(Instant)
        }
    }

    impl Add<Duration> for Instant {
        type Output = Instant;

        fn add(self, duration: Duration) -> Instant {
            Instant(self.0 + duration)
        }
    }

    impl Sub<Duration> for Instant {
        type Output = Instant;

        fn sub(self, duration: Duration) -> Instant {
            Instant(self.0.saturating_sub(duration))
        }
    }

    /// The host owns the call stack, and traps when that is full.
    pub fn grow<R>(_bytes: usize, call: impl FnOnce() -> R) -> R {
        call()
    }

    pub fn maybe_grow<R>(_room: usize, _bytes: usize, call: impl FnOnce() -> R) -> R {
        call()
    }
}
