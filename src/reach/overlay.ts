import { NO_TIME, RowType, Trait } from '../kernel/rows.js';
import { RegistryBuilder } from '../registry/build/builder.js';
import { Columns } from '../registry/columns.js';
import { RowFlag } from '../registry/layout.js';
import { RowsBuilder } from '../registry/rows-builder.js';
import type { Releases } from './releases.js';

/** A copy of some packages, with no edges, in which the given versions are listed. */
function copyWith(releases: Releases, unlisted: ReadonlyMap<number, ReadonlySet<string>>): Columns {
  const { columns } = releases;
  const builder = new RegistryBuilder();
  const writer = new RowsBuilder(['name', 'version', 'tag']);
  const { firstTag, tagNames, tagRows } = columns.raw;
  for (const [id, versions] of unlisted) {
    const name = writer.addText(releases.packageNameOf(id));
    const add = (type: number, traits: number, time: number, version?: string, tag?: string): void => {
      const index = writer.addRow();
      writer.types[index] = type;
      writer.traits[index] = traits;
      writer.setTime(index, time);
      writer.ids[0][index] = name;
      writer.ids[1][index] = version === undefined ? -1 : writer.addText(version);
      writer.ids[2][index] = tag === undefined ? -1 : writer.addText(tag);
    };
    add(RowType.document, Trait.hasTags, NO_TIME);
    const left = new Set(versions);
    for (let [row, end] = releases.rowsOf(id); row < end; row++) {
      const flags = columns.flagsOf(row);
      const version = columns.versionOf(row);
      const isListed = left.delete(version) || (flags & RowFlag.listed) !== 0;
      const traits = flags & (Trait.described | Trait.deprecated);
      if (isListed || flags & RowFlag.removed)
        add(isListed ? RowType.version : RowType.time, traits, columns.timeOf(row), version);
    }
    for (const version of left) add(RowType.version, 0, NO_TIME, version);
    const tags = releases.isAdded(id) ? [0, 0] : [firstTag.at(id), firstTag.at(id + 1)];
    for (let [tag, end] = tags; tag < end; tag++)
      add(RowType.tag, 0, NO_TIME, columns.versionOf(tagRows.at(tag)), columns.specs.at(tagNames.at(tag)));
    if (writer.isFull) builder.add(writer.take());
  }
  builder.add(writer.take());
  return Columns.of(builder.finish());
}

/**
 * Removed and missing targets count as published. The registry cannot change and may be huge, so edges
 * to their packages are resolved in a small registry of only those packages.
 */
export class Overlay {
  readonly columns: Columns;
  /** For each package of the registry that is here, its number here. */
  readonly ids = new Map<number, number>();
  /** For each row here, the same release's row among `Releases`. */
  readonly rows: Uint32Array;
  /** The rows, among `Releases`, of the versions that are listed only here. */
  readonly published: number[] = [];
  readonly #places = new Map<number, number>();

  /** `unlisted` has, for some packages, the versions to publish. Those that have no row are added to `releases`. */
  constructor(releases: Releases, unlisted: ReadonlyMap<number, ReadonlySet<string>>) {
    const whole = releases.columns;
    const columns = copyWith(releases, unlisted);
    this.columns = columns;
    this.rows = new Uint32Array(columns.rowCount);
    for (const [id, versions] of unlisted) {
      const name = releases.packageNameOf(id);
      const here = columns.find(name);
      this.ids.set(id, here);
      const rowOf = new Map<string, number>();
      for (let [row, end] = releases.rowsOf(id); row < end; row++) rowOf.set(whole.versionOf(row), row);
      for (let place = columns.firstRow(here), end = columns.firstRow(here + 1); place < end; place++) {
        const version = columns.versionOf(place);
        const row = rowOf.get(version) ?? releases.add(name, version, id);
        this.rows[place] = row;
        this.#places.set(row, place);
        if (versions.has(version)) this.published.push(row);
      }
    }
  }

  /** The row here of a row among `Releases`, if its package is here. */
  placeOf(row: number): number | undefined {
    return this.#places.get(row);
  }
}
