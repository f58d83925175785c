// DuckDB with `semver`, at its best: DuckDB reads, groups and prints the rows on every core and in any order,
// and `semver` sees each distinct version or range once. A table is read from TSV, from Parquet or from
// DuckDB's own file.

const { rmSync } = require('node:fs');
const { DuckDBInstance } = require('@duckdb/node-api');
const Range = require('semver/classes/range');
const { quoted, rangeOrNull } = require('./text.cjs');

const COLUMNS = {
  versions: ['name', 'version'],
  edges: ['dependent', 'dependent_version', 'name', 'range'],
  ranges: ['name', 'range'],
  advisories: ['id', 'name', 'range'],
  picks: ['dependent', 'dependent_version', 'name', 'range', 'resolved', 'status'],
};

/** TSV is described in full, so that no time goes to guessing, and an empty range is not taken for null. */
function tableIn(path, table) {
  if (path.endsWith('.duckdb')) return table;
  if (path.endsWith('.parquet')) return `read_parquet(${quoted(path)})`;
  const columns = COLUMNS[table].map((name) => `'${name}': 'VARCHAR'`).join(', ');
  return `read_csv(${quoted(path)}, auto_detect = false, header = true, delim = '\t', quote = '', escape = '',
    nullstr = '\\N', columns = {${columns}})`;
}

/** A function from a statement to its rows. */
async function open(path, options) {
  const connection = await (await DuckDBInstance.create(path, options)).connect();
  return async (statement, values) => (await connection.runAndReadAll(statement, values)).getRows();
}

const openToRead = (path) => (path.endsWith('.duckdb') ? open(path, { access_mode: 'READ_ONLY' }) : open());

async function write(sql, query, path = '/dev/stdout') {
  await sql(`SET preserve_insertion_order = false;
    COPY (${query}) TO ${quoted(path)} (FORMAT csv, HEADER, DELIMITER '\t', QUOTE '', USE_TMP_FILE false)`);
}

/** Counts or prints the rows whose `column` passes a test. To print, they are read once and kept. */
async function select(sql, rows, column, test, flag) {
  if (flag === '--count') {
    const groups = await sql(`SELECT ${column}, count(*)::INT FROM ${rows} GROUP BY ALL`);
    return groups.reduce((sum, [text, count]) => (test(text) ? sum + count : sum), 0);
  }
  await sql(`SET preserve_insertion_order = false; CREATE TEMP TABLE kept AS FROM ${rows}`);
  const passing = (await sql(`SELECT DISTINCT ${column} FROM kept`)).flat().filter(test);
  const list = `SELECT unnest(string_split(${quoted(passing.join('\t'))}, '\t'))`;
  return write(sql, `FROM kept WHERE ${column} IN (${list})`);
}

/** Joins by name, asks `semver` once for each distinct version and range, joins again and prints these columns. */
async function joinRanges(ranges, path, columns, options) {
  const sql = await open();
  await sql(`SET preserve_insertion_order = false;
    CREATE TEMP TABLE kept AS FROM ${tableIn(path, 'versions')} AS dump JOIN ${ranges} AS policy USING (name)`);
  // A text for each range is much quicker to bring into JavaScript than a row for each pair.
  const groups = await sql(
    `SELECT range, string_agg(version, ' ') FROM (SELECT DISTINCT range, version FROM kept) GROUP BY range`,
  );
  const passing = groups.map(([text, versions]) => {
    const range = new Range(text, options);
    return `${text}\t${versions
      .split(' ')
      .filter((version) => range.test(version))
      .join(' ')}`;
  });
  await sql(
    `CREATE TEMP TABLE passing AS
    SELECT split_part(line, '\t', 1) AS range, unnest(string_split(split_part(line, '\t', 2), ' ')) AS version
    FROM (SELECT unnest(string_split($1, '\n')) AS line)`,
    [passing.join('\n')],
  );
  await write(sql, `SELECT ${columns} FROM kept SEMI JOIN passing USING (range, version)`);
}

const JOBS = {
  ranges: (ranges, path) => joinRanges(tableIn(ranges, 'ranges'), path, 'name, version'),

  affected: (advisories, path) =>
    joinRanges(tableIn(advisories, 'advisories'), path, 'id, name, version', {
      loose: true,
      includePrerelease: true,
    }),

  async convert(table, from, to, rowGroup) {
    const sql = await open();
    const size = rowGroup ? `, ROW_GROUP_SIZE ${rowGroup}` : '';
    await sql(`COPY (FROM ${tableIn(from, table)}) TO ${quoted(to)} (FORMAT parquet${size})`);
  },

  async load(versions, edges, to) {
    rmSync(to, { force: true });
    const sql = await open(to);
    for (const [table, path] of Object.entries({ versions, edges }))
      await sql(`CREATE TABLE ${table} AS FROM ${tableIn(path, table)}`);
    await sql('CHECKPOINT');
  },

  async pairs(path, to) {
    await write(await openToRead(path), 'SELECT DISTINCT name, range FROM edges', to);
  },

  async picks(from, to) {
    const sql = await open(to);
    await sql(
      `CREATE TABLE picks AS SELECT name, range, resolved, status FROM ${tableIn(from, 'picks')}; CHECKPOINT`,
    );
  },

  async resolve(path) {
    await write(await openToRead(path), 'FROM edges JOIN picks USING (name, range)');
  },

  async filter(text, path, flag) {
    const range = new Range(text);
    return select(
      await openToRead(path),
      tableIn(path, 'versions'),
      'version',
      (version) => range.test(version),
      flag,
    );
  },

  async dependents(target, path, flag) {
    const [name, version] = target.split(/(?!^)@/);
    const alias = `npm:${name}@`;
    const rows = `${tableIn(path, 'edges')} WHERE name = ${quoted(name)} OR starts_with(range, ${quoted(alias)})`;
    const admits = (spec) => rangeOrNull(spec.replace(alias, ''))?.test(version);
    return select(await openToRead(path), rows, 'range', admits, flag);
  },

  async reach(target, path) {
    return require('./reach.cjs').countReach(await openToRead(path), ...target.split(/(?!^)@/));
  },
};

const [job, ...args] = process.argv.slice(2);
JOBS[job](...args).then((count) => count !== undefined && console.log(String(count)));
