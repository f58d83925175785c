// npm's settings, from where npm reads them.

import { existsSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { parseNpmrc } from '../managers/npm.js';
import type { ReadSettings, Setting } from '../managers/registries.js';
import { quoted } from '../source/errors.js';

/** `${NAME}`; npm's `${NAME?}`; and `${NAME-fallback}` or `${NAME:-fallback}`, as in Yarn and pnpm. */
const VARIABLE = /(?<!\\)\$\{([^${}?]+?)(?:(\?)|(:?)-([^{}]*))?\}/g;

export const expand = (text: string, onUnset: (name: string) => string): string =>
  text.replace(VARIABLE, (_, name: string, isOptional, needsText, fallback?: string) => {
    const value = needsText ? process.env[name] || undefined : process.env[name];
    return value ?? fallback ?? (isOptional ? '' : onUnset(name));
  });

/** Throws if the value needs a variable that is not set. npm would send the variable's name as a token. */
export const expandSetting = (key: string, text: string): string =>
  expand(text, (name) => {
    throw new Error(`the setting ${quoted(key)} needs the variable ${name}, which is not set`);
  });

/** A key of credentials has no scheme, and one slash after its path. */
export const expandKey = (key: string): string =>
  expand(key, () => '')
    .replace(/^https?:/, '')
    .replace(/\/+:/, '/:');

const toPath = (text: string): string => resolve(text.replace(/^~(?=[\\/])/, homedir()));

/** The file inside npm's own folder, where an installer may say where the machine's file is. */
function findBuiltIn(): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter).filter(Boolean), dirname(process.execPath)];
  return folders
    .filter((folder) => existsSync(join(folder, 'npm')))
    .flatMap((folder) => [
      resolve(realpathSync(join(folder, 'npm')), '../..'),
      join(folder, 'node_modules/npm'),
    ])
    .filter((folder) => existsSync(join(folder, 'bin/npm-cli.js')))
    .map((folder) => join(folder, 'npmrc'))[0];
}

function listVariables(): Setting[] {
  // Of two spellings of one variable, npm takes the later.
  return Object.entries(process.env)
    .reverse()
    .flatMap(([variable, value]): Setting[] => {
      const key = /^npm_config_(.+)/i.exec(variable)?.[1];
      if (!key || !value) return [];
      return [[key.startsWith('//') ? key : key.replace(/(?!^)_/g, '-').toLowerCase(), value]];
    });
}

export class Npmrc {
  /** The strongest first, and with those that a stronger one hides. */
  readonly settings: Setting[] = [];
  /** The paths of the current project's files among them. */
  readonly files = new Set<string>();
  readonly #values = new Map<string, string>();

  /** What was added earlier is stronger. */
  add(settings: readonly Setting[]): this {
    for (const [written, value] of settings) {
      const key = expandKey(written);
      this.settings.push([key, value]);
      if (!this.#values.has(key)) this.#values.set(key, value === 'null' ? '' : value);
    }
    return this;
  }

  /** From the option, the environment, and the files of the current project's `folders`, the user, the machine and npm. */
  static async read(
    registry: string | undefined,
    folders: readonly string[],
    read: ReadSettings,
  ): Promise<Npmrc> {
    const readFile = async (path: string | undefined): Promise<readonly Setting[]> =>
      path === undefined ? [] : (await read(path, parseNpmrc)).settings;
    const npmrc = new Npmrc()
      .add(registry === undefined ? [] : [['registry', registry]])
      .add(listVariables());
    const builtIn = new Npmrc().add(await readFile(findBuiltIn()));
    const findPath = (key: string): string | undefined => npmrc.getPath(key) ?? builtIn.getPath(key);
    for (const folder of folders) npmrc.files.add(join(folder, '.npmrc'));
    for (const path of npmrc.files) npmrc.add(await readFile(path));
    npmrc.add(await readFile(findPath('userconfig') ?? join(homedir(), '.npmrc')));
    const ofNode = resolve(process.execPath, process.platform === 'win32' ? '..' : '../..');
    const prefix = findPath('prefix') ?? process.env.PREFIX ?? ofNode;
    npmrc.add(await readFile(findPath('globalconfig') ?? join(prefix, 'etc', 'npmrc')));
    return npmrc.add(builtIn.settings);
  }

  get(key: string): string | undefined {
    return expandSetting(key, this.#values.get(key) ?? '') || undefined;
  }

  getPath(key: string): string | undefined {
    const text = this.get(key);
    return text && toPath(text);
  }

  getNumber(key: string, usual: number): number {
    const value = Number(this.get(key) ?? usual);
    if (!(value >= 0)) throw new Error(`npm's setting ${key} is not a number`);
    return value;
  }
}
