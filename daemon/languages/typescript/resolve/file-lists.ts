import { isInside, nameOf } from '../../../../common/paths.ts';
import { isTypeScript } from '../dialects.ts';

interface FileLists {
  files: string[];
  include: string[];
  exclude: string[];
  options: Record<string, unknown>;
}

// As in TypeScript, a wildcard in `include` passes over hidden names and package folders.
const ORDINARY_NAME = '(?!\\.|node_modules/|bower_components/|jspm_packages/)';

/** TypeScript's rules for `files`, `include` and `exclude`. Its globs know only `*`, `?` and `**`. */
export function fileLister({ files, include, exclude, options }: FileLists): {
  roots: string[];
  lists: (path: string) => boolean;
} {
  const named = new Set(files);
  const starts = include.map((pattern) => pattern.replace(/\/?[^/]*[*?].*$/, ''));
  let included: RegExp | undefined;
  let excluded: RegExp | undefined;
  const takesJavaScript = Boolean(options.allowJs ?? options.checkJs);
  const lists = (path: string): boolean => {
    if (named.has(path)) return true;
    if (!starts.some((start) => start === path || isInside(start, path))) return false;
    if (!takesJavaScript && !isTypeScript(path) && /\.[cm]?jsx?$/.test(path)) return false;
    included ??= anyOf(include.map((pattern) => `${expression(withContents(pattern), ORDINARY_NAME)}$`));
    excluded ??= anyOf(exclude.map((pattern) => expression(pattern, '')));
    return included.test(`${path}/`) && !excluded.test(`${path}/`);
  };
  return { roots: [...starts, ...files], lists };
}

function withContents(pattern: string): string {
  if (pattern === '') return '**/*';
  if (nameOf(pattern) === '**') return `${pattern}/*`;
  return /[*?]|.\.\w+$/.test(nameOf(pattern)) ? pattern : `${pattern}/**/*`;
}

/** Matches a path that has a final slash. */
function expression(pattern: string, wildcardGuard: string): string {
  const segments = pattern.split('/').map((segment) => {
    if (segment === '**') return `(?:${wildcardGuard}[^/]+/)*`;
    const body = segment
      .replace(/[.+^${}()|[\]\\]/g, '\\$&')
      .replace(/\*+/g, '[^/]*')
      .replaceAll('?', '[^/]');
    return `${/^[*?]/.test(segment) ? wildcardGuard : ''}${body}/`;
  });
  return segments.join('');
}

function anyOf(expressions: string[]): RegExp {
  return expressions.length > 0 ? new RegExp(`^(?:${expressions.join('|')})`) : /(?!)/;
}
