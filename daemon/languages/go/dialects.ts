import { nameOf } from '../../../common/paths.ts';

export type Dialect = 'go' | 'go-mod' | 'go-sum' | 'go-vendor';

export function dialectOf(path: string): Dialect | undefined {
  if (isSource(path)) return 'go';
  if (/(^|\/)go\.(mod|work)$/.test(path)) return 'go-mod';
  if (/(^|\/)go\.(work\.)?sum$/.test(path)) return 'go-sum';
  return /(^|\/)vendor\/modules\.txt$/.test(path) ? 'go-vendor' : undefined;
}

/** Go passes over files whose names start with a dot or an underscore. */
export function isSource(path: string): boolean {
  return path.endsWith('.go') && !/^[._]/.test(nameOf(path));
}

export function isModuleFile(path: string): boolean {
  return (dialectOf(path) ?? 'go') !== 'go';
}

export function isTest(path: string): boolean {
  return path.endsWith('_test.go');
}

/** Such files are often broken on purpose. */
export function isTestInput(path: string): boolean {
  return /(^|\/)(testdata|node_modules)\//.test(path);
}

/** C, assembly and the like, which Go builds into the package of their folder. */
export function isForeignSource(path: string): boolean {
  return /\.(c|cc|cpp|cxx|h|hh|hpp|hxx|m|s|S|sx|f|F|for|f90|swig|swigcxx|syso)$/.test(path);
}

/** What C code may include from any folder. */
export function isHeader(path: string): boolean {
  return /\.(h|hh|hpp|hxx|inc)$/.test(path);
}

export function isExported(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}
