import { existsSync } from 'node:fs';
import { IntactError } from '../../common/errors.ts';
import type { Progress } from '../graph/facts/fact-cache.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import { Serial } from '../../common/serial.ts';
import { Session } from './session.ts';

/** Each file in methods/ is one method of the protocol. `params` comes from the socket, so it must be validated. */
interface Method {
  run: (session: Session, params: unknown, onProgress: (progress: Progress) => void) => Promise<unknown>;
  /** Starts, before the call's turn, what needs no session. Its result takes the place of `params`. */
  begin?: (location: RepoLocation, params: unknown) => unknown;
}

/** Answers the protocol's methods: in the daemon's engine thread, or in the client's own process. */
export class Engine {
  private readonly serial = new Serial();
  private session?: Session;

  constructor(private readonly location: RepoLocation) {}

  async call(method: string, params: unknown, onProgress: (progress: Progress) => void = () => {}): Promise<unknown> {
    const file = /^[a-z][a-z-]{0,40}$/.test(method) ? new URL(`./methods/${method}.js`, import.meta.url) : undefined;
    if (!file || !existsSync(file)) throw new IntactError(`unknown method "${method.slice(0, 80)}"`);
    const { run, begin } = (await import(file.href)) as Method;
    const input = begin ? begin(this.location, params) : params;
    const askedAt = performance.now();
    return this.serial.run(async () => {
      if (this.session) await this.session.revalidate();
      const session = (this.session ??= new Session(this.location));
      session.askedAt = askedAt;
      session.facts.onProgress = onProgress;
      return run(session, input, onProgress);
    });
  }

  async close(): Promise<void> {
    await this.session?.close();
    this.session = undefined;
  }
}
