import type { JoinData } from '../../kernel/join.js';
import { textsOf } from '../../kernel/text.js';
import { type Advisory, EVERY_PACKAGE } from '../../npm/advisory.js';
import { idIn, packJoin } from '../../table/package-sets.js';

/** For each package, all the versions that any of the advisories covers. */
export function joinAdvisories(advisories: readonly Advisory[]): JoinData {
  const names = new Map<string, number>();
  const sets = new Map<Advisory['versions'], number>();
  const [nameIds, setIds]: number[][] = [[], []];
  for (const { name, versions } of advisories) {
    nameIds.push(name === EVERY_PACKAGE ? -1 : idIn(names, name));
    setIds.push(idIn(sets, versions));
  }
  // An advisory on every package is on those that have their own too.
  for (const setId of setIds.filter((_, row) => nameIds[row] < 0)) {
    for (let id = 0; id < names.size; id++) {
      nameIds.push(id);
      setIds.push(setId);
    }
  }
  const distinct = [...sets.keys()];
  return packJoin({
    names: textsOf([...names.keys()]),
    nameIds,
    setIds,
    setCount: sets.size,
    setOf: (id) => distinct[id],
  });
}
