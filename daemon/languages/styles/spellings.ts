import { childOf, folderOf, nameOf } from '../../../common/paths.ts';
import type { StylePointer } from './facts/types.ts';

/** The paths that an import can mean, in the order in which its language tries them. */
export function spellingsOf({ kind, target }: StylePointer): string[] {
  if (kind === 'url') return [target];
  if (kind === 'less') return /\.(less|css)$/.test(target) ? [target] : [`${target}.less`, target, `${target}.css`];
  if (kind !== 'sass')
    return /\.\w+$/.test(target)
      ? [target]
      : [`${target}.css`, target, `${target}/index.css`, ...scripts(kind, target)];
  const withPartial = (path: string): string[] => [childOf(folderOf(path), `_${nameOf(path)}`), path];
  if (/\.(s[ac]|c)ss$/.test(target)) return withPartial(target);
  return [target, `${target}/index`].flatMap((stem) =>
    ['.scss', '.sass', '.css'].flatMap((end) => withPartial(stem + end)),
  );
}

/** Tailwind's configs and plugins are scripts. */
function scripts(kind: StylePointer['kind'], target: string): string[] {
  return kind === 'module' ? ['.js', '.ts', '.mjs', '.cjs', '/index.js', '/index.ts'].map((end) => target + end) : [];
}
