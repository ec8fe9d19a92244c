import { unique } from '../../../../common/collections.ts';
import { lineAt } from '../../../../common/text.ts';
import type { Framework } from '../dialects.ts';
import { findBlocks, only, without, type Blocks } from './component-blocks.ts';
import { codeIn, hashCode, mentionsOf, namesIn } from './component-markup.ts';
import { ts } from './parser.ts';
import { exportListOf, exportsIn } from './export-list.ts';
import { extractScript } from './script.ts';
import { hasForeignTemplate, templateFault } from './template-syntax.ts';
import type { ScriptDeclaration, ScriptFacts } from './types.ts';

/** The declaration that holds a component's styles. Nothing uses it, so an edit of them is nobody's drift. */
const STYLES = '(styles)';

/** Statements that say what the component takes and gives. */
const INTERFACE_STATEMENT =
  /^export\b|\bdefine(Props|Emits|Model|Slots|Expose|Options)\b|\$props\b|\bAstro\.props\b|^(interface|type) (\$\$\w+|Props)\b/;
/** Markup that does. */
const INTERFACE_TAG = /^<(slot|svelte:options)[\s/>]|\$\$(props|restProps|slots)\b|\son:[\w|]+[\s/>]/;
/** With these, the type of a slot or an event is worked out from any part of the component. */
const INFERRED_TAG = /^<slot\s[^]*[:{]|^<slot\s[^]*v-bind|^<[A-Z][^]*\son:[\w|]+[\s/>]/;

/** The facts of a Vue, Svelte or Astro file: those of its scripts, and the component itself as the default export. */
export function extractComponent(text: string, framework: Framework): ScriptFacts {
  const blocks = findBlocks(text, framework);
  // Vue's tools take a component without a script for TypeScript.
  const language = blocks.language ?? (framework === 'vue' ? 'ts' : 'js');
  const code = only(text, blocks.scripts);
  const markup = without(text, [...blocks.scripts, ...blocks.ignorable]);
  const { summary, declarations } = extractScript(code, language);
  const parts = declarations.map((part) =>
    part.name === 'default' ? Object.assign(part, { name: 'options', exported: false }) : part,
  );
  const imported = summary.imports.flatMap(({ names }) => names.map(([, local]) => local)).filter(Boolean);
  const names = new Set([...parts.map(({ name }) => name), ...imported]);
  const pieces = codeIn(markup);
  const hash = hashCode(markup);
  const component: ScriptDeclaration = {
    name: 'default',
    kind: 'component',
    line: 1,
    exported: true,
    hash,
    uses: [...names],
    sections: [{ reads: unique(pieces.flatMap((piece) => piece.match(/(?<=\.)[\w$]+/g) ?? [])).join(' ') }],
    mentions: mentionsOf(pieces, names),
    ...interfaceOf({ code, language, blocks, pieces, names, hash }),
  };
  return {
    summary: {
      imports: [...summary.imports, ...blocks.sources],
      exports: exportListOf([
        ...exportsIn(summary.exports).filter(([name]) => name !== 'default'),
        ['default', 'default'],
      ]),
      format: 'esm',
      open: true,
      tsCheck: summary.tsCheck,
      component: { language, ...(hasForeignTemplate(markup) && { hasForeignTemplate: true }) },
      // A preprocessor may allow more in a script than the parser does.
      syntaxError:
        templateFault(text, framework, blocks) ?? (summary.syntaxError && { ...summary.syntaxError, doubtful: true }),
    },
    declarations: [...parts, component, ...stylesOf(text, blocks)],
  };
}

interface Component {
  code: string;
  language: string;
  blocks: Blocks;
  pieces: string[];
  names: ReadonlySet<string>;
  /** Of its markup. */
  hash: number;
}

/** What the component's users can see: its props, events, slots and exposed members, and the names that those rest on. */
function interfaceOf({
  code,
  language,
  blocks,
  pieces,
  names,
  hash,
}: Component): Pick<ScriptDeclaration, 'shape' | 'shapeUses'> {
  const source = ts.createSourceFile(`file.${language === 'ts' ? 'ts' : 'tsx'}`, code, ts.ScriptTarget.Latest);
  const statements = source.statements.filter((statement) => INTERFACE_STATEMENT.test(statement.getText(source)));
  // JavaScript has its types in the comments above a statement.
  const texts = statements.map((node) => (language === 'js' ? node.getFullText(source) : node.getText(source)));
  const written = [blocks.attributes, ...texts, ...pieces.filter((piece) => INTERFACE_TAG.test(piece))].join('\n');
  if (pieces.some((piece) => INFERRED_TAG.test(piece)) || /\bcreateEventDispatcher\s*\(/.test(code))
    return { shape: hashCode(`${written}${hash}`) };
  return { shape: hashCode(written), shapeUses: [...namesIn(written)].filter((name) => names.has(name)) };
}

function stylesOf(text: string, { styles }: Blocks): ScriptDeclaration[] {
  const [first] = styles;
  if (!first) return [];
  const hash = hashCode(styles.map(([start, end]) => text.slice(start, end)).join(''));
  return [{ name: STYLES, kind: 'styles', line: lineAt(text, first[0]), exported: false, hash, shape: 0, uses: [] }];
}
