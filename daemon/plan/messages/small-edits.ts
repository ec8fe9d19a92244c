// Edits so small that a subject can tell all of them: a new value, a reworded message, one more argument.
import { unique } from '../../../common/collections.ts';
import { holdsValue, KEYWORDS, sourceOf } from '../code-clues.ts';
import { newLabels, newReceiver } from './go-edits.ts';
import { newAttributes, newStyles, restyled } from './markup-edits.ts';
import { calleeOf, isText, tokensOf, type Change } from './rewrites.ts';
import { tidyingOf } from './tidying.ts';
import { altersTypesOnly, newVersion } from './values.ts';
import { lists, SECRET_NAME, within, type Phrase } from './wording.ts';

/** A plain word, or a few signs. Other text in quotes may be a secret. */
const HARMLESS_TEXT = /^(['"`])(-{0,2}[a-z][a-z/+.-]{1,24}\d{0,3}|\W{1,3})\1$/i;
const RELEASE = /^(['"])(v?\d{1,2}\.\d{1,2})\1$/;
const NAME = /^[A-Za-z_$][\w$]*$/;
const QUOTED_NAME = /^['"][a-z][a-z-]{1,24}['"]$/i;
const RETURN_TYPE = /^(.*\bfunction\b.*|.* = .*|)\): .+ (?:\{|=>)$/;
const MEMBER = /^(?:readonly )?['"]?([\w$-]+)['"]?\??[:(]/;

/** Ways to tell the whole of a change, or none if it is not small. */
export function smallEditsOf(change: Change): Phrase[] {
  const tidying = tidyingOf(change);
  if (tidying.length > 0) return tidying;
  return [
    restyled,
    newStyles,
    reworded,
    newValue,
    newVersion,
    newEntries,
    newlyOptional,
    newTypes,
    retyped,
    newListed,
    newLabels,
    newAttributes,
    newReceiver,
    newArguments,
    newProperty,
    newFallback,
    newChaining,
    inverted,
    swapped,
  ].flatMap((tell) => tell(change));
}

/** Nothing but text in quotes differs. */
function reworded({ rewrites, old, fresh, edit }: Change): Phrase[] {
  const tag = /`.*\b(\w+):"[^"]*"`$/;
  if (edit.path.endsWith('.go') && rewrites.length > 0 && rewrites.every(({ come }) => tag.test(come.join(' '))))
    return rewrites.every(({ come }) => come.length === 1) ? [(place) => `change the tags of ${place}`] : [];
  if (rewrites.length === 0 || !rewrites.every(({ gone, come }) => gone.some(isText) && come.some(isText))) return [];
  if (!rewrites.every(({ gone, come }) => [...gone, ...come].every((token) => isText(token) || /^[(),+]$/.test(token))))
    return [];
  const [before = '', after = ''] = (['gone', 'come'] as const).map((side) =>
    rewrites.flatMap((rewrite) => rewrite[side].filter(isText)).join(' '),
  );
  const without = (pattern: RegExp): boolean => before.replace(pattern, '') === after.replace(pattern, '');
  if (without(/https?:[^\s'"`]+/g)) return [within('update a link')];
  if (without(/%[+#]?\w/g)) return [within('correct a format string')];
  if (without(/\s|\\[nt]/g)) return [within('change the spacing of a text')];
  const isCommandLine = / --\w|\b(npm|npx|pnpm|yarn) /.test(after);
  if (isCommandLine || !/[a-z]+ [a-z]+(?: \S|['"`.:])/i.test(after)) return [];
  const code = [...old, ...fresh].join();
  const kind = /warn/i.test(code)
    ? 'a warning'
    : /err|throw|panic|super\(/i.test(code)
      ? 'an error message'
      : 'a message';
  return [within(`reword ${kind}`)];
}

function newValue({ declaration, rewrites, old, fresh }: Change): Phrase[] {
  if (!holdsValue(declaration) || old.length !== 1 || fresh.length !== 1) return [];
  const [before = '', after = ''] = [old, fresh].map(([line = '']) => line.replace(/^[^=]*= |;$/g, ''));
  if (/^\/.+\/[a-z]*$|^regexp\./.test(after)) {
    const known = new Set(before.match(/\w{3,}/g));
    const words = (after.match(/(?<=[(|:])[a-z]{3,}(?=[|)])/gi) ?? []).filter((word) => !known.has(word));
    return [
      ...lists(words).map(
        (list): Phrase =>
          (place) =>
            `let ${place} match ${list}`,
      ),
      (place) => `change what ${place} matches`,
    ];
  }
  if (rewrites.length !== 1 || SECRET_NAME.test(declaration.name)) return [];
  const [[from, unit], [to, newUnit]] = [amountOf(before), amountOf(after)];
  if (from !== undefined && to !== undefined && unit === newUnit)
    return [
      (place) =>
        `${to > from ? 'raise' : 'lower'} ${place} to ${unit ? `${to} ${unit.toLowerCase()}${to === 1 ? '' : 's'}` : after}`,
    ];
  return /^(true|false|['"]v?\d+\.\d+\.\d+[\w.-]*['"]|[a-z]\w*\.[A-Z]\w+)$/.test(after)
    ? [(place) => `set ${place} to ${after}`]
    : [];
}

/** A number, with its unit where it is one of Go's durations. */
function amountOf(text: string): [amount?: number, unit?: string] {
  const [, digits, unit] = /^([\d._]+)(?: \* time\.(\w+))?$/.exec(text) ?? [];
  return digits ? [Number(digits.replaceAll('_', '')), unit] : [];
}

/** A list or a table gains or loses plain words, and nothing else changes. */
function newEntries({ old, fresh, declaration }: Change): Phrase[] {
  const lines = [...old, ...fresh].filter((line) => /\w/.test(line));
  const isTable = holdsValue(declaration);
  const entry = isTable
    ? /^(?:[\w'"-]+: +)?(?:['"][^'"]*['"]|[\w.]+|\{\}),?$|^['"][^'"]+['"]: .+,$/
    : /^['"][^'"]*['"],$/;
  if (SECRET_NAME.test(declaration.name) || !lines.every((line) => entry.test(line) && !SECRET_NAME.test(line)))
    return [];

  // The first word of a record names it, and the others only describe it.
  const count = lines.some((line) => /^\w+: /.test(line)) ? 1 : Infinity;
  const [lost = [], gained = []] = [old, fresh].map((some) =>
    some
      .flatMap((line) => /['"][^'"]*['"]/.exec(line) ?? [])
      .slice(0, count)
      .flatMap((text) => (HARMLESS_TEXT.exec(text) ?? RELEASE.exec(text))?.[2] ?? []),
  );
  if (old.length === 0)
    return lists(gained).map((list) => (place) => (isTable ? `add ${list} to ${place}` : `add ${list} in ${place}`));
  return fresh.length === 0 ? lists(lost).map((list) => (place) => `remove ${list} from ${place}`) : [];
}

/** Members or parameters gain or lose their question mark, and nothing else changes. */
function newlyOptional({ rewrites, edit }: Change): Phrase[] {
  const [marks, ...others] = unique(rewrites.map(({ gone, come }) => `${gone.join('')}>${come.join('')}`));
  const state = { '>?': 'optional', '?>': 'required' }[marks ?? ''];
  const names = rewrites.map(({ left }) => left.at(-1) ?? '');
  if (!state || others.length > 0 || edit.path.endsWith('.go') || !names.every((name) => NAME.test(name))) return [];
  return lists(names).map((list) => within(`make ${list} ${state}`));
}

/** The members of a type, its alternatives, or what a function says that it returns. */
function newTypes({ edit, declaration, old, fresh, rewrites }: Change): Phrase[] {
  const [only] = rewrites.length === 1 ? rewrites : [];
  if (only?.come[0] === ':' && only.gone.length === 0 && only.left.at(-1) === ')' && !only.left.includes('?'))
    return [(place) => `declare the return type ${/\.[jt]sx?$/.test(place) ? 'in' : 'of'} ${place}`];
  const [was, is] = [old, fresh].map((lines) => (lines.length === 1 ? RETURN_TYPE.exec(lines[0] ?? '') : null));
  if (was && is && was[1] === is[1]) return [(place) => `change the return type of ${place}`];
  if (!/^(type|interface|enum|namespace)$/.test(declaration.kind)) return [];
  const [before = [], after = []] = [old, fresh].map((lines) => lines.flatMap((line) => MEMBER.exec(line)?.[1] ?? []));
  const alternatives = rewrites.every(({ gone, come }) => gone.length === 0 && come.includes('|'))
    ? rewrites.flatMap(({ come }) =>
        come.filter((token, at) => come[at - 1] === '|' && (NAME.test(token) || QUOTED_NAME.test(token))),
      )
    : [];
  const tell = (names: string[], sentence: (list: string, place: string) => string): Phrase[] =>
    lists(names).map((list) => (place) => sentence(list, place));
  const kept = after.filter((name) => before.includes(name));
  // A member that only moved to a line of its own is not new.
  const lacks = (side: 'before' | 'after', name: string): boolean =>
    !sourceOf(edit[side], declaration.name)
      .match(/[\w$-]+(?=['"]?\??[:(])/g)
      ?.includes(name);
  return [
    ...tell(
      after.filter((name) => lacks('before', name)),
      (list, place) => `add ${list} to ${place}`,
    ),
    ...tell(
      before.filter((name) => lacks('after', name)),
      (list, place) => `remove ${list} from ${place}`,
    ),
    ...tell(alternatives, (list, place) => `allow ${list} in ${kept.length === 1 ? kept[0] : place}`),
    ...lists(kept).map((list) => within(`change the type of ${list}`)),
  ];
}

function retyped(change: Change): Phrase[] {
  if (!altersTypesOnly(change)) return [];
  const verb = change.rewrites.every(({ come }) => come.length === 0) ? 'drop' : 'add';
  const isCast = change.rewrites.every(({ gone, come }) => ![gone[0], come[0]].includes(':'));
  const isOneWay = change.rewrites.every(({ gone, come }) => (verb === 'add' ? gone : come).length === 0);
  return [within(`${isOneWay ? verb : 'change'} ${isCast ? 'casts' : 'type annotations'}`)];
}

/** A list within a line, such as one of events, gains plain words and nothing else changes. */
function newListed({ rewrites, fresh }: Change): Phrase[] {
  const isListed = ({ gone, come, left }: Change['rewrites'][number]): boolean =>
    gone.length === 0 && come.includes(',') && (left.at(-1) === '[' || left.slice(-2).some(isText));
  const texts = rewrites.flatMap(({ come }) => come.filter((token) => token !== ','));
  const isPlain = texts.every((text) => QUOTED_NAME.test(text)) && !SECRET_NAME.test(fresh.join());
  if (!rewrites.every(isListed) || !isPlain || !fresh.every((line) => /\[|\]string\{/.test(line))) return [];
  return lists(texts.map((text) => `"${text.slice(1, -1)}"`)).map((list) => within(`handle ${list}`));
}

/** Calls of one function get an argument or an option more, or one less. */
function newArguments({ rewrites, declaration }: Change): Phrase[] {
  const [callee, ...others] = unique(rewrites.map(({ left }) => calleeOf(left)));
  const [first] = rewrites;
  if (!callee || !first || others.length > 0 || declaration.name.split('.').includes(callee)) return [];
  const isListed = (tokens: string[]): boolean => tokens[0] === ',' || tokens.at(-1) === ',';
  const nameIn = (tokens: string[]): string | undefined =>
    /^(?:, )?(?:\{ )?(?:[\w$]+ \. )*([A-Za-z_$][\w$]+)(?: [,:}].*)?$/.exec(tokens.join(' '))?.[1];
  const told = (verb: string, tokens: string[]): Phrase[] => {
    const name = nameIn(tokens);
    return name && !KEYWORDS.has(name) ? [within(`${verb} ${name} to ${callee}`)] : [];
  };
  if (rewrites.every(({ gone, come }) => gone.length === 0 && isListed(come))) return told('pass', first.come);
  return rewrites.every(({ gone, come }) => come.length === 0 && isListed(gone))
    ? told('stop passing', first.gone)
    : [];
}

/** An object gains a property, and nothing else changes. */
function newProperty({ rewrites: [only, ...others], declaration, old, fresh }: Change): Phrase[] {
  if (!only || others.length > 0 || only.gone.length > 0 || declaration.kind === 'type') return [];
  const [, quote, key] = /^(?:, )?(['"]?)([A-Za-z]\w{2,})['"]? : /.exec(only.come.join(' ')) ?? [];
  if (!key || key === 'default') return [];
  if (!quote) return [within(`set ${key}`)];
  // Keys in quotes are those of a table.
  const keys = old.length === 0 ? fresh.flatMap((line) => /^['"]([A-Za-z]\w{2,})['"]:/.exec(line)?.[1] ?? []) : [];
  return lists([key, ...keys]).map((list) => (place) => `add ${list} to ${place}`);
}

function newFallback({ rewrites: [only, ...others] }: Change): Phrase[] {
  if (!only || others.length > 0 || only.left.includes('if')) return [];
  const [lost, gained] = [only.gone, only.come].map(
    (tokens) => /^(?:\|\||\?\?)([\w$.]+|\[\]|\{\})$/.exec(tokens.join(''))?.[1],
  );
  if (gained && only.gone.length === 0) return [within(`fall back to ${gained}`)];
  return lost && only.come.length === 0 ? [within(`stop falling back to ${lost}`)] : [];
}

/** Dots become `?.`, and nothing else changes. */
function newChaining({ rewrites }: Change): Phrase[] {
  if (!rewrites.every(({ gone, come }) => come.join() === '?.' && /^!?\.?$/.test(gone.join('')))) return [];
  const names = rewrites.flatMap(({ left }) => left.findLast((token) => NAME.test(token)) ?? []);
  return lists(names).map((list) => within(`handle missing ${list}`));
}

/** One test gains or loses its `!`, and nothing else changes. */
function inverted({ rewrites: [only, ...others], fresh, old }: Change): Phrase[] {
  if (!only || others.length > 0 || [...only.gone, ...only.come].join() !== '!') return [];
  // Elsewhere the sign turns a value round, or is TypeScript's promise that one is there.
  if (!/(^| )(if|if \(|&&|\|\|)$/.test(only.left.slice(-2).join(' '))) return [];
  const rest = tokensOf(fresh).slice(only.left.length + only.come.length);
  const name = /^(?:[\w$]+ \. )*([\w$]{3,})(?= [^.]|$)/.exec(rest.join(' '))?.[1];
  return name && old.length === 1 ? [within(`invert the check of ${name}`)] : [];
}

/** One name, number or sign gave way to another, and nothing else changed. */
function swapped({ edit, declaration, rewrites, locals, fresh: lines }: Change): Phrase[] {
  const [swap, ...others] = unique(rewrites.map(({ gone, come }) => `${gone.join('')}\n${come.join('')}`));
  const [old = '', fresh = ''] = swap?.split('\n') ?? [];
  const isPlain = (text: string): boolean =>
    /^([\w$.]*[\w$]|[<>=!&|?]+|interface\{\})$/.test(text) ||
    (HARMLESS_TEXT.test(text) && !SECRET_NAME.test(lines.join()));
  const isWords = ({ gone, come }: Change['rewrites'][number]): boolean =>
    [gone, come].every((tokens) => tokens.length === 1 || tokens.includes('.') || tokens[0] === 'interface');
  if (others.length > 0 || fresh === '_' || !isPlain(old) || !isPlain(fresh) || !rewrites.every(isWords)) return [];
  if ([old, fresh].some((word) => /^(return|await|if|else|new|throw|case)$/.test(word))) return [];
  // One new variable in the place of another tells a reader nothing.
  if (locals.has(fresh) && !sourceOf(edit.before, declaration.name).includes(fresh)) return [];
  // A number or a truth value says nothing without the name that gets it.
  const owners = unique(
    rewrites.map(({ left }) => /([\w$]+) (?:[:=]|:=|\?\?=?|\|\|=?)$/.exec(left.slice(-2).join(' '))?.[1]),
  );
  const [owner] = owners.length === 1 && /^(true|false|\d[\d._]*)$/.test(fresh) ? owners : [];
  if (owner && SECRET_NAME.test(owner)) return [];
  if (owner)
    return [owner === declaration.name ? () => `set ${owner} to ${fresh}` : within(`set ${owner} to ${fresh}`)];
  if (old === '_') return [within(`keep the result in ${fresh}`)];
  // In Go, `Background` means little without its package.
  const [holder, ...otherHolders] = unique(
    rewrites.map(({ left }) => /^([a-z]\w{2,}) \.$/.exec(left.slice(-2).join(' '))?.[1]),
  );
  const names =
    holder && otherHolders.length === 0 && !locals.has(holder) && /^[A-Z]/.test(fresh) ? [`${holder}.${fresh}`] : [];
  return [...names, fresh].map((name) => within(`use ${name} instead of ${old}`));
}
