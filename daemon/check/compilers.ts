import { remember, unique } from '../../common/collections.ts';
import { messageOf } from '../../common/errors.ts';
import type { Change } from '../graph/change.ts';
import type { Compiler, CompilerContext, CompilerReport, Language } from '../graph/language.ts';
import type { View } from '../graph/view.ts';

/** The compilers gave no answer, so the graph's stands. The message says why. */
export class CompilerUnavailable extends Error {}

/** The compilers of all languages, started when first needed and kept warm. */
export class Compilers {
  private readonly started = new Map<Language, Promise<Compiler> | undefined>();

  constructor(private readonly context: CompilerContext) {}

  async affected(change: Change, signal: AbortSignal): Promise<string[]> {
    const relinked = [...change.relinked];
    const languages = change.candidate.languages.all.filter((language) =>
      relinked.some((path) => language.dialectOf(path)),
    );
    const lists = await Promise.all(
      languages.map((language) => this.ask(language, signal, (compiler) => compiler.affected(change, signal))),
    );
    return unique(lists.flatMap((files) => files ?? []));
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
        if (signal.aborted) throw new CompilerUnavailable('the time budget for types (typesBudgetSeconds) ran out');
        await compiler.close();
        if (attempt === 2)
          throw new CompilerUnavailable(`the ${language.name} compiler failed: ${messageOf(error).split('\n')[0]}`);
      }
    }
  }
}

function untilAborted<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(new Error('aborted'));
    signal.addEventListener('abort', abort);
    void work()
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}
