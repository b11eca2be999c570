//! A hash for what is stored or put in a name, which must be the same in every release and on every system.

/// FNV-1a.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fingerprint(u64);

impl Default for Fingerprint {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Fingerprint {
    pub fn of(part: impl AsRef<[u8]>) -> Self {
        Self::default().and(part)
    }

    /// Parts are kept apart, so `ab` and `c` differ from `a` and `bc`.
    pub fn and(self, part: impl AsRef<[u8]>) -> Self {
        let bytes = part.as_ref().iter().chain(&[0xff]);
        Self(bytes.fold(self.0, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)))
    }
}

impl std::fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:012x}", (self.0 >> 48) ^ (self.0 & 0xffff_ffff_ffff))
    }
}
