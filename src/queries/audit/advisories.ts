// The advisories of an audit: those of its TARGET, and those of each `--advisories` file.

import type { DescribedAdvisory } from '../../advisories/about.js';
import type { AdvisoryColumns, AuditOptions } from '../options.js';
import { nameInputs, type Run, type TargetInput } from '../run.js';

/** An entry with no id is numbered. In the added files its id also has the file's name, as in `today.txt#3`. */
export async function readAllAdvisories(
  run: Run,
  target: TargetInput,
  options: AdvisoryColumns & Pick<AuditOptions, 'advisories'>,
): Promise<DescribedAdvisory[]> {
  const sets = [await run.readAdvisories(target, options, true)];
  const names = new Set<string>();
  for (const [index, { name, source }] of nameInputs(options.advisories).entries()) {
    // All streams have one name, so each later one gets its place in the list too.
    const isNamesake = names.has(name) && typeof source !== 'string' && !(source instanceof URL);
    names.add(name);
    const named = { name: isNamesake ? `${name}${index + 1}` : name, source };
    sets.push(await run.readAdvisories(named, { ...options, idsNameFile: true }, true));
  }
  return sets.flatMap(({ advisories }) => advisories);
}
