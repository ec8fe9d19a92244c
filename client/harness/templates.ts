export const TARGETS = ['vscode', 'github-copilot'] as const;

export type Target = (typeof TARGETS)[number];

interface Role {
  name: string;
  description: string;
  tools: string[];
  /** Only VS Code knows handoffs. */
  handoff?: { label: string; agent: string; prompt: string };
  scope: string;
  rules: string[];
  process: string[];
  output: string;
  boundaries: string[];
}

const SKILL = `---
name: atomic-commit
description: Splits uncommitted work into commits that each build on their own, using intact. Use it before every commit.
---

# Atomic commits

1. Run \`intact plan --by topic --json\`. It lists each hunk with an id, and commits in an order in which each builds.
2. Correct the plan, since you know what the work was for.
   - Make one commit of each piece of work. To move a hunk, put its id under the other commit's \`hunks\`.
   - Leave out what is not yours, and debug lines: remove the file from \`files\`, and list only the hunks to keep.
   - Write each \`subject\` to say what changes for a user, above all one that is \`vague\`, and each \`body\` to say why.
3. Pass it to \`intact commit --yes --json --plan -\` on standard input. It commits only if every commit builds.
4. If one would not, make the \`moves\` that it names, and pass the plan again. A move to \`null\` marks code to mend first.

With the MCP server, call \`hunks\`, group them, and call \`verify_plan\` before you commit.

For a single commit, stage its files by name and run \`intact check --json\`. If the verdict is \`broken\`, run
\`intact fix --hunks\`, or edit the code as each finding says. Commit as \`type(scope): subject\`.

\`intact why PATH\` shows what a file needs and what needs it.

Never pass \`--no-verify\`, and never stash, reset or delete work to make the check pass.
`;

const COMMIT = 'Commit with the [atomic-commit skill](../skills/atomic-commit/SKILL.md).';

const ROLES: Role[] = [
  {
    name: 'observer',
    description: 'Reads code and reports what it finds, changing nothing. Use it for reviews, questions and plans.',
    tools: ['read', 'search'],
    handoff: { label: 'Make the change', agent: 'actor', prompt: 'Carry out the findings above.' },
    scope: 'Any file of this repository, to read.',
    rules: ['Back each claim with a file and a line.', 'Keep what you saw apart from what you infer.'],
    process: [
      'Restate the question.',
      'Read the code that bears on it, with its callers and tests.',
      'Rank the findings by harm.',
    ],
    output: 'A list of findings, each with its place, its evidence and the smallest remedy.',
    boundaries: ['Edit nothing and run nothing.', 'Leave changes to the actor.'],
  },
  {
    name: 'actor',
    description:
      'Makes one code change, tests it and commits it atomically. Use it for features, fixes and refactoring.',
    tools: ['read', 'search', 'edit', 'execute'],
    handoff: {
      label: 'Update the instructions',
      agent: 'maintainer',
      prompt: 'Bring the docs in line with this change.',
    },
    scope: 'The source and the tests that the task calls for.',
    rules: [
      'Make the smallest change that does the job.',
      'When a `boundary` finding appears, do as its message says.',
    ],
    process: ['Read the code and its tests.', 'Change both, and run the tests.', COMMIT],
    output: 'The commits that you made, the tests that you ran, and whatever is left undone.',
    boundaries: [
      'Leave instruction files and the settings of intact to the maintainer.',
      'Do not push, rewrite history or skip hooks.',
    ],
  },
  {
    name: 'maintainer',
    description:
      'Keeps instruction files and docs true to the code. Use it after large changes, or when the harness audit has findings.',
    tools: ['read', 'search', 'edit', 'execute'],
    scope: 'Instruction files, skills, agents and documentation.',
    rules: [
      'Check a statement against the code before you keep it.',
      'Prefer deleting to adding, and a link to a copy.',
    ],
    process: [
      'Run `intact harness audit --json`, and apply the remedy of each finding.',
      'Run `intact harness drift A..B` over the recent commits, and update the docs of the areas that it names.',
      'Run `intact harness audit --write` until no error is left.',
      COMMIT,
    ],
    output: 'The findings that you cured, those that you left and why, and the grades before and after.',
    boundaries: [
      'Change no source and no test.',
      'Run only `intact` and `git`.',
      'Never loosen a setting to silence a finding.',
    ],
  },
];

/** The files of a new harness, by path. */
export function templates(target: Target): Record<string, string> {
  return {
    '.github/skills/atomic-commit/SKILL.md': SKILL,
    ...Object.fromEntries(ROLES.map((role) => [`.github/agents/${role.name}.agent.md`, agentFile(role, target)])),
  };
}

function agentFile(role: Role, target: Target): string {
  const { name, description, tools, handoff } = role;
  const fields = [`name: ${name}`, `description: ${description}`, `target: ${target}`, `tools: [${tools.join(', ')}]`];
  if (handoff && target === 'vscode')
    fields.push(
      'handoffs:',
      `  - label: ${handoff.label}`,
      `    agent: ${handoff.agent}`,
      `    prompt: ${handoff.prompt}`,
    );
  const bullets = (items: string[]): string => items.map((item) => `- ${item}`).join('\n');
  const sections = {
    Scope: role.scope,
    Rules: bullets(role.rules),
    Process: role.process.map((step, index) => `${index + 1}. ${step}`).join('\n'),
    Output: role.output,
    Boundaries: bullets(role.boundaries),
  };
  const body = Object.entries(sections).map(([title, text]) => `\n## ${title}\n\n${text}\n`);
  return `---\n${fields.join('\n')}\n---\n${body.join('')}`;
}
