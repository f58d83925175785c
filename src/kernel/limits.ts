export const MEBIBYTE = 2 ** 20;

/** The longest line or document. */
export const MAX_RECORD_BYTES = 512 * MEBIBYTE;

/** A refusal of input that is beyond a stated limit. */
export class LimitError extends RangeError {
  override readonly name = 'LimitError';
}
