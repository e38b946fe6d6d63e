//! The instruction sets, and the choice among them at run time.

use std::fmt;

use fearless_simd::{Fallback, Level};

use crate::Error;

/// An instruction set that this machine has. All of them give the same bits.
#[derive(Clone, Copy, Debug)]
pub struct SimdPath {
    level: Level,
    name: &'static str,
    bytes: usize,
}

impl SimdPath {
    /// The paths of this machine, widest first. The last is `scalar`.
    pub fn available() -> Vec<Self> {
        let mut paths: Vec<Self> = Vec::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        {
            let (avx512, avx2) = (Level::new().as_avx512(), Level::new().as_avx2());
            paths.extend(avx512.map(|s| Self {
                level: Level::Avx512(s),
                name: "avx512",
                bytes: 64,
            }));
            paths.extend(avx2.map(|s| Self { level: Level::Avx2(s), name: "avx2", bytes: 32 }));
        }
        #[cfg(target_arch = "aarch64")]
        {
            let neon = Level::new().as_neon();
            paths.extend(neon.map(|s| Self { level: Level::Neon(s), name: "neon", bytes: 16 }));
        }
        paths.push(Self { level: Level::Fallback(Fallback::new()), name: "scalar", bytes: 16 });
        paths
    }

    /// The path that the environment variable `LDPC_SPLICE_SIMD` names, or else the widest.
    pub fn selected() -> Result<Self, Error> {
        let paths = Self::available();
        let name = std::env::var_os("LDPC_SPLICE_SIMD").unwrap_or_default();
        paths.iter().copied().find(|path| name.is_empty() || name == path.name).ok_or_else(|| {
            let available = paths.iter().map(|path| path.name).collect::<Vec<_>>().join(", ");
            Error::Simd { name: name.to_string_lossy().into_owned(), available }
        })
    }

    /// The width of a vector.
    pub(crate) fn bytes(self) -> usize {
        self.bytes
    }

    /// This path and the narrower hardware paths that it includes.
    pub(crate) fn and_narrower(self) -> impl Iterator<Item = Self> {
        let narrower = move |path: &Self| path.bytes < self.bytes && path.name != "scalar";
        std::iter::once(self).chain(Self::available().into_iter().filter(narrower))
    }

    /// The token of `fearless_simd` for this instruction set, which [`on_path`](crate::on_path) takes.
    pub fn level(self) -> Level {
        self.level
    }
}

impl fmt::Display for SimdPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// Evaluates an expression, generic in the token `$simd`, for the instruction set of a path.
#[macro_export]
macro_rules! on_path {
    ($path:expr, $simd:ident => $body:expr) => {
        match $path.level() {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::Avx512($simd) => $body,
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            fearless_simd::Level::Avx2($simd) => $body,
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::Neon($simd) => $body,
            _ => {
                let $simd = fearless_simd::Fallback::new();
                $body
            }
        }
    };
}

/// Compiles an expression, and all that is inlined into it, for the instruction set of a token.
macro_rules! vectorized {
    ($simd:expr, $body:expr) => {
        $simd.vectorize(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorized;
