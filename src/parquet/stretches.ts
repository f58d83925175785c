import { copyStretch, type InputStretch } from '../source/input.js';
import { check } from './damage.js';

export function sliceOf(whole: InputStretch, start: number, end = whole.length): InputStretch {
  check(start >= 0 && start <= end && end <= whole.length, 'it points past its end');
  if (whole instanceof Uint8Array) return whole.subarray(start, end);
  return { ...whole, position: whole.position + start, length: end - start };
}

export function readBytes(whole: InputStretch, start = 0, end = whole.length): Uint8Array {
  const slice = sliceOf(whole, start, end);
  const bytes = Buffer.allocUnsafeSlow(slice.length);
  copyStretch(slice, bytes);
  return bytes;
}
