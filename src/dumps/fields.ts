// Which headings fill which field for a request. Tables, Parquet, JSON keys and partitions all start from here.

import type { Field } from '../kernel/rows.js';
import {
  DEPENDENCY,
  DEPENDENT,
  DEPENDENT_VERSION,
  DEPRECATED,
  ECOSYSTEM,
  KIND,
  NAME,
  OPTIONAL,
  PLATFORM,
  PURL,
  RANGE,
  SCOPE,
  TIME,
  VERSION,
} from './headings.js';
import { deriveWants, type Request } from './request.js';

export interface FieldRule {
  readonly field: Field;
  /** The most telling first. There are none if the request has no use for the field. */
  readonly headings: readonly string[];
  /** The user's choice, which stands in for them all. */
  readonly chosen?: string | number | undefined;
}

/** Where only edges are wanted, `--version-column` is their range. */
export function fieldRules(request: Request) {
  const { nameColumn, versionColumn, timeColumn } = request;
  const { versions, details, times, edges } = deriveWants(request);
  const rule = (
    field: Field,
    headings: readonly string[],
    isUsed = true,
    chosen?: string | number,
  ): FieldRule => (isUsed ? { field, headings, chosen } : { field, headings: [] });
  return {
    ecosystem: rule('ecosystem', ECOSYSTEM),
    platform: rule('platform', PLATFORM),
    scope: rule('scope', SCOPE),
    purl: rule('purl', PURL, nameColumn === undefined),
    deprecated: rule('deprecated', DEPRECATED, details),
    time: rule('time', TIME, times, timeColumn),
    name: rule('name', NAME, true, nameColumn),
    version: rule('version', VERSION, true, versions ? versionColumn : undefined),
    kind: rule('kind', KIND, edges),
    optional: rule('optional', OPTIONAL, edges),
    spec: rule('spec', RANGE, edges, versions ? undefined : versionColumn),
    dependency: rule('dependency', DEPENDENCY, edges),
    dependent: rule('dependent', DEPENDENT, edges),
    dependentVersion: rule('dependentVersion', DEPENDENT_VERSION, edges),
  };
}

export type FieldRules = ReturnType<typeof fieldRules>;
