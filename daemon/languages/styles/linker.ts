import { ancestorsOf, folderOf, joinPath } from '../../../common/paths.ts';
import { SAMPLE_PATH } from '../../graph/file-kinds.ts';
import { PointerLinker } from '../../graph/pointers/linker.ts';
import type { Search } from '../../graph/pointers/pointer.ts';
import { isAliased, isRelativePath, servedPaths, withoutTilde } from '../../graph/pointers/urls.ts';
import type { Problem } from '../../graph/problem.ts';
import type { StylePointer, StyleSummary } from './facts/types.ts';
import { Members } from './members.ts';
import { spellingsOf } from './spellings.ts';

/** A browser fetches what such a file imports, and no build looks at it. */
const SERVED_AS_IT_IS = /(^|\/)(public|static|wwwroot)\/.*\.css$|\.html$/;

export class StyleLinker extends PointerLinker<StylePointer> {
  private readonly members = new Members(this.view, (file, target) =>
    this.resolve(file, { kind: 'sass', target, line: 1 }),
  );

  override watches(path: string): Iterable<string> {
    return [...super.watches(path), ...this.members.watches(path)];
  }

  override disturbs(path: string, before: this): Iterable<string> {
    return [...super.disturbs(path, before), ...this.members.disturbs(path, before.members)];
  }

  override problems(file: string, before: this): Problem[] {
    return [...this.faultIn(file), ...super.problems(file, before), ...this.members.problems(file, before.members)];
  }

  protected search(file: string, pointer: StylePointer): Search | undefined {
    const { kind, target } = pointer;
    const paths = this.placesOf(file, pointer);
    if (paths.length === 0) return undefined;
    const isRelative = isRelativePath(target);
    if (kind === 'url') return { paths, verb: 'refers to', cost: 'link', isSure: isRelative };
    if (kind === 'css' && (SERVED_AS_IT_IS.test(file) || !this.isBuilt(file)))
      return { paths, verb: 'imports', cost: 'link', isSure: isRelative };
    const isCompiled = kind === 'sass' || kind === 'less';
    return {
      paths,
      verb: 'imports',
      cost: 'build',
      isSure: isRelative,
      isSource: isCompiled,
      hasLoadPaths: isCompiled,
    };
  }

  private placesOf(file: string, pointer: StylePointer): string[] {
    const { kind, target } = pointer;
    const { snapshot } = this.view;
    const spellings = spellingsOf(pointer);
    const under = (folder: string): string[] => spellings.map((spelling) => joinPath(folder, spelling));
    if (target.startsWith('/')) return spellings.flatMap((spelling) => servedPaths(snapshot, file, spelling));
    const beside = isAliased(target) ? [] : under(folderOf(file));
    if (isRelativePath(target) || beside.some((path) => snapshot.has(path))) return beside;
    const bare = spellingsOf({ ...pointer, target: withoutTilde(target) });
    const aliased = bare.flatMap((spelling) =>
      this.located(file, spelling).filter((path) => isSameKind(path, spelling)),
    );
    if (aliased.length > 0 || isAliased(target)) return aliased;
    if (kind !== 'url' && this.project.usesPackage(file, target.split('/', 1).join(''))) return [];
    if (kind !== 'sass' && kind !== 'less') return beside;
    // Load paths are set in a bundler's config. They are nearly always a folder above, or the styles folder of one.
    const above = ancestorsOf(folderOf(file));
    const loadPaths = above.flatMap((folder) =>
      ['', 'styles', 'scss', 'sass', '_sass'].map((name) => joinPath(folder, name)),
    );
    return loadPaths.filter((folder) => snapshot.mayHaveFolder(folder)).flatMap(under);
  }

  /** Whether a bundler follows the plain CSS imports of this file. */
  private isBuilt(file: string): boolean {
    const { snapshot } = this.view;
    const isInPackage = ancestorsOf(folderOf(file)).some((folder) => snapshot.has(joinPath(folder, 'package.json')));
    return isInPackage && !/\.(s[ac]ss|less)$/.test(file);
  }

  private faultIn(file: string): Problem[] {
    const fault = this.view.summary<StyleSummary>(file)?.fault;
    if (!fault) return [];
    // Pages are often templates, and our parsers know less of Less and of indented Sass than their compilers do.
    const isTrusted =
      !fault.isCrash && /^s?css$/.test(fault.syntax) && !file.endsWith('.html') && !SAMPLE_PATH.test(file);
    const message = `does not parse as a stylesheet: ${fault.message}`;
    const certainty = isTrusted ? 'unknown' : 'unprovable';
    return [
      { rule: 'syntax', file, line: fault.line, message, identities: ['style syntax'], certainty, cost: 'build' },
    ];
  }
}

/** A script's resolver also completes `theme.scss` to `theme.scss.ts`, which no stylesheet means. */
function isSameKind(path: string, spelling: string): boolean {
  return path.endsWith(spelling.slice(spelling.lastIndexOf('.')));
}
