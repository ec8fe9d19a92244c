import { z } from 'zod';
import { RULES } from '../reports/check.ts';
import { agentSettings } from './agents.ts';
import { commitSettings } from './commits.ts';

export const settingsSchema = z
  .strictObject({
    $schema: z.string().optional(),
    ignore: z
      .array(z.string().min(1))
      .default([])
      .describe('Files in which nothing is reported, as globs from the root. A folder stands for all below it.'),
    ignoreSpecifiers: z
      .array(z.string().min(1))
      .default([])
      .describe('Imports that are never followed. * matches anything.'),
    aliases: z
      .record(z.string(), z.string())
      .default({})
      .describe('Import prefixes that only a bundler knows, with their paths from the root.'),
    rules: z
      .partialRecord(z.enum(RULES), z.enum(['error', 'warning', 'off']))
      .default({})
      .describe('A severity for each rule.'),
    typesBudgetSeconds: z
      .number()
      .min(0)
      .max(3600)
      .default(10)
      .describe("How long compilers may take before the graph's verdict stands."),
    workAhead: z.boolean().default(true).describe('Whether the daemon compiles edits before they are staged.'),
    compilerMemoryMb: z
      .number()
      .min(0)
      .default(2048)
      .describe('Past this, the TypeScript compiler unloads the projects that were used longest ago.'),
    ...commitSettings,
    ...agentSettings,
  })
  .meta({ title: 'intact settings' });

export type Settings = z.output<typeof settingsSchema>;
