import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../kernel/text.js';
import { type Advisory, compileAdvisory } from '../../registry/advisory.js';
import { isPackageName } from '../../registry/spec.js';
import { DumpError, inFile, messageOf, quoted, Unreadable } from '../errors.js';
import { looksLikeJson } from '../json.js';
import { type NamedSource, nameSource, openSource, readWhole } from '../source.js';
import { type Located, readJsonAdvisories } from './json.js';
import { isAdvisoryList, readAdvisoryList, readAdvisoryTable } from './text.js';

function parse(bytes: Buffer): Located[] {
  const text = readText(bytes);
  if (text.trim() === '') throw new Unreadable('this file is empty; did a download fail?');
  if (looksLikeJson(text)) return readJsonAdvisories(text);
  return isAdvisoryList(text) ? readAdvisoryList(text) : readAdvisoryTable(bytes);
}

function checked(file: string, { line, ...advisory }: Located): Advisory {
  try {
    compileAdvisory(advisory);
    if (isPackageName(advisory.name)) return advisory;
  } catch (error) {
    throw new DumpError(file, line(), messageOf(error), { cause: error });
  }
  throw new DumpError(
    file,
    line(),
    `advisory ${advisory.id}: ${quoted(advisory.name)} is not a package name`,
  );
}

async function readFile(source: NamedSource): Promise<Advisory[]> {
  const opened = await openSource(source);
  try {
    return parse(await readWhole(opened)).map((advisory) => checked(source.name, advisory));
  } catch (error) {
    throw inFile(source.name, error);
  } finally {
    opened.input.close();
  }
}

/** The JSON files anywhere under a folder, hidden ones aside, in the order of their paths. */
function filesIn(folder: string): NamedSource[] {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => /\.(?:json|ndjson|jsonl)(?:\.gz)?$/i.test(path) && !/(?:^|[\\/])\./.test(path))
    .sort();
  if (files.length === 0) throw new DumpError(folder, undefined, 'this folder holds no .json file');
  return files.map((path) => nameSource(join(folder, path)));
}

/** Reads a file or a folder. Every advisory that it returns is known to compile. */
export async function readAdvisories(source: NamedSource): Promise<Advisory[]> {
  const path = source.source;
  const isFolder = typeof path === 'string' && statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const lists: Advisory[][] = [];
  for (const file of isFolder ? filesIn(path) : [source]) lists.push(await readFile(file));
  return lists.flat();
}
