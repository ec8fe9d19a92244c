// The one table of what can be asked, with what, and what comes back.
import type { Fingerprint } from '../git/fingerprint.ts';
import type { AuditQuery, AuditReport } from '../reports/audit.ts';
import type { BrokenHead } from '../reports/broken-head.ts';
import type { CheckReport, Verdict } from '../reports/check.ts';
import type { Diagnosis } from '../reports/doctor.ts';
import type { HarnessReport, DriftReport } from '../reports/harness.ts';
import type { HookAnswer } from '../reports/hook-answer.ts';
import type { HunkFixReport } from '../reports/hunk-fix.ts';
import type { CutFile, HunkList } from '../reports/hunk-list.ts';
import type { Mending, MendQuery } from '../reports/mend.ts';
import type { Plan, PlanOptions, Verification, NextReport, GuessedMessage } from '../reports/plan.ts';
import type { ScopesReport } from '../reports/scopes.ts';
import type { Status } from '../reports/status.ts';
import type { WhyReport } from '../reports/why.ts';
import type { StateQuery, CheckParams } from './params.ts';

interface Method<Params, Result> {
  params: Params;
  result: Result;
}

type Nothing = Record<string, never>;

/** `without` names a file that is no work of the user's, such as the one that the plan is written to. */
type PendingQuery = StateQuery & { without?: string };

/** The engine answers these: in the daemon, or in the client's process when no daemon can. */
export interface EngineMethods {
  check: Method<CheckParams, CheckReport>;
  /** `revision` names the state of the index and of HEAD just after git was asked, so the verdict can be kept. */
  verdict: Method<CheckParams, Verdict & { revision: string }>;
  /** The same, but it waits only for what can block. */
  'hook-verdict': EngineMethods['verdict'];
  /** Does what a later question would wait for. `busy`: it stopped early, because other programs need the processor. */
  'work-ahead': Method<Nothing, 'done' | 'busy'>;
  'fix-hunks': Method<CheckParams, HunkFixReport>;
  /** Null if HEAD builds on its own, or a remote has it. */
  'head-verdict': Method<Nothing, BrokenHead | null>;
  why: Method<StateQuery & { path: string; symbol?: string }, WhyReport>;
  plan: Method<PendingQuery & PlanOptions, Plan>;
  /** `commits` has the files of each commit, and `hunks` its ids. */
  'verify-plan': Method<PendingQuery & { commits: string[][]; hunks?: string[][]; repair?: boolean }, Verification>;
  /** With `whole`, no file is cut. */
  hunks: Method<PendingQuery & { whole?: boolean }, HunkList>;
  'cut-files': Method<StateQuery & { paths: string[] }, CutFile[]>;
  next: Method<StateQuery & { dependants?: boolean }, NextReport>;
  message: Method<StateQuery, GuessedMessage>;
  scopes: Method<StateQuery, ScopesReport>;
  'harness-audit': Method<Nothing, HarnessReport>;
  'harness-drift': Method<{ range: string }, DriftReport>;
}

/** These run in the client's process only: they would keep the daemon from the hook, or are about that process. */
export interface LocalMethods {
  audit: Method<AuditQuery, AuditReport>;
  /** `fingerprint` is of the files that are taken whole from the working tree. */
  mend: Method<StateQuery & MendQuery, Mending & { fingerprint: Fingerprint }>;
  'rebase-list': Method<AuditQuery, Mending>;
  'store-health': Method<Nothing, Diagnosis>;
  /** The health of each toolchain that the repository needs. */
  toolchains: Method<Nothing, Diagnosis[]>;
  /** Those of the paths that are lockfiles. */
  lockfiles: Method<{ paths: string[] }, string[]>;
}

/** The daemon answers these itself. */
export interface ServerMethods {
  hook: Method<CheckParams & { color?: boolean }, HookAnswer>;
  /** The verdict on HEAD, if one was made ahead. It never waits. */
  'known-head-verdict': Method<Nothing, BrokenHead | null>;
  status: Method<{ wait?: boolean }, Status>;
  watch: Method<Nothing, Status>;
  ping: Method<Nothing, Vitals>;
  stop: Method<Nothing, { pid: number }>;
}

/** Who waits for a call: a client, the status line, or nobody yet. */
export type Priority = 'caller' | 'status' | 'ahead';

export interface Vitals {
  pid: number;
  root: string;
  build: string;
  watching: boolean;
  busy: boolean;
  memoryMb: number;
  cpuMs: number;
}

type Methods = EngineMethods & LocalMethods & ServerMethods;

export type EngineMethod = keyof EngineMethods;
export type LocalMethod = keyof LocalMethods;
export type SocketMethod = EngineMethod | keyof ServerMethods;
export type ParamsOf<Name extends keyof Methods> = Methods[Name]['params'];
export type ResultOf<Name extends keyof Methods> = Methods[Name]['result'];
