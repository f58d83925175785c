import { Table, tableFromIPC, tableToIPC, Utf8, vectorFromArray } from 'apache-arrow';
import semver from 'semver';
import { expect, test } from 'vitest';
import { satisfiesColumn } from '../../examples/arrow.js';
import { run } from '../support/process.js';

test('workers query a shared table at once', async () => {
  expect(
    (await run(process.execPath, ['examples/shared-table.js'])).stdout,
  ).toBe(`^1.0.0: 85714 versions, up to 1.99999.0
>=8: 171428 versions, up to 9.99998.0
~3.2.0-rc.0: 1 versions, up to 3.2.0
<0.0.0: 0 versions, up to null
`);
});

test('the Arrow example runs', async () => {
  expect((await run(process.execPath, ['examples/arrow.js'])).stdout).toBe(
    '[ true, null, true, false, false ]\n',
  );
});

test('an Arrow column may be sliced, chunked, read from IPC, and have nulls or none', () => {
  const texts = Array.from({ length: 200 }, (_, row) =>
    row % 7 === 3 ? null : row % 11 ? `${row % 3}.${row}.0` : 'é',
  );
  const column = vectorFromArray(texts, new Utf8());
  const stored = tableFromIPC(tableToIPC(new Table({ column }))).getChild('column');
  for (const versions of [
    column,
    column.slice(13, 150),
    column.slice(4, 9),
    column.slice(5, 5),
    column.slice(70).concat(column),
    stored.slice(9),
  ]) {
    const expected = [...versions].map((version) =>
      version === null ? null : semver.satisfies(version, '^1.20'),
    );
    expect([...satisfiesColumn(versions, '^1.20')]).toEqual(expected);
  }
});
