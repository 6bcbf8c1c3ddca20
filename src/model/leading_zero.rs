//! The range coders of LZMA and PPMd both begin with a zero byte, which need not be sent.

pub(super) fn without_leading_zero(mut body: Vec<u8>) -> Vec<u8> {
    let first = body.remove(0);
    debug_assert_eq!(first, 0);
    body
}

pub(super) fn with_leading_zero(body: &[u8]) -> std::io::Chain<&[u8], &[u8]> {
    std::io::Read::chain(&[0][..], body)
}
