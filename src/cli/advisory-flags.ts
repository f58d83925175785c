// The flags of the commands that read advisories.

import type { AdvisoryOptions } from '../advisories/types.js';
import type { Arguments, Flags } from './command.js';

export const ADVISORY_FLAGS: Flags = {
  'advisory-name-column': {
    value: 'COLUMN',
    help: 'in the advisories, the heading, key or number of the name',
  },
  'advisory-range-column': { value: 'COLUMN', help: 'the same for the range or the versions' },
  'advisory-id-column': { value: 'COLUMN', help: 'the same for the id' },
};

export function readAdvisoryFlags(args: Arguments): AdvisoryOptions {
  return {
    nameColumn: args.get('advisory-name-column'),
    rangeColumn: args.get('advisory-range-column'),
    idColumn: args.get('advisory-id-column'),
  };
}
