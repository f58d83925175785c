// What `fetch` is asked for.

import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { readAdvisories } from '../advisories/index.js';
import { parseNamed, Seeds } from '../fetch/seeds.js';
import { rowsOfPart } from '../inputs/formats.js';
import { readText } from '../kernel/text.js';
import { isPackageName } from '../npm/spec.js';
import { MANIFEST } from '../projects/manifests.js';
import type { Project } from '../projects/read.js';
import { DumpError, inFile, printable, quoted } from '../source/errors.js';
import { type NamedSource, readSource } from '../source/source.js';
import { type Arguments, UsageError } from './command.js';
import type { Run } from './run.js';
import { nameSources } from './sources.js';

/** A package a line, or else advisories in any of their forms. */
async function addListed({ name, ...rest }: NamedSource, seeds: Seeds, run: Run): Promise<void> {
  const bytes = await readSource({ name, ...rest }).catch((error: unknown) => {
    throw inFile(name, error);
  });
  const lines = readText(bytes)
    .split(/\r\n?|\n/)
    .map((line, index) => ({ text: line.replace(/(?:^|\s)#.*/, '').trim(), line: index + 1 }))
    .filter(({ text }, index) => text !== '' && !(index === 0 && /^(?:name|package)s?$/i.test(text)));
  const wants = lines.map(({ text }) => parseNamed(text));
  // Every advisory has versions, so lines that are mostly bare names are a plain list.
  const bare = lines.filter(({ text }) => isPackageName(text)).length;
  if (wants.length > 0 && (!wants.includes(undefined) || 2 * bare > lines.length)) {
    for (const [index, want] of wants.entries()) {
      const { text, line } = lines[index];
      if (want === undefined)
        throw new DumpError(name, line, `expected NAME or NAME@RANGE, not ${quoted(text)}`);
      seeds.addNamed(want);
    }
    return;
  }
  const { advisories, unread } = await readAdvisories({ name, source: bytes });
  run.report.addUnread(unread);
  for (const advisory of advisories)
    if (isPackageName(advisory.name) && advisory.name !== '*') seeds.addNamed(advisory);
}

async function addProjects(given: readonly NamedSource[], seeds: Seeds, run: Run): Promise<void> {
  const isManifest = ({ name }: { name: string }): boolean => basename(name) === MANIFEST;
  for (const source of given) {
    if (!isManifest(source) && !statSync(source.name, { throwIfNoEntry: false })?.isDirectory()) continue;
    for (const { file, edges, workspaces } of await run.readDeclared(source.name)) {
      const npmrc = join(dirname(file), '.npmrc');
      if (relative('', dirname(file)) !== '' && existsSync(npmrc))
        run.report.note(`${printable(npmrc)} is not read; if it names a registry, run fetch in its folder`);
      for (const name of workspaces.keys()) seeds.addWorkspace(name);
      for (const { name, spec } of edges) seeds.addDeclared(name, spec);
    }
  }
  const locked = (await run.expand(given, 'edges')).filter((source) => !isManifest(source));
  const dumps = run.open(locked, { subject: 'versions', needsProjects: true });
  for await (const { name, contents, opened } of dumps) {
    opened?.input.close();
    try {
      for (const { part } of contents.kind === 'project' ? contents.parts : []) {
        for (const { project, gaps = [] } of await rowsOfPart(part)) {
          seeds.addGraph((project as Project).graph);
          run.report.addUnread(gaps.map((gap) => ({ source: name, ...gap })));
        }
      }
    } catch (error) {
      dumps.fail(error);
    }
  }
}

export async function readSeeds(args: Arguments, run: Run): Promise<Seeds> {
  const seeds = new Seeds();
  for (const text of args.all('package')) {
    const want = parseNamed(text);
    if (want === undefined) throw new UsageError(`--package takes NAME or NAME@RANGE, not ${quoted(text)}`);
    seeds.addNamed(want);
  }
  const lists = args.all('packages');
  const isNamed = args.has('package') || lists.length > 0;
  const paths = [...lists, ...(args.operands.length > 0 || isNamed ? args.operands : ['.'])];
  const sources = paths.length > 0 ? nameSources(paths) : [];
  for (const list of sources.slice(0, lists.length)) await addListed(list, seeds, run);
  await addProjects(sources.slice(lists.length), seeds, run);
  run.report.addUnread(
    [...seeds.badNames].map((name) => ({
      source: undefined,
      reason: `a project needs ${quoted(name)}, which is no package name`,
    })),
  );
  return seeds;
}
