// Projects as inputs of the pipeline.

import type { Format, ProjectContents } from '../dumps/format.js';
import type { Request } from '../dumps/request.js';
import { MAX_RECORD_BYTES, MEBIBYTE } from '../kernel/limits.js';
import { readText } from '../kernel/text.js';
import { inFile, lineAt } from '../source/errors.js';
import { decodeText, readStart, readTextFile } from '../source/small-files.js';
import { readWhole } from '../source/source.js';
import type { ProjectFormat } from './format.js';
import { findOwnFolder, type Project, readProject } from './read.js';
import { makeRows } from './rows.js';
import type { ProjectSource } from './source.js';

/** A usual lockfile takes about as long as this much plain text. */
const FILE_WEIGHT = 5 * MEBIBYTE;

/** A lockfile or an SBOM on disk, as plain data. */
export interface ProjectFile {
  readonly path: string;
  /** Where its manifests are, if they are its own. */
  readonly folder: string | undefined;
  /** Whether its package manager ignores it, so that nothing is lost if it is out of date. */
  readonly isLeftover?: boolean;
}

export async function readProjectFile(
  format: ProjectFormat,
  { path, folder, isLeftover }: ProjectFile,
): Promise<Project> {
  const project = await readProject(format, await readTextFile(path), folder);
  return isLeftover ? { ...project, gaps: [], folder: undefined } : project;
}

function findLine(text: string, sought: string): number | undefined {
  return sought && text.includes(sought) ? lineAt(text, text.indexOf(sought)) : undefined;
}

export function describeProject(
  format: string,
  project: Project,
  request: Request,
  text = '',
): ProjectContents {
  const rows = makeRows(project, request);
  return {
    kind: 'project',
    format,
    parts: [{ part: { rows }, weight: 1 }],
    weight: 1,
    named: true,
    hasRows: rows.count > 0,
    findLine: (sought) => findLine(text, sought),
  };
}

/** A folder may have thousands, so one is not read until its part is, on whichever thread that happens. */
export function projectAt(format: ProjectFormat, file: ProjectFile): ProjectSource {
  return {
    name: file.path,
    open: (request) => ({
      kind: 'project',
      format: format.name,
      parts: [{ part: { format: format.name, data: { file, request } }, weight: FILE_WEIGHT }],
      weight: FILE_WEIGHT,
      named: true,
      hasRows: true,
      findLine: (sought) => findLine(decodeText(readStart(file.path, MAX_RECORD_BYTES)), sought),
    }),
  };
}

export function asFormat(format: ProjectFormat): Format {
  return {
    names: [format.name],
    isProject: true,
    detect: format.detect,
    async read(_, request, opened, name) {
      const text = readText(await readWhole(opened));
      const folder = opened.size === undefined ? undefined : findOwnFolder(format, name);
      return describeProject(format.name, await readProject(format, text, folder), request, text);
    },
    async readPart(data) {
      const { file, request } = data as { file: ProjectFile; request: Request };
      try {
        return [makeRows(await readProjectFile(format, file), request)];
      } catch (error) {
        throw inFile(file.path, error);
      }
    },
  };
}
