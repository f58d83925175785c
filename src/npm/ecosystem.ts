// Which rows of a table of many ecosystems are npm's, and what their packages are called.

/** What registries, scanners and SBOM tools call npm. */
const NPM = /^(?:npm(?:js)?(?:org|com)?|node(?:js)?(?:pkg)?|javascript|js|yarn|pnpm|bun)$/;

/** A column such as `platform` or `type` may hold anything, so only these words leave a row out. */
const OTHERS = new Set(
  `actions alcatraz apk atom biicode bioconductor bitnami bower cargo carthage clojars
  cocoapods composer conan conda cpan cran crates cratesio deb dotnet dub elm elpa emacs erlang
  gem gems ghc githubaction githubactions go gobinary golang gomod gomodule gradle hackage haxelib helm hex
  homebrew inqlude jam jar java javaarchive jsr julia luarocks maven meteor nimble nuget oci opam openvsx
  packagist php phpcomposer pip platformio pub puppet purescript pypi python racket rpm ruby rubygems rust
  rustcrate shards spack sublime swift swiftpm swifturl vcpkg vscode wordpress`.split(/\s+/),
);

/** These are ecosystems under that heading. Under `platform`, they may be where an npm package is installed. */
const SYSTEMS =
  /^(?:almalinux|alpine|android|chainguard|debian|docker|mageia|opensuse|redhat|rockylinux|suse|ubuntu|wolfi)$/;

/** What columns called `group` or `scope` hold when they are not about npm's scopes. */
const KINDS =
  /^(?:(?:prod(?:uction)?|dev(?:elopment)?|peer|optional|bundled?)?-?(?:dependenc(?:y|ies))?|runtime|required|excluded|(?:in)?direct|transitive|test|build|compile|main|default|global|local|root|public|private|true|false)$/i;
/** Ways to say that there is no scope. */
const NO_SCOPE = /^(?:|none|null|nan|na|n\/a|unknown|unscoped|-)$/i;

export type Ecosystem = 'npm' | 'other' | 'unknown';

/** OSV adds a release after a colon, as in `Debian:12`. */
export function classifyEcosystem(cell: string, mayBeSystem = false): Ecosystem {
  const word = cell
    .split(':')[0]
    .toLowerCase()
    .replace(/[^a-z]/g, '');
  return NPM.test(word)
    ? 'npm'
    : OTHERS.has(word) || (!mayBeSystem && SYSTEMS.test(word))
      ? 'other'
      : 'unknown';
}

/** A column such as `group` may hold anything, so it is a scope only with an `@` or in a row marked as npm's. */
export function withScope(name: string, scope: string, ecosystem: Ecosystem): string {
  if (name === '' || name.startsWith('@') || !/^@?[\w.~-]+\/?$/.test(scope)) return name;
  if (!scope.startsWith('@') && (ecosystem !== 'npm' || KINDS.test(scope) || NO_SCOPE.test(scope)))
    return name;
  return `@${scope.replace(/^@|\/$/g, '')}/${name}`;
}

/** Whether these rows show that their column holds something else: a word such as `prod`, or not the scope that a name has. */
export function showsNoScopes(rows: readonly (readonly [name: string, scope: string])[]): boolean {
  return rows.some(([name, scope]) => {
    if (NO_SCOPE.test(scope) || scope.startsWith('@')) return false;
    return KINDS.test(scope) || (name.startsWith('@') && !name.startsWith(`@${scope}/`));
  });
}
