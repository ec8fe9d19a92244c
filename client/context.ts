import { resolve } from 'node:path';
import type { Engine } from '../daemon/engine/engine.ts';
import { cleanEnvironment, type RepoLocation } from '../common/git/run.ts';
import { locateRepository } from '../common/git/locate.ts';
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
    const location = await locateRepository(folder, { ...cleanEnvironment(), ...detached });
    const caller = dir !== undefined && GIT_INDEX_FILE ? await locateRepository('.').catch(() => undefined) : location;
    const index =
      GIT_INDEX_FILE && caller?.gitDir === location.gitDir ? resolve(location.root, GIT_INDEX_FILE) : undefined;
    return new Context(location, folder, index, daemon && !process.env.INTACT_NO_DAEMON);
  }

  /** Asks the daemon, or does the same work in this process when none can answer. */
  async ask<Result>(method: string, params: object = {}): Promise<Result> {
    const bar = new ProgressBar();
    const request = { method, params: { index: this.index, ...params } };
    try {
      if (this.usesDaemon) {
        try {
          return (await askDaemon(this.location, request, bar.show)) as Result;
        } catch (error) {
          if (!(error instanceof NoDaemon)) throw error;
          this.usesDaemon = false;
        }
      }
      this.engine ??= new (await import('../daemon/engine/engine.ts')).Engine(this.location);
      return (await this.engine.call(method, request.params, bar.show)) as Result;
    } finally {
      bar.clear();
    }
  }

  async close(): Promise<void> {
    await this.engine?.close();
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
