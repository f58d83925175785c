// The TARGET of a question, for the command and the library alike: NAME@RANGE, advisories, or a source of them.

import { existsSync } from 'node:fs';
import { rangeText } from '../kernel/semver-objects.js';
import { type AdvisoryLike, compileAdvisory } from '../npm/advisory.js';
import { isPackageName, splitName } from '../npm/spec.js';
import { parseTarget } from '../reach/targets.js';
import { DumpError, quoted } from '../source/errors.js';
import { type NamedSource, nameSource } from '../source/source.js';
import type { Source } from '../source/types.js';
import { AdvisoryCollector } from './collector.js';
import { addEntry, type ListEntry, parseEntries } from './entry.js';
import { readAdvisories } from './index.js';
import type { AdvisoryOptions, AdvisorySet } from './types.js';
import { parseVersions } from './versions.js';

type Target = Source | Iterable<AdvisoryLike>;

export const isAdvisories = (target: Target | NamedSource): target is Iterable<AdvisoryLike> =>
  typeof target === 'object' && Symbol.iterator in target && !ArrayBuffer.isView(target);

/** Undefined unless the text is NAME@RANGE or a package URL. */
function parseEntry(text: string): ListEntry | undefined {
  if (text.startsWith('pkg:npm/')) return parseEntries(text)?.[0];
  const target = parseTarget(text);
  return target && { names: [target.name], versions: [target.range] };
}

function collect(name: string, read: (found: AdvisoryCollector) => void): AdvisorySet {
  const found = new AdvisoryCollector({ describes: true });
  found.beginFile(name);
  read(found);
  return found.finish(name);
}

/**
 * NAME@RANGE is read as a line of a file is, and any other string is a path. An invalid range that the caller gave
 * throws `RangeSyntaxError`, and a source that cannot be read throws `DumpError`.
 */
export async function readTarget(
  target: Target | NamedSource,
  options: AdvisoryOptions = {},
): Promise<AdvisorySet> {
  if (isAdvisories(target)) {
    return collect('the list of advisories', (found) => {
      for (const { id, name, range, severity, title, aliases, link, fixed } of target) {
        const about = {
          severity: severity ?? undefined,
          title: title ?? undefined,
          aliases,
          link: link ?? undefined,
          fixed,
        };
        found.add(id, name, rangeText(range), about, true);
      }
    });
  }
  const named = nameSource(target);
  const entry = typeof named.source === 'string' ? parseEntry(named.source) : undefined;
  const id = named.name;
  const isFile = typeof named.source !== 'string' || existsSync(id);
  if (entry && isFile)
    throw new TypeError(
      `${quoted(id)} is both NAME@RANGE and a file; write ./${id} for the file, or '${splitName(id).join('@ ')}' for the range`,
    );
  const [name] = splitName(id);
  if (!entry && !isFile && isPackageName(name))
    throw new DumpError(id, undefined, `no such file; as a package it needs a range, as in '${name}@*'`);
  if (entry === undefined) return readAdvisories(named, options);
  // There is no other entry to go on with, so a bad range is thrown as it is, with the place of the fault.
  for (const range of entry.versions.flatMap((text) => parseVersions(text).ranges))
    compileAdvisory({ id, name: entry.names[0], range });
  return collect(id, (found) => addEntry({ ...entry, id }, found));
}
