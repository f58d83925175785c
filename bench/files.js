// The benchmark's large files. Each is made when it is first asked for, and kept for as long as its folder is.

import { closeSync, existsSync, mkdirSync, openSync, readSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { writeTexts } from './data.js';
import { DUCKDB, DUCKDB_VERSION } from './peers/installed.js';
import { hashOf, runNode } from './process.js';

const ADVISORIES = 1000;

function bringIntoPageCache(path) {
  const [fd, buffer] = [openSync(path), Buffer.allocUnsafe(2 ** 20)];
  while (readSync(fd, buffer) > 0);
  closeSync(fd);
}

/** Gives the path, after `write` has made the file if it was not there. */
export function keptFile(path, write) {
  if (existsSync(path)) {
    bringIntoPageCache(path);
    return path;
  }
  const partial = join(dirname(path), `partial-${basename(path)}`);
  mkdirSync(dirname(path), { recursive: true });
  write(partial);
  renameSync(partial, path);
  return path;
}

/** A function from a name such as `edges.tsv` to that file of the copies. Without DuckDB there is no Parquet file. */
export function filesOf({ copies, cache }, count) {
  // Named for the content, so that another sample never gets these files.
  const folder = join(
    cache,
    `${hashOf(Buffer.concat([...copies.bytes('documents', 1)])).slice(0, 12)}-${count}`,
  );
  return function pathOf(name) {
    const [form, extension] = name.split('.');
    if (extension === 'parquet' && !DUCKDB_VERSION) return undefined;
    return keptFile(join(folder, name), (path) => {
      if (extension === 'parquet') runNode([DUCKDB, 'convert', form, pathOf(`${form}.tsv`), path]);
      else if (form === 'advisories') writeTexts(path, [copies.advisories(ADVISORIES, count)]);
      else writeTexts(path, copies.bytes(form, count));
    });
  };
}
