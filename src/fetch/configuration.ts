// What the user has chosen: their own settings and those of the project that they are in. Only these may name a
// registry that is asked, or give credentials.

import type { SettingsFile } from '../managers/registries.js';
import { findAddress, folderOf, parseHttpUrl, toHttpUrl } from './address.js';
import { expand, expandKey, Npmrc } from './npmrc.js';
import type { Places } from './places.js';

const USUAL_REGISTRY = 'https://registry.npmjs.org/';

const narrow = (files: readonly SettingsFile[], keeps: (key: string) => boolean): SettingsFile[] =>
  files.map(({ name, settings }) => ({ name, settings: settings.filter(([key]) => keeps(key)) }));

const isRegistryKey = (key: string): boolean => /^(?:@.*:)?registry$/.test(key);

/** Undefined unless the text is an address, and all its variables are set. */
export function parseRegistry(text: string): URL | undefined {
  let isWhole = true;
  const expanded = expand(text, () => {
    isWhole = false;
    return '';
  });
  return isWhole ? toHttpUrl(expanded) : undefined;
}

export class Configuration {
  readonly npmrc: Npmrc;
  /** In place of the default registry, if the caller has given one. */
  readonly #registry: string | undefined;
  readonly #ofProject: readonly SettingsFile[];
  readonly #ofUser: ReadonlyMap<string, readonly SettingsFile[]>;
  readonly #ofNpm: SettingsFile;
  /** Every registry that a setting names, by its folder of URLs. */
  readonly #named = new Map<string, URL>();

  private constructor(
    registry: string | undefined,
    npmrc: Npmrc,
    ofProject: readonly SettingsFile[],
    ofUser: ReadonlyMap<string, readonly SettingsFile[]>,
  ) {
    this.npmrc = npmrc;
    this.#registry = registry;
    this.#ofProject = ofProject;
    this.#ofUser = ofUser;
    this.#ofNpm = { name: "npm's configuration", settings: [...new Map(npmrc.settings.toReversed())] };
    const others = [...ofProject, ...[...ofUser.values()].flat()].flatMap(({ settings }) => settings);
    npmrc.add(others.filter(([key]) => expandKey(key).startsWith('//')));
    for (const [key, text] of [...npmrc.settings, ...others].reverse()) {
      const url = isRegistryKey(key) ? parseRegistry(text) : undefined;
      if (url) this.#named.set(folderOf(url), url);
    }
  }

  /** `folders` and `manager` are the current project's. */
  static async read(
    registry: string | undefined,
    places: Places,
    folders: readonly string[],
    manager: string | undefined,
  ): Promise<Configuration> {
    const npmrc = await Npmrc.read(registry, folders, places.read);
    return new Configuration(
      registry,
      npmrc,
      await places.readProject(folders, manager),
      await places.readUser(),
    );
  }

  has(file: SettingsFile): boolean {
    return this.#ofProject.includes(file);
  }

  /** The current project's .npmrc is part of npm's configuration, where the environment beats it. */
  #override(file: SettingsFile): SettingsFile {
    if (!this.npmrc.files.has(file.name)) return file;
    const keys = new Set(file.settings.map(([key]) => expandKey(key)));
    return { ...file, settings: this.#ofNpm.settings.filter(([key]) => keys.has(key)) };
  }

  /** The user's files as they apply to a project with this package manager and these files, the strongest first. */
  listFiles(manager: string | undefined, own: readonly SettingsFile[]): SettingsFile[] {
    const shared = own.filter((file) => this.has(file)).map((file) => this.#override(file));
    const applying = [...shared, ...(this.#ofUser.get(manager ?? '') ?? []), this.#ofNpm];
    // A scope is private whichever project or tool it was configured for.
    const scopes = narrow([...this.#ofProject, ...[...this.#ofUser.values()].flat()], (key) =>
      key.startsWith('@'),
    );
    if (this.#registry === undefined) return [...applying, ...scopes];
    const given: SettingsFile = { name: 'the given registry', settings: [['registry', this.#registry]] };
    return [given, ...narrow(applying, (key) => key !== 'registry'), ...scopes];
  }

  /** The registry that stands for npm's public one. `keys` are the settings that could name it, the strongest first. */
  findDefault(keys: readonly string[]): URL {
    const key = keys.find((each) => this.npmrc.get(each) !== undefined) ?? 'registry';
    return parseHttpUrl(this.npmrc.get(key) ?? USUAL_REGISTRY, `the setting ${key}`);
  }

  /** This registry as the user has written it, if they have. */
  findNamed(registry: URL): URL | undefined {
    return this.#named.get(folderOf(registry));
  }

  /** Credentials name a registry too. They do not say with which scheme, so that must be the safe one. */
  hasCredentials(registry: URL, name: string): boolean {
    const bare = new URL(folderOf(registry));
    return bare.protocol === 'https:' && findAddress(this.npmrc, bare, name).authorization !== undefined;
  }
}
