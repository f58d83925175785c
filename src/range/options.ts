export interface MatchOptions {
  /** Accept sloppy spellings such as `=01.2.3beta`, and drop words of a range that mean nothing. */
  loose?: boolean;
  /** Let prereleases match like any other version. */
  includePrerelease?: boolean;
}

export type Settings = Readonly<Required<MatchOptions>>;

/** One object for each setting, so that settings compare by identity. */
export const ALL_SETTINGS: readonly Settings[] = [
  { loose: false, includePrerelease: false },
  { loose: true, includePrerelease: false },
  { loose: false, includePrerelease: true },
  { loose: true, includePrerelease: true },
];

/** As in `semver`, a truthy value that is not an object means loose. */
export function resolveSettings(
  options: MatchOptions | boolean | undefined,
  looseByDefault = false,
): Settings {
  if (typeof options !== 'object' || options === null)
    return ALL_SETTINGS[(options ?? looseByDefault) ? 1 : 0];
  return ALL_SETTINGS[((options.loose ?? looseByDefault) ? 1 : 0) + (options.includePrerelease ? 2 : 0)];
}

/** The prerelease of a lower bound that the range leaves unsaid. */
export function lowestPrerelease({ includePrerelease }: Settings): string {
  return includePrerelease ? '0' : '';
}
