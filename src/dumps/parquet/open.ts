import { unpack } from '../../kernel/ids.js';
import { MAX_RECORD_BYTES } from '../../kernel/limits.js';
import type { Codec } from '../../parquet/codecs.js';
import { ColumnReader, TEXTS } from '../../parquet/column.js';
import { type Footer, readFooter } from '../../parquet/footer.js';
import { cutParts, type ParquetPart } from '../../parquet/part.js';
import { headingOf } from '../../parquet/schema.js';
import { joinTexts, textAt } from '../../parquet/texts.js';
import { counted, quoted, Unreadable } from '../../source/errors.js';
import { FileInput, type Input, type Stretch } from '../../source/input.js';
import type { ParquetContents } from '../format.js';
import { holdsKinds, kindColumnByContent } from '../kinds.js';
import { describeFixed } from '../partitions.js';
import type { Request } from '../request.js';
import { type ColumnFields, listFields } from '../tables/columns.js';
import { describeColumns } from '../tables/describe.js';
import { type Choice, chooseColumns } from './choice.js';

/** A value takes about as long to read as this many bytes of a table, and twice that with a slow codec. */
const VALUE_WEIGHT = 12;
const QUICK_CODECS: readonly Codec[] = ['UNCOMPRESSED', 'SNAPPY'];
const SAMPLE_ROWS = 100;

/** The footer comes last, so a stream is held whole, in memory that threads share. */
async function readWholeFile(input: Input): Promise<Stretch> {
  if (input instanceof FileInput) return input.stretch(0, input.available);
  await input.fill(MAX_RECORD_BYTES + 1, MAX_RECORD_BYTES + 1);
  if (input.failure !== undefined) throw input.failure;
  if (input.available > MAX_RECORD_BYTES)
    throw new Unreadable(
      'Parquet from a pipe or in gzip is over the limit of 512 MiB; give it as a plain file',
    );
  const bytes = new Uint8Array(new SharedArrayBuffer(input.available));
  input.peek(0, input.available).copy(bytes);
  return bytes;
}

async function withKindByContent(
  file: Stretch,
  footer: Footer,
  choice: Choice,
  request: Request,
): Promise<ColumnFields> {
  const index = kindColumnByContent(listFields(choice), request);
  const [part] = index < 0 ? [] : cutParts(file, footer, choice);
  const sample = part?.fields.find(({ field }) => field === 'platform');
  if (sample === undefined) return choice.columns;
  const { values, ids } = (await ColumnReader.open(sample.column, TEXTS)).take(
    Math.min(part.end, SAMPLE_ROWS),
  );
  const texts = joinTexts(values);
  return holdsKinds(Array.from(unpack(ids), (id) => textAt(texts, id)))
    ? choice.columns.with(index, 'kind')
    : choice.columns;
}

function hasDictionaries({ fields }: ParquetPart): boolean {
  return fields.every(
    ({ field, column }) => column.hasDictionary || (field !== 'dependency' && field !== 'spec'),
  );
}

export async function openParquet(input: Input, request: Request): Promise<ParquetContents> {
  const file = await readWholeFile(input);
  const footer = await readFooter(file);
  const byHeading = chooseColumns(footer.leaves, request);
  const choice = { ...byHeading, columns: await withKindByContent(file, footer, byHeading, request) };
  const { leaves, columns, lists, fixed } = choice;
  const details: [string, string][] = [['columns', describeColumns(columns, leaves.map(headingOf))]];
  if (lists) details.push(['dependencies', lists.map(({ names }) => quoted(headingOf(names))).join(', ')]);
  details.push(describeFixed(fixed), ['layout', counted(footer.groups.length, 'row group')]);
  const parts = Array.from(cutParts(file, footer, choice), (data) => ({
    part: { format: 'parquet', data },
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
    fixed,
    hasRows: parts.length > 0,
    gaps: choice.gaps,
    hint: 'see --name-column and --version-column',
  };
}
