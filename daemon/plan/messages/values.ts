// Changes that leave every statement in its place, and alter only types or what is assigned.
import { unique } from '../../../common/collections.ts';
import { isText, type Change, type Rewrite } from './rewrites.ts';
import { lists, within, type Phrase } from './wording.ts';

const SETS = /^(?:[\w$!?]+\.)*#?([A-Za-z][\w$]{3,})(?:: +| = )(?!function|async|\()\S/;
/** At the end of a name, as in `node:20.1` or `tool@v1.2.0`. Other numbers with dots may be a price, an address or a secret. */
const VERSION = /(?<=^.[a-z][\w./-]*[:@])v?\d{1,3}(\.\d{1,3}){1,2}(?=.$)/;
/** Over tokens that are joined by spaces. A comma outside angle brackets would begin another argument. */
const CAST = /^(as|satisfies) [\w$]+( [.|] [\w$]+| as [\w$]+| \[ \]| < [\w$ .,|[\]]+ >)*$/;

/** Nothing changes but the version that a text names, such as an image's tag. */
export function newVersion({ rewrites }: Change): Phrase[] {
  const [version, ...others] = unique(rewrites.map(newVersionIn));
  return version && others.length === 0 ? [within(`use version ${version}`)] : [];
}

/** The properties or variables that get other values. */
export function replacedValuesOf({ old, fresh, declaration, locals }: Change): Phrase[] {
  if (old.length !== fresh.length || declaration.kind === 'type') return [];
  const [before = [], after = []] = [old, fresh].map((lines) =>
    unique(lines.map((line) => SETS.exec(line)?.[1] ?? '')),
  );
  if (before.join() !== after.join() || after.some((name) => name === '' || locals.has(name))) return [];
  return lists(after).map((list) => within(`change ${list}`));
}

function newVersionIn({ gone: [old = '', ...gone], come: [fresh = '', ...come] }: Rewrite): string | undefined {
  const isBump =
    isText(old) && gone.length + come.length === 0 && old.replace(VERSION, '') === fresh.replace(VERSION, '');
  return isBump ? VERSION.exec(fresh)?.[0] : undefined;
}

/** Whether all that came or went is a cast, or the type of a variable. Nothing runs otherwise then. */
export function altersTypesOnly({ edit, rewrites }: Change): boolean {
  const isCast = (tokens: string[]): boolean => tokens.length === 0 || CAST.test(tokens.join(' '));
  const isAnnotation = ({ gone, come, left }: Rewrite): boolean =>
    /^(const|let|var)$/.test(left.at(-2) ?? '') &&
    [gone, come].every((tokens) => tokens.length === 0 || (tokens[0] === ':' && !tokens.includes('=')));
  return (
    /\.[cm]?tsx?$/.test(edit.path) &&
    rewrites.length > 0 &&
    rewrites.every((rewrite) => isAnnotation(rewrite) || (isCast(rewrite.gone) && isCast(rewrite.come)))
  );
}
