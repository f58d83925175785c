// Writes package documents with only some of their versions. All that stays is copied as bytes, so
// key order, escapes and long numbers come through as they were.

import type { Batch } from '../../kernel/batch.js';
import { membersOf } from '../../kernel/peek.js';
import { RowType } from '../../kernel/rows.js';
import type { Member } from '../../kernel/splitter.js';
import { readText } from '../../kernel/text.js';
import { beats, type Extreme, isVersion } from '../../kernel/version.js';
import { readVersion } from '../../range/version.js';
import { Unreadable } from '../../source/errors.js';
import type { Printed } from '../rows/printed.js';

function findBest(versions: Iterable<string>, extreme: Extreme): string {
  return [...versions].reduce((best, version) => (beats(version, best, extreme) ? version : best));
}

/**
 * npm installs `latest` by default. So it moves down to a release if it can, since what lies above it may be a next major
 * that was never meant to be the default. It is a prerelease only if nothing else is left.
 */
function chooseLatest(kept: ReadonlySet<string>, latest: string): string {
  const releases = [...kept].filter((version) => readVersion(version)?.prerelease === '');
  const below = isVersion(latest, true) ? releases.filter((version) => !beats(version, latest, 'max')) : [];
  return findBest([below, releases].find((versions) => versions.length > 0) ?? kept, 'max');
}

function prune(bytes: Uint8Array, kept: ReadonlySet<string>): string {
  const textOf = (from: number, to: number): string => readText(bytes, from, to);
  const whole = (member: Member): string => textOf(member.start, member.end);
  const parseInner = ({ valueStart, end }: Member): Member[] | undefined =>
    textOf(valueStart, valueStart + 1) === '{' ? membersOf(bytes, valueStart, end) : undefined;

  const members = membersOf(bytes, 0, bytes.length);
  const versions = members.findLast(({ key }) => key === 'versions');
  const listed = (versions && parseInner(versions)) ?? [];
  const published = new Set(listed.map(({ key }) => key));

  const pruneTag = (tag: Member): string[] => {
    const version = String(JSON.parse(textOf(tag.valueStart, tag.end)));
    if (kept.has(version)) return [whole(tag)];
    return tag.key === 'latest'
      ? [textOf(tag.start, tag.valueStart) + JSON.stringify(chooseLatest(kept, version))]
      : [];
  };
  // `time` also has `created` and `modified`, and may list versions that were unpublished.
  const staysInTime = ({ key }: Member): boolean =>
    kept.has(key) || !(published.has(key) || isVersion(key, true));

  const pruneMember = (member: Member): string => {
    let parts: string[] | undefined;
    if (member === versions) parts = listed.filter(({ key }) => kept.has(key)).map(whole);
    else if (member.key === 'time') parts = parseInner(member)?.filter(staysInTime).map(whole);
    else if (member.key === 'dist-tags') parts = parseInner(member)?.flatMap(pruneTag);
    return parts ? `${textOf(member.start, member.valueStart)}{${parts.join(',')}}` : whole(member);
  };
  // No JSON string holds a raw line break, so this puts the document on one line and changes nothing else.
  const document = `{${members
    .filter((member) => member.key !== 'versions' || member === versions)
    .map(pruneMember)
    .join(',')}}`;
  return `${document.replace(/[\r\n]\s*/g, '')}\n`;
}

/** Writes each document of the batch that has a marked version. */
export function prunePackuments(batch: Batch, printed: Printed, extreme: Extreme | undefined): void {
  for (let row = 0; row < batch.count; row++) {
    if (batch.typeOf(row) === RowType.version && !batch.isInPackument(row) && batch.hasVersion(row, true)) {
      throw new Unreadable('--output packuments needs package documents, and this holds rows');
    }
  }
  const documents = new Map<number, { row: number; versions: Set<string> }>();
  batch.marks.forEach((row) => {
    const document = documents.get(batch.recordOf(row)) ?? { row, versions: new Set() };
    documents.set(batch.recordOf(row), document);
    document.versions.add(batch.textOf(row, 'version') ?? '');
  });
  for (const { row, versions } of documents.values()) {
    const kept = extreme ? new Set([findBest(versions, extreme)]) : versions;
    printed.addText(prune(batch.recordBytes(row), kept), kept.size);
  }
}
