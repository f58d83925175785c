// Reads the package.json files that `--project` names.

import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Project } from '../../registry/reach/projects.js';
import { DumpError, inFile, quoted, Unreadable } from '../../source/errors.js';
import { walk } from '../../source/folder.js';
import { entriesOf, isRecord, parseJson } from '../../source/json.js';
import type { Notice } from '../../source/notice.js';
import { readSmallJson, textOf } from '../../source/small-files.js';
import { nameSource, openSource, readWhole } from '../../source/source.js';
import type { Run } from '../run.js';

const MANIFEST = 'package.json';
const SECTIONS = ['dependencies', 'optionalDependencies', 'devDependencies', 'peerDependencies'];
/** Keys of the other JSON files that might be given by mistake: lockfiles, package documents and SBOMs. */
const FOREIGN_KEYS = ['lockfileVersion', 'dist-tags', 'versions', 'bomFormat', 'spdxVersion'];

/** A project with no name goes by its file. */
function projectOf(file: string, manifest: unknown, withPeers: boolean): Project {
  const isForeign = (record: object): boolean =>
    !file.endsWith(MANIFEST) &&
    (FOREIGN_KEYS.some((key) => key in record) || !['name', ...SECTIONS].some((key) => key in record));
  if (!isRecord(manifest) || isForeign(manifest))
    throw new Unreadable(
      'this is not a package.json; to check a lockfile or an SBOM, use `semsieve affected`',
    );
  const [plain, optional, dev, peers] = SECTIONS.map((section) => {
    if (!isRecord(manifest[section] ?? {})) throw new Unreadable(`${section} is not an object`);
    return entriesOf(manifest[section]).map(([name, spec]): [string, string] => {
      if (typeof spec !== 'string') throw new Unreadable(`in ${section}, ${quoted(name)} has no range`);
      return [name, spec];
    });
  });
  const meta = new Map(entriesOf(manifest.peerDependenciesMeta));
  const isRequired = ([name]: [string, string]): boolean =>
    !new Map(entriesOf(meta.get(name))).get('optional');
  const { name, version } = manifest;
  return {
    name: typeof name === 'string' && name !== '' ? name : file,
    version: typeof version === 'string' ? version : '',
    edges: [...new Map([...plain, ...optional]), ...dev, ...(withPeers ? peers.filter(isRequired) : [])],
  };
}

function manifestsUnder(root: string, run: Run): string[] {
  const notices: Notice[] = [];
  const enters = (name: string): boolean => name !== 'node_modules' && name !== '.git';
  const files: string[] = [];
  for (const folder of walk(root, { notices, enters })) {
    if (folder.files.includes(MANIFEST)) files.push(folder.pathOf(MANIFEST));
    if (folder.others.includes(MANIFEST))
      run.fail(inFile(folder.pathOf(MANIFEST), 'this is no file').message);
  }
  for (const notice of notices) run.report.notice(notice);
  if (files.length === 0) throw new DumpError(root, undefined, 'this folder holds no package.json');
  return files;
}

/** It may be a pipe. */
async function readGiven(path: string): Promise<unknown> {
  const opened = await openSource(nameSource(path));
  try {
    return parseJson(textOf(await readWhole(opened)));
  } finally {
    opened.input.close();
  }
}

const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** By name, and else in the order of their files. Under a folder, one that cannot be read does not hide the others. */
export async function readProjects(
  paths: readonly string[],
  withPeers: boolean,
  run: Run,
): Promise<Project[]> {
  const projects = new Map<string, Project>();
  for (const path of paths) {
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    for (const file of isFolder ? manifestsUnder(path, run) : [path]) {
      try {
        const manifest = isFolder ? readSmallJson(file) : await readGiven(file);
        projects.set(resolve(file), projectOf(file, manifest, withPeers));
      } catch (error) {
        if (!isFolder) throw inFile(file, error);
        run.failWith(inFile(file, error));
      }
    }
  }
  return [...projects.values()].sort((a, b) => compare(a.name, b.name));
}
