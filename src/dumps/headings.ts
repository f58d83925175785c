// The usual headings and JSON keys of each field, the most telling first. Dumps, advisories and tables of accepted
// findings all draw on these.

export const PACKAGE = [
  'package name',
  'package',
  'pkg name',
  'pkg',
  'module name',
  'module',
  'name',
  'library name',
  'library',
  'component name',
  'component',
];
export const NAME = [...PACKAGE, 'project name'];
export const VERSION = [
  'version',
  'package version',
  'version number',
  'installed version',
  'pkg version',
  'number',
  'semver',
  'ver',
  'num',
  'release',
];
export const RANGE = [
  'range',
  'version range',
  'spec',
  'specifier',
  'dependency requirements',
  'requirements',
  'requirement',
  'constraint',
];
export const DEPENDENCY = ['dependency name', 'dependency', 'dep name', 'dep'];
export const DEPENDENT = ['dependent', 'dependent name'];
export const DEPENDENT_VERSION = ['dependent version'];
/** These may also head an operating system, or a kind of file. */
export const PLATFORM = ['system', 'platform', 'registry', 'type'];
export const ECOSYSTEM = ['ecosystem', 'package ecosystem', 'package manager', 'package type'];
export const SCOPE = ['namespace', 'scope', 'group', 'package namespace', 'package scope'];
export const PURL = ['purl', 'package url'];
export const TIME = [
  'published at',
  'upstream published at',
  'published timestamp',
  'published',
  'publish time',
  'publish date',
  'published date',
  'published time',
  'released at',
  'release date',
  'release time',
  'released',
  'time',
  'timestamp',
  'date',
  'created at',
  'created',
];
export const KIND = ['dependency kind', 'dependency type', 'dep kind', 'dep type', 'kind'];
export const OPTIONAL = ['optional dependency', 'is optional', 'optional'];
export const DEPRECATED = ['deprecated', 'is deprecated'];
export const ADVISORY_ID = [
  'id',
  'advisory id',
  'advisory',
  'vulnerability id',
  'vuln id',
  'ghsa id',
  'ghsa',
  'osv id',
  'github advisory id',
];

/** `Package Name`, `package_name` and `packageName` are one heading. */
export function normalise(heading: string): string {
  return heading.toLowerCase().replace(/[\s_.-]/g, '');
}

/** The words of a heading, in small letters. A number in it only tells twins apart, and is left out. */
export function splitWords(heading: string): string {
  const words = heading.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
  return words.replace(/[^\p{L}]+/gu, ' ').trim();
}

/** A pattern for what `splitWords` gives, which matches just these headings. */
export const oneOf = (...headings: string[]): RegExp => new RegExp(`^(?:${headings.join('|')})$`);

export function isAmong(headings: readonly string[], cell: string): boolean {
  const normal = normalise(cell);
  return headings.some((heading) => normalise(heading) === normal);
}
