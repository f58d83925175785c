// What the keys of a package document mean to the kernel, as npm spells them.

import type { KeyMeaning } from '../kernel/dialect.js';
import { DEPENDENCY_LISTS } from './manifest.js';

export const DOCUMENT_KEYS: readonly KeyMeaning[] = [
  ...DEPENDENCY_LISTS.map(([key, kind]) => ({ key, role: 'dependencies', kind }) as const),
  { key: 'versions', role: 'versions' },
  { key: 'dist-tags', role: 'distTags' },
  { key: 'time', role: 'time' },
  { key: 'unpublished', role: 'unpublished' },
  { key: 'peerDependenciesMeta', role: 'peerMeta' },
];
