// Projects as inputs of the pipeline.

import type { DumpFormat, ProjectContents } from '../dumps/format.js';
import type { Request } from '../dumps/request.js';
import { MAX_RECORD_BYTES, MEBIBYTE } from '../kernel/limits.js';
import { readText } from '../kernel/text.js';
import { inFile, lineAt } from '../source/errors.js';
import { DISK } from '../source/file-tree.js';
import { decodeText, readTextFile } from '../source/small-files.js';
import type { Opened } from '../source/source.js';
import { readWhole } from '../source/source.js';
import type { ProjectFormat } from './format.js';
import { findOwnFolder, PROJECT_FORMATS, type Project, readProject } from './read.js';
import { makeRows } from './rows.js';
import type { ProjectFile, ProjectSource } from './source.js';

/** A usual lockfile takes about as long as this much plain text. */
export const FILE_WEIGHT = 5 * MEBIBYTE;

export async function readProjectFile(
  { format: name, path, folder, isLeftover }: ProjectFile,
  tree = DISK,
): Promise<Project> {
  const format = PROJECT_FORMATS.find((each) => each.name === name) as ProjectFormat;
  const project = await readProject(format, await readTextFile(path, tree), folder, tree);
  return isLeftover ? { ...project, gaps: [], folder: undefined } : project;
}

/** A file that was given by itself. Through a pipe, it has no manifests. */
export async function readOpenedProject(
  format: ProjectFormat,
  opened: Opened,
  name: string,
): Promise<Project> {
  const folder = opened.size === undefined ? undefined : findOwnFolder(format, name);
  return readProject(format, readText(await readWhole(opened)), folder);
}

export function findLine(text: string, sought: string): number | undefined {
  return sought && text.includes(sought) ? lineAt(text, text.indexOf(sought)) : undefined;
}

function describeProject(format: string, project: Project, request: Request): ProjectContents {
  const rows = makeRows(project, request);
  return {
    kind: 'project',
    format,
    parts: [{ part: { rows }, weight: 1 }],
    weight: 1,
    named: true,
    hasRows: rows.count > 0,
    findLine: (sought) => findLine(project.text ?? '', sought),
  };
}

/** A folder may have thousands of files, so one is not read until its part is, on whichever thread that happens. */
export function describeSource(source: ProjectSource, request: Request): ProjectContents {
  if ('read' in source) return describeProject('node_modules', source.read(), request);
  const { file } = source;
  return {
    kind: 'project',
    format: file.format,
    parts: [{ part: { format: file.format, data: { file, request } }, weight: FILE_WEIGHT }],
    weight: FILE_WEIGHT,
    named: true,
    hasRows: true,
    findLine: (sought) => findLine(decodeText(DISK.readStart(file.path, MAX_RECORD_BYTES)), sought),
  };
}

export function asFormat(format: ProjectFormat): DumpFormat {
  return {
    names: [format.name],
    detect: format.detect,
    read: async (_, request, opened, name) =>
      describeProject(format.name, await readOpenedProject(format, opened, name), request),
    async readPart(data) {
      const { file, request } = data as { file: ProjectFile; request: Request };
      try {
        return [makeRows(await readProjectFile(file), request)];
      } catch (error) {
        throw inFile(file.path, error);
      }
    },
  };
}
