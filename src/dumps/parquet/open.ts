import { unpack } from '../../kernel/ids.js';
import { MAX_RECORD_BYTES } from '../../kernel/limits.js';
import type { Codec } from '../../parquet/codecs.js';
import { ColumnReader, TEXTS } from '../../parquet/column.js';
import { type Footer, readFooter } from '../../parquet/footer.js';
import { cutParts, type ParquetPart } from '../../parquet/part.js';
import { headingOf, holdsText, type Leaf } from '../../parquet/schema.js';
import { joinTexts, textAt } from '../../parquet/texts.js';
import { counted, quoted } from '../../source/errors.js';
import { FileInput, type Input, type InputStretch, readToEnd } from '../../source/input.js';
import type { ParquetContents } from '../format.js';
import { holdsKinds, kindColumnByContent } from '../kinds.js';
import { chooseOwnColumns } from '../own-columns.js';
import { describePartitions } from '../partitions.js';
import type { Request } from '../request.js';
import { doubtSpareColumn, listSpareColumns } from '../spare-names.js';
import { listFields } from '../tables/columns.js';
import { describeColumns } from '../tables/describe.js';
import { type ColumnChoice, chooseColumns } from './choice.js';

/** A value takes about as long to read as this many bytes of a table, and twice that with a slow codec. */
const VALUE_WEIGHT = 12;
const QUICK_CODECS: readonly Codec[] = ['UNCOMPRESSED', 'SNAPPY'];
const SAMPLE_ROWS = 100;

/** The footer comes last, so a stream is held whole, in memory that threads share. */
async function readWholeFile(input: Input): Promise<InputStretch> {
  if (input instanceof FileInput) return input.stretch(0, input.available);
  const tooLong = 'Parquet from a pipe or in gzip is over the limit of 512 MiB; give it as a plain file';
  const whole = await readToEnd(input, 0, MAX_RECORD_BYTES, tooLong);
  const bytes = new Uint8Array(new SharedArrayBuffer(whole.length));
  bytes.set(whole);
  return bytes;
}

/** The first cells of a column of text. */
async function sampleCells(file: InputStretch, footer: Footer, leaf: Leaf): Promise<string[]> {
  const [part] = cutParts(file, footer, { leaves: [leaf], columns: ['name'] });
  if (part === undefined) return [];
  const reader = await ColumnReader.open(part.fields[0].column, TEXTS);
  const { values, ids } = reader.take(Math.min(part.end, SAMPLE_ROWS));
  const texts = joinTexts(values);
  return Array.from(unpack(ids), (id) => textAt(texts, id));
}

/** Settles what the headings left open by what the columns hold. */
async function checkContents(
  file: InputStretch,
  footer: Footer,
  choice: ColumnChoice,
  request: Request,
): Promise<ColumnChoice> {
  const { leaves, columns, lists } = choice;
  const gaps = [...choice.gaps];
  for (const index of lists ? [] : listSpareColumns(leaves.map(headingOf), request, columns)) {
    const leaf = leaves[index];
    if (leaf.depth === 0 && leaf.element.type === 'BYTE_ARRAY' && holdsText(leaf))
      gaps.push(...doubtSpareColumn(headingOf(leaf), await sampleCells(file, footer, leaf), request));
  }
  const index = kindColumnByContent(listFields(choice));
  const isKind = index in leaves && holdsKinds(await sampleCells(file, footer, leaves[index]));
  return { ...choice, gaps, columns: isKind ? columns.with(index, 'kind') : columns };
}

function hasDictionaries({ fields }: ParquetPart): boolean {
  return fields.every(
    ({ field, column }) => column.hasDictionary || (field !== 'dependency' && field !== 'spec'),
  );
}

export async function openParquet(input: Input, request: Request): Promise<ParquetContents> {
  const file = await readWholeFile(input);
  const footer = await readFooter(file);
  const choice = await checkContents(file, footer, chooseColumns(footer.leaves, request), request);
  const { leaves, columns, lists, fromPartitions } = choice;
  const details: [string, string][] = [['columns', describeColumns(columns, leaves.map(headingOf))]];
  if (lists) details.push(['dependencies', lists.map(({ names }) => quoted(headingOf(names))).join(', ')]);
  details.push(describePartitions(fromPartitions), ['layout', counted(footer.groups.length, 'row group')]);
  const names = [...new Set(footer.leaves.map(({ path }) => path[0]))];
  const given = leaves.filter((_, at) => columns[at] === 'name' || columns[at] === 'version').map(headingOf);
  const ownColumns = chooseOwnColumns(names, (index) => given.includes(names[index]), request);
  const own = ownColumns.flatMap(({ heading, index }) =>
    index === undefined ? [] : { heading, name: names[index] },
  );
  const parts = Array.from(cutParts(file, footer, { ...choice, own }), (data) => ({
    part: { format: 'parquet', data },
    rows: data.end - data.start,
    weight:
      VALUE_WEIGHT *
      data.values *
      (data.fields.every(({ column }) => QUICK_CODECS.includes(column.codec)) ? 1 : 2),
  }));
  return {
    kind: 'parquet',
    format: 'parquet',
    details,
    parts,
    weight: parts.reduce((sum, { weight }) => sum + weight, 0),
    isCoded: lists === undefined && parts.every(({ part }) => hasDictionaries(part.data)),
    named: listFields(choice).some((field) => field === 'name' || field === 'purl'),
    fromPartitions,
    ownColumns,
    hasRows: parts.length > 0,
    gaps: choice.gaps,
    hint: 'see --name-column and --version-column',
  };
}
