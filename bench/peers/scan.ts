// The limit for a scan: a WASM SIMD loop that merely reads.

export function read(start: usize, end: usize): bool {
  let front = i8x16.splat(0);
  let back = i8x16.splat(0);
  for (let at = start; at < end; at += 64) {
    front = v128.or(front, v128.or(v128.load(at), v128.load(at, 16)));
    back = v128.or(back, v128.or(v128.load(at, 32), v128.load(at, 48)));
  }
  return v128.any_true(v128.or(front, back));
}
