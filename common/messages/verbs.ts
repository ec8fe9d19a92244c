/** Only forms of known verbs count: "embed", "process" and "bring" are imperatives too. */
const VERBS = `add adjust allow apply avoid bump change check clean convert correct cover create delete disable document
  drop enable ensure expose extract fix handle ignore implement improve introduce keep make merge migrate modify move optimize
  preserve prevent refactor reject remove rename replace resolve respect restore return revert rewrite simplify skip
  stop support switch tweak update upgrade use`.split(/\s+/);

const IMPERATIVES = new Map(VERBS.flatMap((verb) => inflectionsOf(verb).map((form) => [form, verb] as const)));

/** "add" for "adds", "added" and "adding". */
export function imperativeOf(word: string): string | undefined {
  return IMPERATIVES.get(word.toLowerCase());
}

function inflectionsOf(verb: string): string[] {
  if (/[^aeiou]y$/.test(verb)) return [`${verb.slice(0, -1)}ies`, `${verb.slice(0, -1)}ied`, `${verb}ing`];
  const stem = /^(drop|skip|stop)$/.test(verb) ? `${verb}p` : verb.replace(/e$/, '');
  return [/(x|ch)$/.test(verb) ? `${verb}es` : `${verb}s`, `${stem}ed`, `${stem}ing`];
}
