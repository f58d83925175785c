// A package document, cut down to what an index needs.

import { DEPENDENCY_LISTS } from '../npm/manifest.js';
import { comparePoints } from '../range/order.js';
import { readPoint } from '../range/version.js';
import { quoted } from '../source/errors.js';
import { entriesOf, isRecord } from '../source/json.js';
import { Passing } from './client.js';

type Members = Record<string, unknown>;

export interface Document {
  readonly name: string;
  readonly 'dist-tags'?: unknown;
  readonly versions?: Members | undefined;
  readonly time?: unknown;
}

const KEPT = [
  ...DEPENDENCY_LISTS.map(([key]) => key),
  'peerDependenciesMeta',
  'deprecated',
  'bundleDependencies',
  'bundledDependencies',
];

function slimManifest(manifest: unknown): unknown {
  if (!isRecord(manifest)) return manifest;
  const slim: Members = {};
  for (const key of KEPT) if (manifest[key] !== undefined) slim[key] = manifest[key];
  return slim;
}

/** Whether the document has this version, or says that it was removed. */
export function accountsFor({ versions = {}, time }: Document, version: string): boolean {
  const times = isRecord(time) ? time : {};
  // A removed version stays in `time`. A package that npm took down has only this placeholder.
  if (version in versions || version in times || times.unpublished || '0.0.1-security' in versions)
    return true;
  // One of the two may have a `v` before it, or build metadata after it.
  const point = readPoint(version);
  return Object.keys({ ...versions, ...times }).some((each) => {
    const other = readPoint(each);
    return point && other && comparePoints(point, other) === 0;
  });
}

/** Throws unless the reply is the package's own document. No part of another reply is quoted: it may repeat a token. */
export function readDocument(name: string, body: Buffer): Document {
  const text = body.toString().trimStart();
  if (text !== '' && !text.startsWith('{'))
    throw new Error('the reply is no package document; is it a login page, or the wrong address?');
  let document: Members;
  try {
    document = JSON.parse(text) as Members;
  } catch {
    throw new Passing('the reply was cut off, or is not valid JSON');
  }
  const { versions, time } = document;
  if (!isRecord(versions) && !(isRecord(time) && time.unpublished))
    throw new Error('the reply is JSON, but no package document');
  if (String(document.name ?? name).toLowerCase() !== name.toLowerCase())
    throw new Error(`the reply is about another package than ${quoted(name)}`);
  const manifests = entriesOf(versions).map(([version, manifest]) => [version, slimManifest(manifest)]);
  return { name, 'dist-tags': document['dist-tags'], versions: Object.fromEntries(manifests), time };
}
