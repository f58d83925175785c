// The compression of pages. Each codec's library is loaded when a file first needs it.

import type { CompressionCodec } from 'hyparquet';
import type { InputStretch } from '../source/input.js';
import { check } from './damage.js';
import { cursorOn, readVarint } from './runs.js';
import { readBytes } from './stretches.js';

/** Gives `size` bytes if the page is sound. */
export type Decompress = (page: InputStretch, size: number) => Uint8Array;

async function loadSnappy(): Promise<Decompress> {
  const { snappyUncompressor } = await import('hysnappy');
  let uncompress = snappyUncompressor();
  return (page, size) => {
    const bytes = readBytes(page);
    // The library believes the size that it is given, and would pad the page with bytes of an earlier one.
    check(readVarint(cursorOn(bytes)) === size, 'a page and its header disagree on its size');
    try {
      return uncompress(bytes, size);
    } catch (error) {
      // A trap may leave the library's memory in any state.
      uncompress = snappyUncompressor();
      throw error;
    }
  };
}

async function loadZstd(): Promise<Decompress> {
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  await decoder.init();
  return (page, size) => decoder.decode(readBytes(page), size);
}

async function loadZlib(method: 'gunzipSync' | 'brotliDecompressSync'): Promise<Decompress> {
  const zlib = await import('node:zlib');
  return (page, size) => zlib[method](readBytes(page), { maxOutputLength: size });
}

const LOADERS = {
  UNCOMPRESSED: async (): Promise<Decompress> => (page) => readBytes(page),
  SNAPPY: loadSnappy,
  ZSTD: loadZstd,
  GZIP: () => loadZlib('gunzipSync'),
  BROTLI: () => loadZlib('brotliDecompressSync'),
};

export type Codec = keyof typeof LOADERS;

export function isSupported(codec: CompressionCodec): codec is Codec {
  return codec in LOADERS;
}

const loaded: Partial<Record<Codec, Promise<Decompress>>> = {};

export function loadCodec(codec: Codec): Promise<Decompress> {
  loaded[codec] ??= LOADERS[codec]();
  return loaded[codec];
}
