// Which of some files a line of any language names. It prefers to miss one over taking a plain word for a file.
import { groupBy } from '../../../common/collections.ts';
import { folderOf, isInside, joinPath, nameOf } from '../../../common/paths.ts';
import type { FileKinds } from '../../graph/file-kinds.ts';
import type { Snapshot } from '../../repo/snapshot.ts';
import { routeOf } from './routes.ts';

const URL = /\b[a-z][a-z\d+.-]{0,20}:\/\/\S+/gi;
const WORD = /[\p{L}\p{N}_@~$./+-]+/gu;
/** A name with spaces or brackets is only seen between quotes. */
const QUOTED = /(["'`])([^"'`]{1,300})\1/g;
/** A variable, an alias, or steps up and down. What follows is the end of the file's path. */
const UNKNOWN_START = /^(\$\w+\/|[@~]\/|\.{0,2}\/)+/;
/** Every project has files of these names, so prose that uses one seldom means a certain file. */
const COMMON_NAME =
  /^\.?(index|main|app|config|settings|package|[tj]sconfig|readme|todo|notes?|plan|tests?|data|file|input|example|foo|bar|te?mp|style|styles|script|utils?|types?|agents|claude|node|next|vue|.{1,2})\.\w+$/i;
/** The language has judged its imports, and knows which of them are optional. */
const IMPORT = /\b(?:import|from|require(?:\.resolve)?)[\s(]*["'][^"']*["']/g;
/** Longer lines are data or bundles. */
const MAX_LINE_LENGTH = 2000;

export interface Mention {
  path: string;
  /** As the line has it. */
  written: string;
}

export class Mentions {
  /** A text that names one of the files holds one of these. */
  readonly words: string[];
  private readonly byName: Map<string, string[]>;
  private readonly byRoute: Map<string | undefined, string[]>;

  /** `wanted` are the files to look for. A name that may as well mean another file of `known` is passed over. */
  constructor(
    wanted: readonly string[],
    private readonly known: Snapshot,
    private readonly kinds: FileKinds,
  ) {
    this.byName = groupBy(wanted, nameOf);
    this.byRoute = groupBy(wanted.filter(routeOf), routeOf);
    this.words = [...this.byName.keys(), ...this.byRoute.keys()].filter((word) => word !== undefined);
  }

  /** A quick test of a whole text. */
  mayBeIn(text: string): boolean {
    return this.words.length > 200 || this.words.some((word) => text.includes(word));
  }

  inLine(file: string, line: string): Mention[] {
    if (line.length > MAX_LINE_LENGTH) return [];
    const text = (this.kinds.isReadSource(file) ? line.replace(IMPORT, '') : line).replace(URL, '');
    const quoted = Array.from(text.matchAll(QUOTED), ([, , written = '']) => ({ written, isQuoted: true }));
    const words = [...text.matchAll(WORD)]
      // `response.json()` is a call.
      .filter(({ 0: word, index }) => text[index + word.length] !== '(')
      .map(([word]) => ({ written: word.replace(/\.+$/, ''), isQuoted: false }));
    return [...quoted, ...words].flatMap(({ written, isQuoted }) => {
      const path = this.meantBy(file, written, isQuoted) ?? (isQuoted ? this.pageAt(file, written) : undefined);
      return path === undefined ? [] : [{ path, written }];
    });
  }

  /** The page of the same package that has this address, unless a known one has it too. */
  private pageAt(file: string, route: string): string | undefined {
    const pages = this.byRoute.get(route);
    if (!pages || !this.kinds.isReadSource(file)) return undefined;
    const home = this.kinds.packageOf(this.known, file);
    const page = pages.find((path) => this.kinds.packageOf(this.known, path) === home);
    const isRival = (path: string): boolean => routeOf(path) === route && !pages.includes(path);
    return page && !this.known.named(nameOf(page)).some(isRival) ? page : undefined;
  }

  private meantBy(file: string, written: string, isQuoted: boolean): string | undefined {
    const name = nameOf(written);
    const namesakes = this.byName.get(name);
    if (!namesakes) return undefined;
    const isPath = written.includes('/');
    const kind = this.kinds.kindOf(file);
    // In code, `order.total` is no file. Anywhere, a word without an extension is only a word.
    const isCode = kind === 'code' || kind === 'test' || this.kinds.isReadSource(file);
    if (!isPath && (!/.\.[a-z]\w*$/i.test(name) || (isCode && !isQuoted))) return undefined;
    // In prose, `and/or` is no path either.
    if (kind === 'docs' && !isQuoted && !name.includes('.')) return undefined;

    const ending = written.replace(UNKNOWN_START, '');
    // `/about` is a route.
    if (!/[./]/.test(ending) && !written.startsWith('.')) return undefined;
    const isCommon = COMMON_NAME.test(ending);
    if (isCommon && !isPath && !(isCode && isQuoted)) return undefined;

    const home = this.kinds.packageOf(this.known, file);
    const exact = [folderOf(file), home, '']
      .map((folder) => joinPath(folder, `./${written}`))
      .find((path) => namesakes.includes(path) || this.known.has(path));
    if (exact !== undefined || isCommon) return namesakes.find((path) => path === exact);
    const fits = (path: string): boolean => `/${path}`.endsWith(`/${ending}`);
    if (this.known.named(name).some((path) => fits(path) && !namesakes.includes(path))) return undefined;
    const [path, other] = namesakes.filter((each) => fits(each) && (ending.includes('/') || isInside(home, each)));
    return other === undefined ? path : undefined;
  }
}

const WRITES_OR_TESTS =
  /write|append|save|dump|unlink|remove|delete|exist|\b(rm|rmSync|touch|tee|access|accessSync|stat|statSync|is_?file|create|dest|destination|to_csv|exclude[ds]?|ignore[ds]?)\b|\bout(put)?(_?(file|path|dir))?\b|\s-[ofe]\s|(^|[\s\d])>>? *["']?[\w./$]|,\s*(mode=)?["'][wax]b?\+?["']/i;
const OPENS_TRY = /\btry\s*[{:]/;
const ASSIGNED = /^(?:(?:export|const|let|var|final|static|readonly|local|my) )*\$?(\w+) ?(?::[\w ]*)?=/;

/** Whether `text` writes, removes, tests for or excludes the file that it calls `written`, and so does not need it. */
export function doesWithout(text: string, written: string): boolean {
  const lines = text.split('\n').filter(({ length }) => length <= MAX_LINE_LENGTH);
  const naming = lines.filter((line) => line.includes(written));
  if (
    lines.some(
      (line, at) => line.includes(written) && OPENS_TRY.test(lines.slice(Math.max(0, at - 2), at + 1).join('\n')),
    )
  )
    return true;
  const variables = new Set(naming.flatMap((line) => ASSIGNED.exec(line.trim())?.[1] ?? []));
  // A variable that holds the path counts as the first argument of a call, or where a shell expands it.
  const usesVariable = (line: string): boolean =>
    [...line.matchAll(/(?:\(|\$\{?)(\w+)|(\w+)\.(?=write|exists|unlink)/g)].some(([, argument, owner]) =>
      variables.has(argument ?? owner ?? ''),
    );
  return [...naming, ...(variables.size > 0 ? lines.filter(usesVariable) : [])].some((line) =>
    WRITES_OR_TESTS.test(line.replaceAll(written, '_')),
  );
}
