import { existsSync, realpathSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import type { ToolAnnotations } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import type { EngineMethod, ParamsOf, ResultOf } from '../../common/protocol/methods.ts';
import type { WhyReport, Relation } from '../../common/reports/why.ts';
import { Serial } from '../../common/serial.ts';
import type { Context } from '../context.ts';
import { mendTool } from './mend-tool.ts';
import { parsePlan } from '../series/plan-file.ts';
import { reportOn, verifyPlan } from '../series/verify-plan.ts';
import { runCommand } from './run-command.ts';
import {
  auditResult,
  checkResult,
  commitResult,
  editedPlan,
  hunksResult,
  nextResult,
  planResult,
  verifyResult,
  whyResult,
} from './schemas.ts';

export interface Tool<Input extends z.ZodObject = z.ZodObject> {
  name: string;
  description: string;
  inputSchema: Input;
  outputSchema: z.ZodObject;
  annotations: ToolAnnotations;
  run(input: z.output<Input>, signal: AbortSignal): Promise<object>;
}

export interface ToolOptions {
  allowCommit: boolean;
  daemon: boolean;
}

const READS: ToolAnnotations = { readOnlyHint: true, openWorldHint: false };
const WRITES: ToolAnnotations = {
  readOnlyHint: false,
  destructiveHint: false,
  idempotentHint: false,
  openWorldHint: false,
};

function tool<Input extends z.ZodObject>(definition: Tool<Input>): Tool {
  return definition;
}

export function toolsFor(context: Context, { allowCommit, daemon }: ToolOptions): Tool[] {
  // Agents call tools side by side, and no answer should describe a series that is half made.
  const serial = new Serial();
  const ask = <Name extends EngineMethod>(method: Name, params: ParamsOf<Name>): Promise<ResultOf<Name>> =>
    serial.run(() => context.ask(method, params));
  const common = ['--json', '--dir', context.location.root, ...(daemon ? [] : ['--no-daemon'])];

  const check = tool({
    name: 'check',
    description:
      'Says whether what is staged would build on a fresh clone. Call it before each commit. If the verdict is "broken", stage the paths in `fix`, or edit the code where that is empty.',
    inputSchema: z.strictObject({
      strict: z.boolean().default(false).describe('Let warnings block too.'),
      types: z.boolean().default(true).describe('Ask the compiler as well as the import graph.'),
    }),
    outputSchema: checkResult,
    annotations: READS,
    run: (input) => ask('check', { ...input, fresh: true }),
  });

  const why = tool({
    name: 'why',
    description:
      'Lists what a file or a declaration needs and what needs it, each with its chain and its git state. Call it before you change or remove something.',
    inputSchema: z.strictObject({
      path: z.string().min(1).describe("A file, from the repository's root or absolute."),
      symbol: z.string().optional().describe('A top-level declaration in it.'),
      limit: z
        .int()
        .min(1)
        .default(100)
        .describe('The most relations in each direction. Uncommitted and near ones come first.'),
    }),
    outputSchema: whyResult,
    annotations: READS,
    run: async ({ path, symbol, limit }) =>
      shortened(await ask('why', { path: fromRoot(context.location.root, path), symbol }), limit),
  });

  const next = tool({
    name: 'next',
    description: 'Names the next unstaged files that can be committed by themselves.',
    inputSchema: z.strictObject({
      dependants: z.boolean().default(false).describe('Add the files that need only those.'),
    }),
    outputSchema: nextResult,
    annotations: READS,
    run: (input) => ask('next', input),
  });

  const plan = tool({
    name: 'plan',
    description:
      'Splits all uncommitted changes into an ordered series of commits that each build, with messages. It commits nothing.',
    inputSchema: z.strictObject({
      by: z.enum(['type', 'topic']).optional().describe('Split each topic by commit type, or make one commit of it.'),
      hunks: z.boolean().optional().describe('Let a file be split between commits.'),
    }),
    outputSchema: planResult,
    annotations: READS,
    run: (input) => ask('plan', input),
  });

  const hunks = tool({
    name: 'hunks',
    description:
      'Lists every uncommitted hunk with its id, its diff and the hunks that it needs. Group them into commits, and pass those to verify_plan.',
    inputSchema: z.strictObject({
      diffs: z.boolean().default(true).describe('False leaves the diffs empty, which is much shorter.'),
    }),
    outputSchema: hunksResult,
    annotations: READS,
    run: async ({ diffs }) => {
      const list = await ask('hunks', {});
      if (!diffs) for (const hunk of list.hunks) hunk.diff = '';
      return list;
    },
  });

  const verify = tool({
    name: 'verify_plan',
    description:
      'Says whether every commit of a plan builds, and if not, which hunks to move so that they do. It commits nothing.',
    inputSchema: z.strictObject({ plan: editedPlan }),
    outputSchema: verifyResult,
    annotations: READS,
    run: (input) =>
      serial.run(async () => {
        const name = 'the plan';
        return reportOn(await verifyPlan(context, parsePlan(JSON.stringify(input.plan), name), { name }));
      }),
  });

  const audit = tool({
    name: 'audit',
    description:
      'Finds the commits in history that did not build on their own, and the later commits that healed them.',
    inputSchema: z.strictObject({
      range: z
        .string()
        .min(1)
        .optional()
        .describe('Such as main..HEAD. By default what the upstream lacks, else the last 100 commits.'),
      maxCount: z.int().min(1).optional().describe('Audit only the newest commits of the range.'),
      types: z.boolean().default(false).describe('Ask the compiler too, which is slower.'),
    }),
    outputSchema: auditResult,
    annotations: READS,
    run: async ({ range, maxCount, types }, signal) => {
      const options = [...(types ? ['--types'] : []), ...(maxCount ? [`--max-count=${maxCount}`] : [])];
      return (await runCommand(['audit', ...common, ...options, '--', ...(range ? [range] : [])], { signal })).report;
    },
  });

  const commit = tool({
    name: 'commit',
    description:
      "Makes a series of commits that each build, running the repository's hooks. Without `plan` it commits every change in the working tree, also those that are not yours.",
    inputSchema: z.strictObject({
      plan: editedPlan
        .optional()
        .describe(
          'The result of the plan tool, edited as you like. It is verified again, and only its files are committed.',
        ),
    }),
    outputSchema: commitResult,
    annotations: WRITES,
    run: (input, signal) =>
      serial.run(async () => {
        const args = ['commit', ...common, '--yes', ...(input.plan ? ['--plan', '-'] : [])];
        const { report, log } = await runCommand(args, { input: JSON.stringify(input.plan), signal });
        return { ...report, log };
      }),
  });

  return [check, why, next, plan, hunks, verify, audit, ...(allowCommit ? [commit, mendTool(common, serial)] : [])];
}

function fromRoot(root: string, path: string): string {
  const absolute = resolve(root, path);
  const direct = relative(root, absolute);
  // The caller may know the repository by a path that goes through a symbolic link.
  const real = direct.startsWith('..') && existsSync(absolute) ? relative(root, realpathSync(absolute)) : direct;
  return real.replaceAll(sep, '/');
}

/** Thousands of files can need one, and an agent pays for each. */
function shortened(report: WhyReport, limit: number): WhyReport & { omitted: number } {
  const isSettled = ({ state }: Relation): number => Number(state === 'committed');
  const first = (relations: Relation[]): Relation[] =>
    relations.toSorted((a, b) => isSettled(a) - isSettled(b)).slice(0, limit);
  const omitted = Math.max(0, report.needs.length - limit) + Math.max(0, report.neededBy.length - limit);
  return { ...report, needs: first(report.needs), neededBy: first(report.neededBy), omitted };
}
