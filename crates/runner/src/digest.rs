//! A hash for the names of files, which must be the same on every machine and in every release.

const FNV_OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const FNV_PRIME: u64 = 0x100_0000_01b3;

/// 64-bit FNV-1a of the parts, each followed by a zero byte.
pub(crate) fn digest(parts: impl IntoIterator<Item = String>) -> u64 {
    let bytes = parts
        .into_iter()
        .flat_map(|part| part.into_bytes().into_iter().chain([0]));
    bytes.fold(FNV_OFFSET_BASIS, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(FNV_PRIME)
    })
}
