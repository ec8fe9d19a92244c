import type { PassName, HarnessRule, HarnessFinding } from '../../common/reports/harness.ts';

const FRONT_MATTER = 'an edit of the front matter';
const BODY = 'an edit of the text';
const PATHS = 'an edit of the text, or a file that is moved or removed';
const AGENTS = 'an agent that is added, renamed or removed';
const OWNERS = "an edit of harness.writers, harness.observers or an agent's tools";
const PLACE = 'an instruction file that is added, moved or renamed';

function rule(pass: PassName, severity: HarnessRule['severity'], invariant: string, rerunOn: string): HarnessRule {
  return { pass, severity, invariant, rerunOn };
}

/** An error is something that does not work. A warning works, but costs context, safety or trust. */
const HARNESS_RULES = {
  'front-matter': rule('structure', 'error', 'Front matter is a YAML mapping that starts on line 1.', FRONT_MATTER),
  'required-field': rule('structure', 'error', 'The fields that the runtime requires are there.', FRONT_MATTER),
  'field-value': rule('structure', 'error', 'Each field has a value that the runtime accepts.', FRONT_MATTER),
  'required-section': rule(
    'structure',
    'error',
    'The sections in harness.requiredSections are there.',
    'an edit of a heading, or of that setting',
  ),

  'line-budget': rule('budget', 'warning', 'Instructions stay near their line budget.', BODY),
  'character-limit': rule('budget', 'error', "An agent's text stays clear of 30,000 characters.", BODY),
  'deep-reference': rule(
    'budget',
    'warning',
    'What an agent must read is one hop from an entry point.',
    'a link that is added or removed',
  ),
  'repeated-block': rule('budget', 'warning', 'Each instruction is written in one place.', BODY),

  'broken-link': rule('consistency', 'error', 'Links and imports lead to something.', PATHS),
  'missing-path': rule('consistency', 'warning', 'The paths that instructions name exist.', PATHS),
  'apply-to-unmatched': rule(
    'consistency',
    'warning',
    '`applyTo` matches files.',
    'an edit of `applyTo`, or files that are moved or removed',
  ),
  'apply-to-everything': rule(
    'consistency',
    'warning',
    '`applyTo` is no wider than its subject.',
    'an edit of `applyTo`',
  ),
  'unknown-agent': rule('consistency', 'error', 'Delegation and handoff targets exist.', AGENTS),
  'cannot-delegate': rule('consistency', 'error', 'An agent with `agents` has the `agent` tool.', FRONT_MATTER),
  'retired-key': rule('consistency', 'warning', 'No retired key is used.', FRONT_MATTER),
  'ignored-field': rule('consistency', 'warning', 'Each field works on the `target`.', FRONT_MATTER),
  'ignored-tool': rule('consistency', 'warning', 'Each tool is known to the `target`.', FRONT_MATTER),
  'tools-omitted': rule('consistency', 'warning', 'An agent lists the tools that it needs.', FRONT_MATTER),

  'unknown-owner': rule('ownership', 'error', 'The agents that the settings name exist.', AGENTS),
  'shared-path': rule('ownership', 'error', 'Each path has one writer.', 'an edit of harness.writers, or a new file'),
  'observer-writes': rule('ownership', 'error', 'An observer can neither edit nor execute.', OWNERS),
  'writer-cannot-write': rule('ownership', 'warning', 'A writer has a tool to write with.', OWNERS),

  'not-loaded': rule('distribution', 'warning', 'Each file is where its runtime loads it.', PLACE),
  untracked: rule(
    'distribution',
    'warning',
    'Each file is tracked, so that every clone has it.',
    'a new file, or an edit of an ignore rule',
  ),
  'skill-name': rule(
    'distribution',
    'error',
    "A skill's name is valid and is its folder's name.",
    'an edit of `name`, or a renamed folder',
  ),
  'duplicate-name': rule('distribution', 'warning', 'A name leads to one agent, skill or prompt.', PLACE),
  undiscoverable: rule(
    'distribution',
    'warning',
    'A description says what the file is for and when to use it.',
    FRONT_MATTER,
  ),

  stale: rule(
    'freshness',
    'warning',
    'Instructions keep up with the code that they govern.',
    'further commits to that code',
  ),
} satisfies Record<string, HarnessRule>;

export function finding(
  name: keyof typeof HARNESS_RULES,
  artifact: string,
  line: number,
  evidence: string,
  remedy: string,
): HarnessFinding {
  const { pass, severity, invariant, rerunOn } = HARNESS_RULES[name];
  return { pass, rule: name, severity, artifact, line, invariant, evidence, remedy, rerunOn };
}
