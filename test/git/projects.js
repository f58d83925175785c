import { FORMS, manifestOf } from '../support/inventories.js';

/** The files of a project that has these releases, each as `name@version`. One that ends in ` dev` is a dev dependency. */
export function project(releases, { form = 'npm 3', folder = '' } = {}) {
  const packages = releases.map((release) => {
    const [name, version, scope] = release.split(/[@ ]/);
    return { name, folder: name, version, needs: [], isDev: scope === 'dev' };
  });
  const listOf = (isDev) => manifestOf(packages.filter((each) => each.isDev === isDev)).dependencies;
  let lockfile = FORMS[form].write(packages);
  // npm marks them in its lockfile too. In the other forms, the manifest decides.
  for (const name of Object.keys(listOf(true) ?? {}))
    lockfile = lockfile.replace(`"node_modules/${name}": {`, '$& "dev": true,');
  return {
    [`${folder}package.json`]: {
      ...manifestOf([]),
      dependencies: listOf(false),
      devDependencies: listOf(true),
    },
    [folder + FORMS[form].file]: lockfile,
  };
}

export const deleted = (files) => Object.fromEntries(Object.keys(files).map((path) => [path, null]));
