// A framework writes types such as .next/types when its server or its build runs, and git ignores them. They may be
// older than the commit, and a build would make them anew, so an error that rests on them proves nothing.
import type { Diagnostic } from 'typescript/async';
import type { Disk } from '../../../repo/disk.ts';
import { loadFilesOf } from '../sveltekit.ts';
import { UNKNOWN_NAME_CODES } from './diagnostics.ts';
import type { LinkTable } from './link-table.ts';

const GLOBAL_BLOCK = /^declare global \{[^]*?^\}/gm;
const DECLARED_NAME = /^(?:declare|[ \t]{1,4})[ \t]?(?:export )?(interface|type|const|var|function|class) ([\w$]+)/gm;
const DECLARED_MODULE = /^declare module ['"]([^'"]+)/gm;
/** SvelteKit's routes reach code through these, by no import of a generated file that we could see. */
const ROUTE_MODULE = /^\$app\/paths$|\/\$types(\.js)?$/;
const ROUTE_PROP = /\b(data|form|params)\b/;

/** What the ignored files of one program declare. They are read when the first error asks. */
export class GeneratedTypes {
  private declared?: { globals: Set<string>; modules: Set<string>; hasValues: boolean };

  constructor(
    private readonly files: readonly string[],
    private readonly disk: Disk,
  ) {}

  /** Why the errors of a file may not be real. */
  doubtOn(errors: readonly Diagnostic[], file: string, table: LinkTable): string | undefined {
    return this.mayExplain(errors, file, table) ? 'it uses generated types, which may be out of date' : undefined;
  }

  private mayExplain(errors: readonly Diagnostic[], file: string, table: LinkTable): boolean {
    if (this.files.length === 0) return false;
    const { globals, modules, hasValues } = (this.declared ??= this.read());
    const lines = errors.map(({ sourceLines }) => sourceLines?.[0]?.text ?? '');
    const imports = table.linker.modules.script(file)?.imports ?? [];
    return (
      imports.some(({ specifier }) => modules.has(specifier) || ROUTE_MODULE.test(specifier)) ||
      table.linksOf(file).some(([, target]) => target !== undefined && this.files.includes(target)) ||
      lines.some((line) => line.match(/[\w$]+/g)?.some((word) => globals.has(word))) ||
      (loadFilesOf(file).length > 0 && lines.some((line) => ROUTE_PROP.test(line))) ||
      // Where functions are imported automatically, a new one is unknown until the list is made again.
      (hasValues && errors.some(({ code }) => UNKNOWN_NAME_CODES.has(code)))
    );
  }

  private read(): NonNullable<GeneratedTypes['declared']> {
    const texts = this.files.map((path) => this.disk.read(path) ?? '');
    const globalCode = texts.flatMap((text) =>
      /^(import|export) /m.test(text) ? (text.match(GLOBAL_BLOCK) ?? []) : text,
    );
    const names = globalCode.flatMap((code) => [...code.matchAll(DECLARED_NAME)]);
    return {
      globals: new Set(names.map(([, , name = '']) => name)),
      modules: new Set(texts.flatMap((text) => Array.from(text.matchAll(DECLARED_MODULE), ([, name = '']) => name))),
      hasValues: names.some(([line, kind]) => kind === 'const' && !line.includes('export')),
    };
  }
}
