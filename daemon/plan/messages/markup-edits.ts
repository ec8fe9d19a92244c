// Small edits of the markup and the styles inside a script.
import { ownLinesIn } from '../edits.ts';
import { isText, type Change } from './rewrites.ts';
import { lists, within, type Phrase } from './wording.ts';

/** Nothing differs but the classes of some elements. */
export function restyled({ rewrites }: Change): Phrase[] {
  const isClass = ({ gone, come, left }: Change['rewrites'][number]): boolean => {
    const tokens = [...gone, ...come].filter((token) => !/^(className|[={}(),])$/.test(token));
    const isInAttribute = /className ?=(?: \{| \{ (?:cn|clsx) \([^)]*)?$/.test(left.slice(-12).join(' '));
    return tokens.every(isText) && (isInAttribute || [gone[0], come[0]].includes('className'));
  };
  return rewrites.length > 0 && rewrites.every(isClass) ? [(place) => `restyle ${place}`] : [];
}

/** Nothing differs but declarations of a style sheet that stands in a long text. */
export function newStyles({ edit, declaration, old, fresh }: Change): Phrase[] {
  const lines = ownLinesIn(edit.after, declaration);
  const isStyle = lines.length > 0 && lines.every(({ text }) => /^[a-z-]+: [^;]+;$/.test(text));
  return isStyle && [...old, ...fresh].every((line) => line === '``') ? [(place) => `restyle ${place}`] : [];
}

/** Elements gain attributes, and nothing else changes. */
export function newAttributes({ edit, rewrites }: Change): Phrase[] {
  const attribute = /([\w-]+) = (?:'[^']*'|"[^"]*"|\{ [^{}]* \}) ?/g;
  const gained = rewrites.map(({ come }) => come.join(' ').replaceAll(' - ', '-'));
  const isAll = rewrites.every(({ gone }, at) => gone.length === 0 && gained[at]?.replace(attribute, '') === '');
  if (
    !/\.[jt]sx$/.test(edit.path) ||
    !isAll ||
    !rewrites.every(({ left }) => !/^(const|let|var|[,;({])$/.test(left.at(-1) ?? ''))
  )
    return [];
  return lists(gained.flatMap((text) => Array.from(text.matchAll(attribute), ([, name = '']) => name))).map((list) =>
    within(`set ${list}`),
  );
}
