import { ancestorsOf, childOf, folderOf, joinPath, nameOf } from '../../../common/paths.ts';
import { PointerLinker } from '../../graph/pointers/linker.ts';
import type { Search } from '../../graph/pointers/pointer.ts';
import { isAliased, isRelativePath, servedPaths, withoutTilde } from '../../graph/pointers/urls.ts';
import type { PagePointer } from './facts/types.ts';

const MARKDOWN = /\.(mdx?|markdown|svx)$/;
/** Files that are read in the repository, and are no page of its site. */
const ABOUT_THE_REPOSITORY = /^(README|CHANGELOG|CONTRIBUTING|LICENSE|AGENTS|CLAUDE)\b|^_/i;
const PAGE_BUNDLERS = ['vite', 'parcel'];

export class PageLinker extends PointerLinker<PagePointer> {
  protected search(file: string, pointer: PagePointer): Search | undefined {
    const { kind, target } = pointer;
    // In plain Markdown, a line that looks like an import is prose.
    if (kind === 'import' && file.endsWith('.md') && !this.isSitePage(file)) return undefined;
    const paths = this.placesOf(file, pointer);
    if (paths.length === 0) return undefined;
    const isBuilt = this.isBuilt(file, pointer);
    // A template's relative URLs start at whatever page shows it, and only the server knows what lies above a page.
    const startsAtFile = isBuilt || MARKDOWN.test(file) || (nameOf(file) === 'index.html' && !target.startsWith('../'));
    return {
      paths,
      verb: kind === 'import' ? 'imports' : kind === 'link' ? 'links to' : 'loads',
      cost: isBuilt ? 'build' : 'link',
      isSure:
        kind !== 'link' &&
        ((isRelativePath(target) && startsAtFile) || (isBuilt && kind === 'module' && /\.(tsx?|jsx)$/.test(target))),
      isSource: isBuilt && (kind === 'import' || kind === 'module'),
    };
  }

  private placesOf(file: string, { kind, target }: PagePointer): readonly string[] {
    const { snapshot } = this.view;
    if (target.startsWith('/')) return servedPaths(snapshot, file, target);
    if (target.startsWith('@site/')) {
      const site = this.docusaurusAround(file);
      return site === undefined ? [] : this.located(childOf(site, nameOf(file)), `.${target.slice('@site'.length)}`);
    }
    if (kind === 'import' || isAliased(target)) return this.located(file, withoutTilde(target));
    const beside = joinPath(folderOf(file), target);
    const mayStartAtRoot = kind !== 'bundled' && !MARKDOWN.test(file) && !target.startsWith('../');
    return mayStartAtRoot ? [beside, ...servedPaths(snapshot, file, target)] : [beside];
  }

  /** Whether a bundler follows the pointer, and fails if it leads nowhere. */
  private isBuilt(file: string, { kind, target }: PagePointer): boolean {
    const usesAny = (names: string[]): boolean => names.some((name) => this.project.usesPackage(file, name));
    // Vite imports a component's `/logo.png` too, where other bundlers leave it to the server.
    if (kind === 'bundled')
      return isRelativePath(target) || isAliased(target) || (target.startsWith('/') && usesAny(['vite']));
    if (kind === 'image') return !target.startsWith('/') && this.isSitePage(file);
    if (kind !== 'import' && kind !== 'module') return false;
    if (MARKDOWN.test(file)) return true;
    // Only a bundler's config tells which other pages are built.
    const isEntry = nameOf(file) === 'index.html' || /\.(tsx?|jsx)$/.test(target);
    return isEntry && !/(^|\/)(public|static)\//.test(file) && usesAny(PAGE_BUNDLERS);
  }

  /** Whether Astro, VitePress or Docusaurus compiles this Markdown. */
  private isSitePage(file: string): boolean {
    if (ABOUT_THE_REPOSITORY.test(nameOf(file))) return false;
    if (/(^|\/)src\/(pages|content)\//.test(file) && this.project.usesPackage(file, 'astro')) return true;
    if (/(^|\/)(docs|blog|src\/pages)\//.test(file) && this.docusaurusAround(file) !== undefined) return true;
    return ancestorsOf(folderOf(file)).some((folder) => this.view.snapshot.hasFolder(childOf(folder, '.vitepress')));
  }

  private docusaurusAround(file: string): string | undefined {
    return ancestorsOf(folderOf(file)).find((folder) =>
      ['js', 'ts', 'mjs'].some((extension) =>
        this.view.snapshot.has(childOf(folder, `docusaurus.config.${extension}`)),
      ),
    );
  }
}
