export interface Progress {
  /** Bytes of the source so far, as they are stored: compressed, if it is. */
  bytes: number;
  /** The size of the source, if it is a file. */
  totalBytes: number | undefined;
  rows: number;
}

export interface RunOptions {
  /** How many threads split the input, this one included. The default goes by the input's size and the cores. */
  workers?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** `fail` stops at the first bad row. */
  onInvalid?: 'warn' | 'fail';
  /** @internal Whether an empty answer is taken as an all-clear, so that every bad row's package must be known. */
  readonly isCheck?: boolean | undefined;
  /** @internal Tests make it tiny, to cut everywhere. */
  chunkBytes?: number;
}

/** @internal */
export type BadRowRules = Pick<RunOptions, 'onInvalid' | 'isCheck'>;
