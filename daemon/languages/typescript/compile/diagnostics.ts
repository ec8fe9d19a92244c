// Decides how much each of the compiler's errors proves.
import type { Diagnostic } from 'typescript/async';
import type { Problem } from '../../../graph/problem.ts';
import type { TypeScriptLinker } from '../linker.ts';
import type { Project } from '../resolve/tsconfig.ts';
import { hasImpliedTypes } from '../sveltekit.ts';
import { callsNamespace, isOnlyOurs } from './version-gap.ts';

/** "Cannot find module", and the like. */
const MODULE_CODES = new Set([2307, 2664, 2732, 2792, 2882, 6053, 6142, 6263, 7016, 7042]);
/** These ask for a package of types, or a JSX runtime, to be installed. */
const INSTALL_CODES = new Set([2318, 2354, 2580, 2581, 2582, 2591, 2592, 2593, 2688, 2867, 2868, 2874, 2875, 7026]);
/** What `any` or `unknown` in place of a real type leads to. */
const FOLLOW_ON_CODES = new Set([2347, 2571, 2578, 2698, 7005, 7006, 7019, 7031, 7034, 7053, 18046]);
const UNTYPED_PARAMETER_CODES = new Set([7006, 7031]);
export const UNKNOWN_NAME_CODES = new Set([2304, 2503, 2552]);
/** Those of test runners and other hosts. */
const HOST_GLOBALS = /^(Deno|Bun|chrome|expect|expectTypeOf|vi|jest|cy|Cypress|(before|after)(Each|All)?)$/;
const MAX_MESSAGE_LENGTH = 300;

export interface Circumstances {
  linker: TypeScriptLinker;
  project: Project | undefined;
  file: string;
  /** Why errors in this file may not be real. */
  blindSpot: string | undefined;
}

export function problemsOf(diagnostics: readonly Diagnostic[], circumstances: Circumstances): Problem[] {
  const { linker, project, file } = circumstances;
  // What such a call returns is `any` here.
  const lacksInterop = diagnostics.some((diagnostic) => callsNamespace(diagnostic, project, linker.layout));
  const blindSpot =
    circumstances.blindSpot ??
    (lacksInterop ? 'it calls a namespace import, which TypeScript 7 cannot follow' : undefined);
  const imports = linker.modules.script(file)?.imports ?? [];
  const targets = imports.map(({ specifier, line }) => {
    const target = linker.modules.target(file, specifier);
    return { line, kind: target.kind === 'file' && linker.view.whyUnreadable(target.path) ? 'missing' : target.kind };
  });
  const lacksModule = targets.some(({ kind }) => kind === 'missing');
  const unknownNames = new Set<string>();

  return diagnostics.flatMap((diagnostic): Problem[] => {
    const { code, text } = diagnostic;
    const line = (diagnostic.startPosition?.line ?? 0) + 1;
    const lineText = diagnostic.sourceLines?.[0]?.text ?? '';
    const start = diagnostic.startPosition?.character ?? 0;
    const marked = lineText.slice(start, start + diagnostic.end - diagnostic.pos).trim();

    // Whether a file of the repository is missing, and whether that matters, is the graph's to say.
    const isGraphs = targets.some(
      (target) => target.line === line && (target.kind === 'missing' || target.kind === 'foreign'),
    );
    if ((MODULE_CODES.has(code) && isGraphs) || (FOLLOW_ON_CODES.has(code) && lacksModule)) return [];
    if (UNTYPED_PARAMETER_CODES.has(code) && hasImpliedTypes(file)) return [];
    if (blindSpot && UNKNOWN_NAME_CODES.has(code)) {
      // A global that we cannot see is one problem, however often it is used.
      if (unknownNames.has(marked)) return [];
      unknownNames.add(marked);
    }
    const isAboutSetUp =
      MODULE_CODES.has(code) ||
      INSTALL_CODES.has(code) ||
      text.includes('"*.') ||
      (UNKNOWN_NAME_CODES.has(code) && HOST_GLOBALS.test(marked));
    const isVersionGap = isOnlyOurs(diagnostic, project, linker.layout);
    const doubtful = isAboutSetUp || isVersionGap || (blindSpot !== undefined && FOLLOW_ON_CODES.has(code));
    const reason = blindSpot ?? (isAboutSetUp ? 'some types are not installed' : undefined);
    // While a version of the file uses other globals that we cannot see, dropping this one proves nothing.
    const unseen = project?.isIncomplete && UNKNOWN_NAME_CODES.has(code) ? ['unseen global'] : [];
    const name = `TS${code}`;
    const source = lineText.replace(/\s+/g, '');
    return [
      {
        rule: 'compiler',
        file,
        line,
        symbol: /^[\w$#]+$/.test(marked) ? marked : undefined,
        message: `${messageOf(diagnostic)} (${name})`,
        // The wording changes when a type that it prints does, and the line when it is edited; either may stay.
        identities: [`${name} ${text} ${source}`, `${name} ${text}`, `${marked} ${source}`, ...unseen],
        within: unseen[0],
        pointsTo: diagnostic.relatedInformation?.flatMap(({ fileName }) => fileName ?? []),
        certainty: doubtful ? 'doubtful' : reason ? 'unknown' : 'likely',
        cost: isVersionGap || (MODULE_CODES.has(code) && !blindSpot) ? 'slip' : 'build',
        whyUnchecked: reason && `types: ${reason}`,
      },
    ];
  });
}

/** The headline, and the innermost reason. */
function messageOf({ text, messageChain }: Diagnostic): string {
  let [innermost] = messageChain ?? [];
  while (innermost?.messageChain?.[0]) [innermost] = innermost.messageChain;
  const shorten = (part: string): string =>
    part.length > MAX_MESSAGE_LENGTH ? `${part.slice(0, MAX_MESSAGE_LENGTH)}…` : part;
  return [text, ...(innermost ? [innermost.text] : [])].map(shorten).join(' ').replace(/\s+/g, ' ');
}
