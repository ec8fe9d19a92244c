import { folderOf } from '../../../../common/paths.ts';

/** One key for all the files that an import can mean: `src/tax` covers tax.ts, tax.d.ts and tax.ios.js. */
export function stemKey(path: string): string {
  const dot = path.indexOf('.', path.lastIndexOf('/') + 2);
  const stem = dot < 0 ? path : path.slice(0, dot);
  // Images come in densities, as logo@2x.png and logo@1.5x.png.
  return stem.at(-3) === '@' || stem.at(-2) === '@' ? stem.replace(/@\dx?$/, '') : stem;
}

/** The keys under which an import can reach `path`: by its name, or as the entry of its folder. */
export function fileKeys(path: string): string[] {
  const key = stemKey(path);
  return /(^|\/)(index|package)$/.test(key) ? [key, stemKey(folderOf(path))] : [key];
}

export function packageKey(name: string): string {
  return `\0package ${name}`;
}

/** Watched by the files that use a `#name` import. */
export const SUBPATH_IMPORTS_KEY = '\0#';
/** Watched by the scripts that import a missing file, which an ignore rule may excuse. */
export const MISSING_KEY = '\0missing';
/** Watched by manifests and configs, whose problems depend on one another. */
export const CONFIG_KEY = '\0config';
/** Watched by the manifests, which must agree with their lockfiles and with each other. */
export const INSTALL_KEY = '\0install';
