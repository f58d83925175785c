// The options that `resolve` and `dependents` share.

import { EXTRA_KINDS, maskKinds } from '../../npm/kinds.js';
import type { Fields } from '../../output/templates.js';
import { readChoices } from '../arguments.js';
import type { EdgeOptions } from '../options.js';

export const EDGE_FIELDS: Fields = [
  ['dependent', 'name'],
  ['dependent_version', 'version'],
  ['name', 'dependency'],
  ['range', 'spec'],
];

export function readEdgeOptions(options: EdgeOptions) {
  const extras = readChoices('with', options.with, ['kind', 'time']);
  return {
    kinds: maskKinds(readChoices('include', options.include, EXTRA_KINDS)),
    extraFields: extras.map((field) => [field, field] as const),
    rules: {
      latest: Boolean(options.latest),
      withKind: extras.includes('kind'),
      withTime: extras.includes('time'),
    },
  };
}
