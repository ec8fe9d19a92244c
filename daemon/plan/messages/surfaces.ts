// The things that a user of the software meets by name: routes, pages, commands, flags, options, plug-ins and components.
import { groupBy, unique } from '../../../common/collections.ts';
import { escapeRegExp } from '../../../common/text.ts';
import { lastPart, type Declaration } from '../../graph/language.ts';
import { codeLines, MAX_LINE_LENGTH, newMembers, newNames, sourceOf } from '../code-clues.ts';
import type { Edit, Version } from '../edits.ts';
import { stemOf } from '../stems.ts';
import { headings, lists, named, phrases } from './wording.ts';

const METHOD = /^(GET|POST|PUT|PATCH|DELETE)$/;
const ROUTE_CALL =
  /\b(?:app|api|router|routes?|server|mux|group|r|e|g)\.(get|post|put|patch|delete)\(['"`](\/[^'"`\s]*)['"`],/i;
const ROUTE_PATTERN = /\.Handle(?:Func)?\("(?:([A-Z]+) )?(\/[^"\s]*)"/;
const FLAG =
  /\.option\(['"](?:-\w, )?(--[\w-]+)|[fF]lags?(?:\(\))?\.(?:Bool|String|Int|Duration)\w*\((?:&[\w.]+, )?"([\w-]{2,})"/;
const COMMAND = /\.command\(['"]([\w-]+)|^Use: +"([\w-]+)/;
const INLINE_OPTIONS = /\b(options|opts|config)\??: \{$/m;
const SETTING = /`.*\b(?:toml|yaml|mapstructure|koanf|env):"([A-Za-z][\w-]+)[",]/;
/** Frameworks that take a route from the place of its file. */
const ROUTE_FILE = /(?:^|\/)(?:app|routes)\/(?:(.*)\/)?(?:route|\+server)\.[jt]s$/;
const PAGE_FILE =
  /(?:^|\/)(?:app|routes)\/(?:(.*)\/)?\+?page\.(?:[jt]sx|svelte)$|(?:^|\/)pages\/(?!api\/)([a-z[].*?)(?:\/index)?\.(?:[jt]sx|vue|astro)$/;

/** A folder whose name says what each of its modules is. */
const PLUG_IN_FILE =
  /(?:^|\/)(adapter|driver|loader|middleware|parser|plugin|preset|provider|reporter|rule)s?\/(?!index\.|types?\.|utils?\.)([a-z][\w-]*)(?:\/index)?\.[jt]s$/;

/** The first word of a heading, unless the heading is a sentence. */
const HEADING_NAME = /^(--[a-z][\w-]+|[\w$.]+)(?: (?!.*\b(is|are|and|in|on)\b)|$)/;
/** No plain word, such as "Example", has one of these. */
const MARK_OF_CODE = /^--|[a-z][A-Z]|[a-z][_.][a-z]/;
const MAX_HEADINGS = 20;

/** Subjects for the entry points that a feature adds, the outermost first. */
export function entrySubjects(edits: readonly Edit[]): string[] {
  const added = edits.filter(({ status }) => status === 'added');
  const pages = added.flatMap(({ path }) => {
    const match = PAGE_FILE.exec(path);
    return match ? [urlOf(match[1] ?? match[2])] : [];
  });
  const modules = added.flatMap(({ path }) => {
    const [, kind, name] = PLUG_IN_FILE.exec(path) ?? [];
    return kind && name && !name.toLowerCase().includes(kind) ? [{ kind, name }] : [];
  });
  const plugIns = [...groupBy(modules, ({ kind }) => kind)];
  const routes = [...edits.flatMap(fileRoutesIn), ...gained(edits, routeIn)];
  const commands = gained(edits, (line) => COMMAND.exec(line)?.slice(1).find(Boolean));
  const flags = gained(edits, (line) =>
    FLAG.exec(line)
      ?.slice(1)
      .find(Boolean)
      ?.replace(/^(--)?/, '--'),
  );
  return [
    ...named(pages, 'page'),
    ...phrases(routes, (list) => `add ${list}`),
    ...named(commands, 'command'),
    ...named(flags, 'flag'),
    ...plugIns.flatMap(([kind, own]) =>
      named(
        own.map(({ name }) => name),
        kind,
      ),
    ),
    ...named(added.flatMap(componentsIn), 'component'),
  ];
}

/** Subjects for the new members of a type that holds options or props, which may be written out in a parameter. */
export function optionSubjects(edit: Edit, declaration: Declaration): string[] {
  const [, owner, kind] = /^(.*?)(Options|Opts|Config|Settings|Props)$/.exec(declaration.name) ?? [];
  if (!kind) {
    const takesOptions = INLINE_OPTIONS.test(sourceOf(edit.before, declaration.name));
    return takesOptions ? named(newNames(edit, declaration, /^(\w+)\?: /), 'option') : [];
  }
  const subjects = named(newMembers(edit, declaration), kind === 'Props' ? 'prop' : 'option');
  return subjects.flatMap((subject) => (kind === 'Props' && owner ? [`${subject} to ${owner}`, subject] : [subject]));
}

/** Subjects for the fields of a Go struct that come or go, by the names that a config file has for them. */
export function settingSubjects(code: readonly Edit[], company: readonly Edit[], how: 'added' | 'removed'): string[] {
  const side = how === 'added' ? 'after' : 'before';
  const described = company.filter(({ kind }) => kind !== 'test').flatMap((edit) => edit[side].ownLines);
  const names = code.flatMap((edit) => {
    const lines = new Map(edit[side].ownLines.map(({ number, text }) => [number, text.slice(0, MAX_LINE_LENGTH)]));
    const own = new Set(edit.symbols[how].map(({ name }) => name));
    return edit.symbols[how].flatMap(({ name, line }) => {
      const owner = name.replace(/\..*/, '');
      const setting = own.has(owner) ? undefined : SETTING.exec(lines.get(line) ?? '')?.[1];
      // Such tags also spell the files of other programs.
      const isOurs = (word: string): boolean =>
        /config|options|settings/i.test(owner + edit.path) || described.some(({ text }) => text.includes(word));
      return setting && isOurs(setting) ? [setting] : [];
    });
  });
  return named(names, 'option', how === 'added' ? 'add' : 'remove');
}

/** Subjects for the names that get a heading of their own in the docs, and that the code did not have. */
export function documentedSubjects(code: readonly Edit[], company: readonly Edit[]): string[] {
  const pages = company.filter(({ kind }) => kind === 'docs');
  const namesIn = (side: 'before' | 'after'): string[] =>
    pages.flatMap((page) => headings(page[side].ownLines)).flatMap((title) => HEADING_NAME.exec(title)?.[1] ?? []);
  const old = namesIn('before');
  const symbols = new Set(code.flatMap((edit) => edit.symbols.added.map(({ name }) => name)));
  const fresh = unique(namesIn('after')).filter(
    (name) => !old.includes(name) && (MARK_OF_CODE.test(name) || symbols.has(name)),
  );
  const names = fresh.slice(0, MAX_HEADINGS).filter((name) => {
    const spelled = new RegExp(`(?<![\\w$])${escapeRegExp(lastPart(name).replace(/^--/, ''))}(?![\\w$])`);
    return (
      code.some(({ after }) => codeLines(after).some(({ text }) => spelled.test(text))) &&
      !code.some(({ before }) => spelled.test(before.text))
    );
  });
  const flags = names.filter((name) => name.startsWith('--'));
  return [...named(flags, 'flag'), ...lists(names).map((list) => `add ${list}`)];
}

/** What `find` sees in new lines and in no removed one. */
function gained(edits: readonly Edit[], find: (line: string) => string | undefined): string[] {
  const all = (version: Version): string[] =>
    codeLines(version).flatMap(({ text }) => find(text.slice(0, MAX_LINE_LENGTH)) ?? []);
  const old = new Set(edits.flatMap(({ before }) => all(before)));
  return edits.flatMap(({ after }) => all(after)).filter((name) => !old.has(name));
}

function routeIn(line: string): string | undefined {
  const [, method, path] = ROUTE_CALL.exec(line) ?? ROUTE_PATTERN.exec(line) ?? [];
  return path && `${method?.toUpperCase() ?? 'the route'} ${path}`;
}

function fileRoutesIn({ path, symbols }: Edit): string[] {
  const match = ROUTE_FILE.exec(path);
  return match
    ? symbols.added.filter(({ name }) => METHOD.test(name)).map(({ name }) => `${name} ${urlOf(match[1])}`)
    : [];
}

/** A folder in brackets only groups routes. */
function urlOf(folder = ''): string {
  return `/${folder
    .split('/')
    .filter((name) => !name.startsWith('(') && name !== 'index')
    .join('/')}`;
}

function componentsIn({ path, symbols }: Edit): string[] {
  if (/\.(vue|svelte|astro)$/.test(path)) return stemOf(path).startsWith('+') ? [] : [stemOf(path)];
  if (!/\.[jt]sx$/.test(path)) return [];
  const exported = symbols.added.filter(
    ({ exported: isExported, kind }) => isExported && !/^(type|interface|enum)$/.test(kind),
  );
  return exported
    .map(({ name }) => (name === 'default' ? stemOf(path) : name))
    .filter((name) => /^[A-Z][a-z]/.test(name));
}
