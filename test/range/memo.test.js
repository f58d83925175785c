import { intersects, satisfies } from 'semsieve';
import semver from 'semver';
import { expect, test } from 'vitest';
import { SETTINGS } from '../support/oracle.js';

test('answers are the same whether a range is remembered or parsed for one call', () => {
  const shapes = (n) => [
    `^1.${n}.0`,
    `1.${n}.0-rc.${n}`,
    `>=1.${n}.0-0${n} <2 || 3`,
    `1.${n} - 2`,
    `tag${n}`,
  ];
  for (let n = 0; n < 1500; n++) {
    const options = SETTINGS[n % SETTINGS.length];
    for (const range of shapes(n)) {
      const version = n % 3 ? `1.${n}.0-rc.${n}` : '1.700.0';
      expect(satisfies(version, range, options), range).toBe(semver.satisfies(version, range, options));
    }
    expect(intersects(`~1.${n}`, '>=1.700', options)).toBe(n >= 700);
  }
});
