// Each place where a project's settings can name a registry: the tool that reads it, a name that it makes private,
// and its files for a given address. The project is in `cwd`.

const SCOPED = '@vault/key';
const place = (tool, name, place, files, cwd) => ({ tool, name, place, files, cwd });
const workspaces = { name: 'root', private: true, workspaces: ['ui'] };

export const PLACES = [
  place('npm', 'key', 'registry in .npmrc', (url) => ({ '.npmrc': `registry=${url}` })),
  place('npm', SCOPED, 'a scope in .npmrc', (url) => ({ '.npmrc': `@vault:registry=${url}` })),
  place('npm', 'key', 'the setting scope', (url) => ({ '.npmrc': `scope=@vault\n@vault:registry=${url}` })),
  place(
    'npm',
    'key',
    "the .npmrc of a workspace's root",
    (url) => ({ 'package.json': workspaces, '.npmrc': `registry=${url}` }),
    'ui',
  ),
  place('berry', 'key', 'npmRegistryServer', (url) => ({ '.yarnrc.yml': `npmRegistryServer: "${url}"\n` })),
  place('berry', SCOPED, 'npmScopes', (url) => ({
    '.yarnrc.yml': `npmScopes:\n  vault:\n    npmRegistryServer: ${url}\n`,
  })),
  place(
    'berry',
    'key',
    "a variable's fallback in a folder above",
    (url) => ({
      '.yarnrc.yml': `npmRegistryServer: "$\x7bUNSET:-${url}}"\n`,
      'a/b/yarn.lock': '# yarn lockfile v1\n',
    }),
    'a/b',
  ),
  place('yarn', 'key', 'registry in .yarnrc', (url) => ({ '.yarnrc': `# ours\r\nregistry "${url}"\r\n` })),
  place('yarn', SCOPED, 'a scope in .yarnrc', (url) => ({
    '.yarnrc': `yarn-offline-mirror ./mirror\n"@vault:registry" "${url}"\n`,
  })),
  place('pnpm', 'key', 'the default of registries', (url) => ({
    'pnpm-workspace.yaml': `registries:\n  default: ${url}\n`,
  })),
  place('pnpm', SCOPED, 'a scope in registries', (url) => ({
    'pnpm-workspace.yaml': `registries:\n  '@vault': ${url}\n`,
  })),
  place(
    'pnpm',
    SCOPED,
    "the .npmrc of a workspace's root",
    (url) => ({ 'pnpm-workspace.yaml': 'packages: [ui]\n', '.npmrc': `@vault:registry=${url}` }),
    'ui',
  ),
  place('bun', 'key', 'install.registry', (url) => ({
    'bunfig.toml': `[install]\nregistry = "${url}" # ours\n`,
  })),
  place('bun', SCOPED, 'install.scopes', (url) => ({
    'bunfig.toml': `[install.scopes]\nvault = { token = "a", url = "${url}" }\n`,
  })),
  place(
    'bun',
    SCOPED,
    "the bunfig.toml of a workspace's root",
    (url) => ({ 'package.json': workspaces, 'bunfig.toml': `[install.scopes]\n"@vault" = "${url}"\n` }),
    'ui',
  ),
];
