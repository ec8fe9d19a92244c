import { IntactError } from '../../common/errors.ts';
import type { RepoLocation } from '../../common/git/run.ts';
import type { OnProgress } from '../../common/protocol/messages.ts';
import type { LocalMethod, ParamsOf, ResultOf, EngineMethod, Priority } from '../../common/protocol/methods.ts';
import { Serial } from '../../common/serial.ts';
import { traced } from '../../common/trace.ts';
import { PARSERS } from './parsers.ts';
import type { Session } from './session.ts';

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
  'hook-verdict': async () => (await import('./methods/verdict.ts')).hookVerdict,
  'work-ahead': () => import('./methods/work-ahead.ts'),
  'fix-hunks': () => import('./methods/fix-hunks.ts'),
  'head-verdict': () => import('./methods/head-verdict.ts'),
  why: () => import('./methods/why.ts'),
  plan: () => import('./methods/plan.ts'),
  'verify-plan': () => import('./methods/verify-plan.ts'),
  hunks: () => import('./methods/hunks.ts'),
  'cut-files': async () => (await import('./methods/hunks.ts')).cut,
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
  /** The calls in the background that are running or waiting. */
  private readonly background = new Map<AbortController, Priority>();

  constructor(private readonly location: RepoLocation) {}

  /** A call in the background fails with the code `superseded` as soon as a more urgent one arrives. */
  async call<Name extends EngineMethod>(
    method: Name,
    params: unknown,
    onProgress: OnProgress = () => {},
    priority: Priority = 'caller',
  ): Promise<ResultOf<Name>> {
    if (!Object.hasOwn(HANDLERS, method)) throw new IntactError(`unknown method "${method.slice(0, 80)}"`);
    this.supersede(priority);
    const controller = new AbortController();
    const { signal } = controller;
    if (priority !== 'caller') this.background.set(controller, priority);
    try {
      const askedAt = performance.now();
      // Loading code takes most of a cold start, so a parser thread loads its own meanwhile.
      if (!this.session) PARSERS.startThread(this.location.root);
      const loading = HANDLERS[method]().then(({ run, begin }) => ({
        run,
        input: begin ? begin(this.location, params) : params,
      }));
      // A failure is reported in its turn. The turn is taken at once, so that no later call overtakes this one.
      loading.catch(() => {});
      return await this.serial.run(async () => {
        const { run, input } = await loading;
        signal.throwIfAborted();
        if (this.session) await this.session.revalidate();
        const session = (this.session ??= new (await import('./session.ts')).Session(this.location));
        session.call = { askedAt, signal, onProgress };
        session.facts.onProgress = onProgress;
        return traced(`engine: ${method}`, [], () => run(session, input, onProgress));
      });
    } finally {
      this.background.delete(controller);
    }
  }

  /** Ends the work that a call of this priority would not wait for. Work ahead also gives way to newer work ahead. */
  supersede(by: Priority): void {
    for (const [controller, priority] of this.background)
      if (by === 'caller' || priority === 'ahead')
        controller.abort(new IntactError('other work came first', undefined, 'superseded'));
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
    this.supersede('caller');
    await this.session?.close();
    this.session = undefined;
  }
}
