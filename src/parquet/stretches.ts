import { copyStretch, type Stretch } from '../source/input.js';
import { check } from './damage.js';

export function sliceOf(whole: Stretch, start: number, end = whole.length): Stretch {
  check(start >= 0 && start <= end && end <= whole.length, 'it points past its end');
  if (whole instanceof Uint8Array) return whole.subarray(start, end);
  return { ...whole, position: whole.position + start, length: end - start };
}

export function readBytes(whole: Stretch, start = 0, end = whole.length): Uint8Array {
  const slice = sliceOf(whole, start, end);
  const bytes = Buffer.allocUnsafeSlow(slice.length);
  copyStretch(slice, bytes);
  return bytes;
}
