import { untilAborted } from '../../common/abort.ts';
import { remember, unique } from '../../common/collections.ts';
import { messageOf, codeOf } from '../../common/errors.ts';
import type { Change } from '../graph/change.ts';
import type { Compiler, CompilerContext, CompilerReport, Language } from '../graph/language.ts';
import { NotLoaded } from '../graph/on-demand.ts';
import type { View } from '../graph/view.ts';

/** The compilers gave no answer, so the graph's stands. The message says why. */
export class CompilerUnavailable extends Error {
  constructor(
    message: string,
    readonly kind: 'out-of-time' | 'gave-up',
  ) {
    super(message);
  }
}

/** The compilers of all languages, started when first needed and kept warm. */
export class Compilers {
  private readonly started = new Map<Language, Promise<Compiler> | undefined>();

  constructor(private readonly context: CompilerContext) {}

  /** The files in which the change can cause or cure an error. */
  affected(change: Change, signal: AbortSignal): Promise<string[]> {
    return this.askAll(touchedBy(change), signal, (compiler) => compiler.affected(change, signal));
  }

  /** The files in which an error can block: where `unstaged` may cure it, or where a compiler's word is enough. */
  canBlock(staged: Change, unstaged: Change, among: 'edited' | 'others', signal: AbortSignal): Promise<string[]> {
    const isTrusted = ({ trustsCompiler }: Language): boolean =>
      trustsCompiler === true || this.context.settings.rules.compiler === 'error';
    const edited = new Set([...staged.paths, ...unstaged.paths]);
    const languages = touchedBy(staged).filter(
      (language) => isTrusted(language) || touchedBy(unstaged).includes(language),
    );
    return this.askAll(languages, signal, async (compiler, language) => {
      if (compiler.affectedByBoth && !isTrusted(language))
        return compiler.affectedByBoth(staged, unstaged, among, signal);
      // Such a compiler takes whole packages at once, so a second round would only repeat its work.
      if (language.trustsCompiler) return among === 'edited' ? compiler.affected(staged, signal) : [];
      return (await compiler.affected(staged, signal)).filter((file) => edited.has(file) === (among === 'edited'));
    });
  }

  async diagnose(view: View, files: readonly string[], signal: AbortSignal): Promise<CompilerReport> {
    const parts = await Promise.all(
      view.languages.all.map(async (language) => {
        const own = files.filter((path) => language.dialectOf(path));
        return own.length > 0
          ? this.ask(language, signal, (compiler) => compiler.diagnose(view, own, signal))
          : undefined;
      }),
    );
    return {
      problems: parts.flatMap((part) => part?.problems ?? []),
      unchecked: parts.flatMap((part) => part?.unchecked ?? []),
    };
  }

  async close(): Promise<void> {
    await Promise.allSettled(Array.from(this.started.values(), async (compiler) => (await compiler)?.close()));
  }

  private async askAll(
    languages: Language[],
    signal: AbortSignal,
    work: (compiler: Compiler, language: Language) => Promise<string[]>,
  ): Promise<string[]> {
    const lists = await Promise.all(
      languages.map((language) => this.ask(language, signal, (compiler) => work(compiler, language))),
    );
    return unique(lists.flatMap((files) => files ?? []));
  }

  private async ask<T>(
    language: Language,
    signal: AbortSignal,
    work: (compiler: Compiler) => Promise<T>,
  ): Promise<T | undefined> {
    const compiler = await remember(this.started, language, () => language.createCompiler?.(this.context));
    if (!compiler) return undefined;
    for (let attempt = 1; ; attempt++) {
      try {
        return await untilAborted(signal, () => work(compiler));
      } catch (error) {
        if (error instanceof NotLoaded) throw error;
        if (codeOf(signal.reason) === 'superseded') throw signal.reason;
        if (signal.aborted)
          throw new CompilerUnavailable('the time budget for types (typesBudgetSeconds) ran out', 'out-of-time');
        await compiler.close();
        if (attempt === 2)
          throw new CompilerUnavailable(
            `the ${language.name} compiler failed: ${messageOf(error).split('\n')[0]}`,
            'gave-up',
          );
      }
    }
  }
}

function touchedBy(change: Change): Language[] {
  const relinked = [...change.relinked];
  return change.candidate.languages.all.filter(
    (language) => language.createCompiler !== undefined && relinked.some((path) => language.dialectOf(path)),
  );
}
