import { isRecord } from '../../common/collections.ts';
import { SCORE_FILE, MATURITY_NAMES, some, type Maturity, type HarnessFinding } from '../../common/reports/harness.ts';
import { plural } from '../../common/text.ts';
import { readObject } from './files.ts';
import type { Inventory } from './inventory.ts';
import { governs, isRepositoryWide } from './scope.ts';

/** Something that a level calls for: the evidence that it holds, or else the step that brings it about. */
type Condition = [evidence: string | false, step: string];

const AUTOMATION =
  /^(\.github\/workflows\/[^/]+\.ya?ml|\.gitlab-ci\.yml|\.circleci\/config\.yml|azure-pipelines\.yml|Jenkinsfile|\.(ci|husky|githooks)\/[^/]+|\.?lefthook\.ya?ml|\.pre-commit-config\.yaml|\.?simple-git-hooks\.json)$/;
const RUNS_CHECK = /\bintact(@\S+)?( +(check|hook|audit|harness audit|--\w+)\b|["']? *$)/m;
const RUNS_AUDIT = /\bintact(@\S+)? +harness +(audit|drift)\b/;

/** The highest level whose conditions hold, with those of all below it. Only tracked files count. */
export async function maturityOf(inventory: Inventory, findings: readonly HarnessFinding[]): Promise<Maturity> {
  const evidence: string[] = [];
  let level = 1;
  let next = 'Keep the scheduled audit running, and act on what it finds.';
  for (const conditions of await ladder(inventory, findings)) {
    const unmet = conditions.find(([holds]) => !holds);
    if (unmet) {
      next = unmet[1];
      break;
    }
    level++;
    evidence.push(...conditions.flatMap(([holds]) => holds || []));
  }
  return { level, name: MATURITY_NAMES[level - 1] ?? 'none', evidence, next };
}

async function ladder(inventory: Inventory, findings: readonly HarnessFinding[]): Promise<Condition[][]> {
  const { artifacts, placements, index, paths } = inventory;
  const live = artifacts.filter(
    (artifact) => placements.get(artifact) === 'loaded' && index.has(artifact.path) && artifact.body.trim(),
  );
  const wide = live.filter(isRepositoryWide);
  const scoped = live.filter((artifact) => !isRepositoryWide(artifact) && paths.some(governs(artifact)));
  const automation = await readAutomation(inventory);
  const enforcing = automation.filter(({ text }) => RUNS_CHECK.test(text));
  const scheduled = automation.filter(({ text }) => RUNS_AUDIT.test(text) && /\b(schedules?|cron)\b/.test(text));
  const errors = findings.filter(({ severity }) => severity === 'error');
  const stale = findings.filter(({ rule }) => rule === 'stale').map(({ artifact }) => artifact);
  const listed = (what: string, files: readonly { path: string }[]): string | false =>
    files.length > 0 && `${what}: ${some(files.map(({ path }) => path))}`;

  const writeGuide = 'Write a short AGENTS.md that says how to build, test and commit here, and add it to git.';
  return [
    [[live.length > 0 && `runtimes load ${plural(live.length, 'tracked instruction file')}`, writeGuide]],
    [
      [listed('repository-wide', wide), writeGuide],
      [
        listed('path-scoped', scoped),
        'Give the busiest area an AGENTS.md of its own, or a file in .github/instructions/ with `applyTo`.',
      ],
    ],
    [
      [
        errors.length === 0 && 'the audit finds no error',
        `Cure the ${plural(errors.length, 'error')} that the audit finds.`,
      ],
      [listed('intact runs in', enforcing), 'Run `intact harness audit` in CI, or `intact` from a tracked hook.'],
    ],
    [
      [listed('audited on a schedule by', scheduled), 'Run `intact harness audit --write` on a schedule in CI.'],
      [
        index.has(SCORE_FILE) && `${SCORE_FILE} is tracked`,
        `Run \`intact harness audit --write\`, and add ${SCORE_FILE} to git.`,
      ],
      [stale.length === 0 && 'nothing is stale', `Bring ${some(stale)} up to date.`],
    ],
  ];
}

/** The tracked hooks and CI jobs, without comments, and with the package scripts that they call spelled out. */
async function readAutomation({ paths, index, read }: Inventory): Promise<{ path: string; text: string }[]> {
  const manifest = await readObject(read, 'package.json');
  const scripts = new Map(Object.entries(isRecord(manifest.scripts) ? manifest.scripts : {}));
  const spelledOut = (text: string): string =>
    text
      .replace(/(^|\s)#.*|^[\s-]*name:.*/gm, '')
      .replace(/\b(?:npm|pnpm|yarn|bun) +(?:run +)?([\w:-]+)/g, (call, name: string) => {
        const script = scripts.get(name);
        return typeof script === 'string' ? script : call;
      });
  const files = paths.filter((path) => AUTOMATION.test(path) && index.has(path));
  const jobs = await Promise.all(files.map(async (path) => ({ path, text: spelledOut((await read(path)) ?? '') })));
  const hooks = manifest['simple-git-hooks'];
  return isRecord(hooks)
    ? [...jobs, { path: 'package.json', text: spelledOut(Object.values(hooks).join('\n')) }]
    : jobs;
}
