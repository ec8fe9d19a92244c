// Random TypeScript projects whose files lean on each other through signatures, members, inference and barrels.
import fc from 'fast-check';

const TYPES = ['number', 'string'] as const;
const SAMPLES = { number: '1', string: "'a'" };
const FILES = 5;

/** All that can vary about one module. A file is written from its own traits and those of what it uses. */
const traits = fc.record({
  folder: fc.constantFrom('', 'lib/'),
  name: fc.constantFrom('make', 'build'),
  field: fc.constantFrom('id', 'key'),
  type: fc.constantFrom(...TYPES),
  arity: fc.integer({ min: 0, max: 1 }),
  style: fc.constantFrom('written', 'inferred', 'class', 'default'),
  through: fc.constantFrom('named', 'namespace', 'barrel', 'alias'),
  uses: fc.uniqueArray(fc.nat(FILES - 1), { maxLength: 2 }),
  usesGlobal: fc.boolean(),
});

const project = fc.record({
  modules: fc.array(traits, { minLength: FILES, maxLength: FILES }),
  global: fc.constantFrom(...TYPES),
});

const mutation = fc.record({
  module: fc.nat(FILES - 1),
  trait: fc.constantFrom(
    'folder',
    'name',
    'field',
    'type',
    'arity',
    'style',
    'through',
    'uses',
    'usesGlobal',
    'global',
  ),
  donor: traits,
});

/** Two versions of a project, which both compile, and which of the differing files get staged. */
export const stagings = fc
  .record({
    before: project,
    mutations: fc.array(mutation, { minLength: 3, maxLength: 6 }),
    picks: fc.array(fc.boolean(), { minLength: 12, maxLength: 12 }),
  })
  .map(({ before, mutations, picks }) => {
    const [base, final] = [filesOf(before), filesOf(mutated(before, mutations))];
    const changed = [...new Set([...Object.keys(base), ...Object.keys(final)])].filter(
      (path) => base[path] !== final[path],
    );
    const edits = (paths) => Object.fromEntries(paths.map((path) => [path, final[path] ?? null]));
    return { base, staged: edits(changed.filter((_, at) => picks[at % picks.length])), unstaged: edits(changed) };
  });

/** The files of a project as it develops, each version of which compiles. */
export const versions = fc
  .tuple(project, fc.array(fc.array(mutation, { minLength: 4, maxLength: 9 }), { minLength: 2, maxLength: 4 }))
  .map(([first, steps]) => {
    const projects = [first];
    for (const mutations of steps) projects.push(mutated(projects.at(-1), mutations));
    return projects.map(filesOf);
  });

function mutated(before, mutations) {
  const after = structuredClone(before);
  for (const { module, trait, donor } of mutations) {
    if (trait === 'global') after.global = donor.type;
    else after.modules[module][trait] = donor[trait];
  }
  return after;
}

function filesOf({ modules, global }): Record<string, string> {
  const pathOf = (at) => `${modules[at].folder}m${at}`;
  const files = {
    'globals.d.ts': `type Amount = ${global};\n`,
    'barrel.ts': modules.map((_, at) => `export * from './${pathOf(at)}';\n`).join(''),
  };
  for (const [at, own] of modules.entries()) {
    const imports: string[] = [];
    const body: string[] = [];
    const up = own.folder ? '../' : './';
    for (const other of own.uses.filter((index) => index < at)) {
      const used = modules[other];
      const name = `${used.name}${other}`;
      const from =
        own.through === 'barrel' && used.style !== 'default'
          ? `${up}barrel`
          : own.through === 'alias'
            ? `~/${pathOf(other)}`
            : up + pathOf(other);
      const isNamespace = own.through === 'namespace';
      imports.push(
        `import ${isNamespace ? `* as m${other}` : used.style === 'default' ? name : `{ ${name} }`} from '${from}';`,
      );
      const callee = isNamespace ? `m${other}.${used.style === 'default' ? 'default' : name}` : name;
      const call = `${used.style === 'class' ? 'new ' : ''}${callee}(${used.arity ? 'true' : ''})`;
      // `passed` hands the type on without naming it, so a change can break a file two imports away.
      body.push(
        `export const passed${at}_${other} = ${call};`,
        `export const read${at}_${other}: ${used.type} = passed${at}_${other}.${used.field};`,
      );
      for (const far of used.uses.filter((index) => index < other)) {
        imports.push(`import { passed${other}_${far} } from '${up}${pathOf(other)}';`);
        body.push(
          `export const far${at}_${other}_${far}: ${modules[far].type} = passed${other}_${far}.${modules[far].field};`,
        );
      }
    }
    if (own.usesGlobal) body.push(`export const amount${at}: Amount = ${SAMPLES[global]};`);
    files[`${pathOf(at)}.ts`] = `${[...imports, declarationOf(own, at), ...body].join('\n')}\n`;
  }
  return files;
}

function declarationOf({ name, field, type, arity, style }, at): string {
  const parameters = arity ? 'flag: boolean' : '';
  const result = `{ return { ${field}: ${SAMPLES[type]} }; }`;
  if (style === 'class')
    return `export class ${name}${at} { ${field} = ${SAMPLES[type]}; constructor(${parameters}) {} }`;
  if (style === 'written')
    return `interface Shape { ${field}: ${type} }\nexport function ${name}${at}(${parameters}): Shape ${result}`;
  return `export ${style === 'default' ? 'default ' : ''}function ${name}${at}(${parameters}) ${result}`;
}
