import { IntactError } from '../../common/errors.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import type { OnProgress } from '../../common/protocol/messages.ts';
import type { LocalMethod, ParamsOf, ResultOf, EngineMethod } from '../../common/protocol/methods.ts';
import { Serial } from '../../common/serial.ts';
import { traced } from '../../common/trace.ts';
import { Session } from './session.ts';

/** `params` comes from the socket, so the method must validate it. */
interface Handler<Result> {
  run: (session: Session, params: unknown, onProgress: OnProgress) => Promise<Result>;
  /** Starts, before the call's turn, what needs no session. Its result takes the place of `params`. */
  begin?: (location: RepoLocation, params: unknown) => unknown;
}

interface LocalHandler<Name extends LocalMethod> {
  run: (location: RepoLocation, params: ParamsOf<Name>, onProgress: OnProgress) => Promise<ResultOf<Name>>;
}

// Each is loaded when it is first asked, so that a check does not wait for the planner's code.
const HANDLERS: { [Name in EngineMethod]: () => Promise<Handler<ResultOf<Name>>> } = {
  check: async () => (await import('./methods/verdict.ts')).check,
  verdict: () => import('./methods/verdict.ts'),
  warm: () => import('./methods/warm.ts'),
  'fix-hunks': () => import('./methods/fix-hunks.ts'),
  why: () => import('./methods/why.ts'),
  plan: () => import('./methods/plan.ts'),
  'verify-plan': () => import('./methods/verify-plan.ts'),
  next: () => import('./methods/next.ts'),
  message: () => import('./methods/message.ts'),
  scopes: () => import('./methods/scopes.ts'),
  'harness-audit': async () => (await import('./methods/harness.ts')).audit,
  'harness-drift': async () => (await import('./methods/harness.ts')).drift,
};

const LOCAL_HANDLERS: { [Name in LocalMethod]: () => Promise<LocalHandler<Name>> } = {
  audit: () => import('./methods/audit.ts'),
  mend: () => import('./methods/mend.ts'),
  'rebase-list': () => import('./methods/rebase-list.ts'),
  'store-health': () => import('./methods/store-health.ts'),
  toolchains: () => import('./methods/toolchains.ts'),
  lockfiles: () => import('./methods/lockfiles.ts'),
};

/** The one door to everything below it: for the daemon's engine thread, and for a client that works alone. */
export class Engine {
  private readonly serial = new Serial();
  private session?: Session;

  constructor(private readonly location: RepoLocation) {}

  async call<Name extends EngineMethod>(
    method: Name,
    params: unknown,
    onProgress: OnProgress = () => {},
  ): Promise<ResultOf<Name>> {
    if (!Object.hasOwn(HANDLERS, method)) throw new IntactError(`unknown method "${method.slice(0, 80)}"`);
    const { run, begin } = await HANDLERS[method]();
    const input = begin ? begin(this.location, params) : params;
    const askedAt = performance.now();
    return this.serial.run(async () => {
      if (this.session) await this.session.revalidate();
      const session = (this.session ??= new Session(this.location));
      session.askedAt = askedAt;
      session.facts.onProgress = onProgress;
      return traced(`engine: ${method}`, [], () => run(session, input, onProgress));
    });
  }

  async callHere<Name extends LocalMethod>(
    method: Name,
    params: ParamsOf<Name>,
    onProgress: OnProgress = () => {},
  ): Promise<ResultOf<Name>> {
    const { run } = await LOCAL_HANDLERS[method]();
    return run(this.location, params, onProgress);
  }

  async close(): Promise<void> {
    await this.session?.close();
    this.session = undefined;
  }
}
