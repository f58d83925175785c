// How a package manager's registry settings are found. All of them are given under npm's keys: `registry`,
// `@scope:registry`, and credentials such as `//host/path/:_authToken`. A `${VARIABLE}` is left as it stands.

export type Setting = readonly [key: string, value: string];

export interface SettingsFile {
  /** Its path, or the name of a variable. */
  readonly name: string;
  readonly settings: readonly Setting[];
}

/** A file that does not exist has no settings. `parse` may throw `Unreadable`. */
export type ReadSettings = (
  path: string,
  parse: (text: string) => Promise<Setting[]>,
) => Promise<SettingsFile>;

export interface ProjectPlace {
  /** The project's folder, and the root of its workspace if it is in one, with the stronger first. */
  readonly folders: readonly string[];
  /** Its folder and each one above it, without the user's home. */
  readonly upwards: readonly string[];
  /** The package manager that it is known to use. */
  readonly manager: string | undefined;
}

export interface UserPlace {
  readonly home: string;
  /** Where programs keep their configuration, such as `~/.config`. */
  readonly configuration: string;
  readonly variables: Readonly<Record<string, string | undefined>>;
}

/** Each function gives the strongest file first. */
export interface RegistryRules {
  ofProject(place: ProjectPlace, read: ReadSettings): Promise<SettingsFile[]>;
  ofUser?(place: UserPlace, read: ReadSettings): Promise<SettingsFile[]>;
}

/** Nothing unless the value is a text. */
export const toSetting = (key: string, value: unknown): Setting[] =>
  typeof value === 'string' && value !== '' ? [[key, value]] : [];

/** Some files write a scope without its `@`. */
export const withSign = (scope: string): string => scope.replace(/^@?/, '@');

/** The default registry, as a variable sets it. */
export const fromVariable = ({ variables }: UserPlace, name: string): SettingsFile => ({
  name,
  settings: toSetting('registry', variables[name]),
});
