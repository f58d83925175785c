// Reads a source as a project's graph, for the questions that need no rows.

import { basename, dirname } from 'node:path';
import { readOpenedProject, readProjectFile } from '../projects/contents.js';
import { examine, ownsManifests } from '../projects/folders/found.js';
import { PROJECT_FORMATS, type Project } from '../projects/read.js';
import type { FolderSource } from '../projects/source.js';
import { inFile, Unreadable } from '../source/errors.js';
import type { FileTree } from '../source/file-tree.js';
import { walk } from '../source/folder.js';
import { findFormat, openFile } from './dump.js';

/** Throws `DumpError`. `format` overrides detection for a file that was given by itself. */
export async function readAsProject(
  source: FolderSource,
  format?: string,
  signal?: AbortSignal,
): Promise<Project> {
  try {
    if ('file' in source) return await readProjectFile(source.file);
    if ('read' in source) return source.read();
    const [project, { input }] = await openFile(source, signal, async (head, opened) => {
      const names = findFormat(head, format)?.names;
      const found = PROJECT_FORMATS.find(({ name }) => names?.includes(name));
      if (found) return readOpenedProject(found, opened, source.name);
      if (!head.isFinal) return undefined;
      throw new Unreadable(
        'this is no lockfile and no SBOM; for a list of versions, use `semsieve affected`',
      );
    });
    input.close();
    return project;
  } catch (error) {
    signal?.throwIfAborted();
    throw inFile(source.name, error);
  }
}

/** Reads one file of any tree as a search of its folder would. Undefined if it is no lockfile and no SBOM. */
export async function readProjectInTree(path: string, tree: FileTree): Promise<Project | undefined> {
  const [folder] = walk(dirname(path), { tree, unread: [] });
  const file = basename(path);
  const kind = examine(folder, file);
  if (kind === undefined) return undefined;
  if (kind.format === undefined) return readAsProject({ name: path, source: tree.toSource(path) });
  const isOwn = ownsManifests({ file, ...kind }, folder.files);
  return readProjectFile({ format: kind.format.name, path, folder: isOwn ? folder.path : undefined }, tree);
}
