// Our resolution against the compiler's, on random manifests and configs. The compiler is the one that ts-morph
// bundles, because it still has `node10`, and because it runs on files in memory, so that thousands of cases are cheap.
import fc from 'fast-check';
import { ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { settingsSchema } from '../../dist/common/settings/schema.js';
import { LanguageView } from '../../dist/daemon/graph/language-view.js';
import { extract } from '../../dist/daemon/languages/typescript/facts/extract.js';
import { language } from '../../dist/daemon/languages/typescript/language.js';
import { NO_DISK } from '../../dist/daemon/repo/disk.js';
import { Snapshot } from '../../dist/daemon/repo/snapshot.js';
import { projects, type RandomProject } from '../support/random-resolution.ts';

const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.RUNS ?? 400);

async function ourAnswers({ files, importer, specifiers }: RandomProject) {
  const facts = new Map();
  for (const [path, text] of Object.entries(files)) {
    const dialect = language.dialectOf(path);
    if (dialect) facts.set(path, JSON.parse(JSON.stringify(await extract(text, dialect))));
  }
  const snapshot = Snapshot.of(Object.keys(files).map((path) => [path, '0'.repeat(40)]));
  const view = new LanguageView(snapshot, { get: (_: unknown, path: string) => facts.get(path) }, language);
  const { modules } = language.link(view, { deferred: new Set(), disk: NO_DISK, settings: settingsSchema.parse({}) });
  return specifiers.map((specifier) => modules.file(importer, specifier));
}

/** What the compiler finds in a checkout in which an install has linked the workspace's packages. */
function compilerAnswers({ files, importer, specifiers }: RandomProject) {
  const realpath = (path: string) => path.replace(/^\/node_modules\/(?=lib|base)/, '/packages/');
  const readFile = (path: string) => files[realpath(path).slice(1)];
  const system = { readFile, realpath, fileExists: (path: string) => readFile(path) !== undefined };
  const { options } = ts.parseJsonConfigFileContent(
    JSON.parse(files['tsconfig.json']),
    { ...system, useCaseSensitiveFileNames: true, readDirectory: () => [] },
    '/',
    undefined,
    '/tsconfig.json',
  );
  const path = `/${importer}`;
  const impliedNodeFormat = ts.getImpliedNodeFormatForFile(path, undefined, system, options);
  const source = ts.createSourceFile(
    path,
    files[importer],
    { languageVersion: ts.ScriptTarget.Latest, impliedNodeFormat },
    true,
  );
  const literals: ts.StringLiteral[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isStringLiteral(node)) literals.push(node);
    node.forEachChild(visit);
  };
  visit(source);
  return specifiers.map((specifier) => {
    const mode = ts.getModeForUsageLocation(
      source,
      literals.find(({ text }) => text === specifier)!,
      options,
    );
    const { resolvedModule } = ts.resolveModuleName(specifier, path, options, system, undefined, undefined, mode);
    return resolvedModule?.resolvedFileName.slice(1);
  });
}

test(
  'an import that the compiler resolves leads to the same file for us',
  { timeout: 60_000 + 100 * numRuns },
  async () => {
    let compared = 0;
    const agrees = fc.asyncProperty(projects, async (project) => {
      const [ours, theirs] = [await ourAnswers(project), compilerAnswers(project)];
      for (const [at, specifier] of project.specifiers.entries()) {
        // Where the compiler finds nothing, a bundler still may, so we are free to.
        if (theirs[at] === undefined) continue;
        compared++;
        expect(ours[at], specifier).toBe(theirs[at]);
      }
    });
    await fc.assert(agrees, { seed, numRuns });
    expect(compared).toBeGreaterThan(3 * numRuns);
  },
);
