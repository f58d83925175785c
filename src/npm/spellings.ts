import { nameBeside } from './purl.js';

/**
 * The names that count for a package with a purl. The purl may have lost the capitals of `JSONStream`, or
 * the file may show `jquery` as `jQuery`, so both do. A capital that only starts a word is for show.
 */
export function spellingsOf(own: string, fromPurl: string): string[] {
  const spelt = /.[A-Z]/.test(own) ? nameBeside(own, fromPurl) : fromPurl;
  return spelt === fromPurl ? [fromPurl] : [spelt, fromPurl];
}
