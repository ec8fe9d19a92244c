import { resolve } from 'node:path';
import { locateRepository } from '../common/git/locate.ts';
import type { RepoLocation } from '../common/git/run.ts';
import type { OnProgress } from '../common/protocol/messages.ts';
import type { EngineMethod, ParamsOf, ResultOf, LocalMethod } from '../common/protocol/methods.ts';
import { trace, traced } from '../common/trace.ts';
import type { Engine } from '../daemon/engine/engine.ts';
import { askDaemon, NoDaemon } from './daemon-client.ts';
import { ProgressBar } from './progress.ts';

/** The options that every command takes. */
export interface CommonOptions {
  dir?: string;
  daemon: boolean;
}

/** The repository that a command works on, and the way to ask about it. */
export class Context {
  private engine?: Engine;

  private constructor(
    readonly location: RepoLocation,
    /** Where the user is, or says to be. */
    readonly folder: string,
    /** The index that git named, when we run inside one of its hooks. */
    readonly index: string | undefined,
    /** False once no daemon could answer. */
    public usesDaemon: boolean,
  ) {}

  static async open({ dir, daemon }: CommonOptions): Promise<Context> {
    const folder = resolve(dir ?? '.');
    const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE } = process.env;
    // GIT_DIR alone would make git take the current folder for the root.
    const detached = dir === undefined && GIT_DIR && GIT_WORK_TREE ? { GIT_DIR, GIT_WORK_TREE } : {};
    const location = await locateRepository(folder, detached);
    const caller = dir !== undefined && GIT_INDEX_FILE ? await locateRepository('.').catch(() => undefined) : location;
    const index =
      GIT_INDEX_FILE && caller?.gitDir === location.gitDir ? resolve(location.root, GIT_INDEX_FILE) : undefined;
    return new Context(location, folder, index, daemon && !process.env.INTACT_NO_DAEMON);
  }

  /** Asks the daemon, or does the same work in this process when none can answer. */
  ask<Name extends EngineMethod>(method: Name, given?: ParamsOf<Name>): Promise<ResultOf<Name>> {
    const params = { index: this.index, ...given } as ParamsOf<Name>;
    return withProgress(method, async (onProgress) => {
      try {
        if (this.usesDaemon) return await askDaemon(this.location, { method, params }, onProgress);
      } catch (error) {
        if (!(error instanceof NoDaemon)) throw error;
        trace(`working in this process, because ${error.message}`);
        this.usesDaemon = false;
      }
      return (await this.ownEngine()).call(method, params, onProgress);
    });
  }

  /** For the methods that never run in the daemon. */
  askHere<Name extends LocalMethod>(method: Name, params: ParamsOf<Name>): Promise<ResultOf<Name>> {
    return withProgress(method, async (onProgress) => (await this.ownEngine()).callHere(method, params, onProgress));
  }

  async close(): Promise<void> {
    await this.engine?.close();
  }

  private async ownEngine(): Promise<Engine> {
    const { Engine } = await import('../daemon/engine/engine.ts');
    return (this.engine ??= new Engine(this.location));
  }
}

async function withProgress<T>(method: string, work: (onProgress: OnProgress) => Promise<T>): Promise<T> {
  const bar = new ProgressBar();
  try {
    return await traced(method, [], () => work(bar.show));
  } finally {
    bar.clear();
  }
}

export async function withContext<T>(options: CommonOptions, work: (context: Context) => Promise<T>): Promise<T> {
  const context = await Context.open(options);
  try {
    return await work(context);
  } finally {
    await context.close();
  }
}
