// Reads what a fetch is asked for: named packages, lists of them, and projects.

import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { readAdvisories } from '../advisories/index.js';
import { readAsProject } from '../inputs/project.js';
import { readText } from '../kernel/text.js';
import { REMOVED } from '../npm/override.js';
import { isPackageName } from '../npm/spec.js';
import type { DeclaredProject } from '../projects/folders/declared.js';
import { MANIFEST } from '../projects/manifests.js';
import type { FolderSource } from '../projects/source.js';
import { DumpError, inFile, quoted } from '../source/errors.js';
import { type NamedSource, readSource } from '../source/source.js';
import type { Unread } from '../source/unread.js';
import type { Want } from './frontier.js';
import type { Routers } from './routers.js';
import { parseNamed, type Seeds } from './seeds.js';

/** What a fetch needs of the run that it is part of. */
export interface FetchRun {
  readonly report: { addUnread(records: Iterable<Unread>): void; note(message: string): void };
  readDeclared(path: string): Promise<DeclaredProject[]>;
  expand(given: readonly NamedSource[], role: 'edges'): Promise<FolderSource[]>;
  failWith(error: unknown): void;
  fail(message: string): void;
  conclude(isFound: boolean): { readonly errors: readonly string[] };
}

/** A package a line, or else advisories in any of their forms. */
export async function readList({ name, ...rest }: NamedSource, run: FetchRun): Promise<Want[]> {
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
    return wants.map((want, index) => {
      const { text, line } = lines[index];
      if (want === undefined)
        throw new DumpError(name, line, `expected NAME or NAME@RANGE, not ${quoted(text)}`);
      return want;
    });
  }
  const { advisories, unread } = await readAdvisories({ name, source: bytes });
  run.report.addUnread(unread);
  return advisories
    .filter((advisory) => isPackageName(advisory.name) && advisory.name !== '*')
    .map((advisory) => ({ name: advisory.name, versions: advisory.versions }));
}

const isManifest = ({ name }: { name: string }): boolean => basename(name) === MANIFEST;

export async function readProjects(
  given: readonly NamedSource[],
  seeds: Seeds,
  routers: Routers,
  run: FetchRun,
): Promise<void> {
  for (const source of given) {
    if (!isManifest(source) && !statSync(source.name, { throwIfNoEntry: false })?.isDirectory()) continue;
    for (const { file, edges, workspaces, rules } of await run.readDeclared(source.name)) {
      const folder = dirname(resolve(file));
      const project = seeds.at(folder);
      for (const name of workspaces.keys()) project.locals.add(name);
      // No range in a document need admit what an override asks for instead.
      for (const { target, spec } of rules.overrides)
        if (spec !== REMOVED && isPackageName(target.name)) project.addDeclared(target.name, spec);
      for (const { name, spec } of edges) {
        project.addDeclared(name, spec);
        const path = /^(?:file:|portal:|(?=\.\.?\/))(.*)/.exec(spec)?.[1];
        if (path !== undefined) routers.addInstalled(resolve(folder, path), folder);
      }
    }
  }
  const locked = (await run.expand(given, 'edges')).filter((source) => !isManifest(source));
  for (const source of locked) {
    try {
      const project = await readAsProject(source);
      seeds.at(dirname(resolve(source.name))).addGraph(project.graph);
      routers.addLockfile(source.name, project);
      run.report.addUnread(project.gaps.map((gap) => ({ source: source.name, ...gap })));
    } catch (error) {
      run.failWith(error);
    }
  }
}
