import { join } from 'node:path';
import { hasTimedOut } from '../../../../common/abort.ts';
import { remember } from '../../../../common/collections.ts';
import { folderOf, nameOf } from '../../../../common/paths.ts';
import { Serial } from '../../../../common/serial.ts';
import type { Change } from '../../../graph/change.ts';
import type { Compiler, CompilerContext, CompilerReport } from '../../../graph/language.ts';
import type { Problem } from '../../../graph/problem.ts';
import type { View } from '../../../graph/view.ts';
import { isSource } from '../dialects.ts';
import { describeBuild } from '../resolve/constraints.ts';
import { isAtLeast, type Setting } from '../resolve/modules.ts';
import { affectedFiles, linkerOf } from './affected.ts';
import { CacheWarmer } from './cache-warmer.ts';
import { judge, skipping, type Obstacle } from './judgement.ts';
import { compile, hasCgo, refusalOf, type Outcome } from './listing.ts';
import { keyOfProbe, probeOf, problemsOfRefusal, type ModuleProbe } from './module-check.ts';
import { Overlay } from './overlay.ts';
import { NOT_DOWNLOADED } from './refusals.ts';
import { findToolchain, type Toolchain } from './toolchain.ts';
import { batchesOf, isHostBuild, type Batch } from './units.ts';

const KEPT_OUTCOMES = 4000;
/** The share of the time budget that a build for another platform may take, should it have to compile Go's library. */
const FOREIGN_SHARE = 0.4;

/** The user's own Go toolchain. Its build cache does the remembering, so no process stays but one that warms it. */
export class GoCompiler implements Compiler {
  private toolchain?: Toolchain | string;
  private readonly overlay: Overlay;
  private readonly warmer: CacheWarmer;
  private readonly outcomes = new Map<string, Outcome>();
  private readonly refusals = new Map<string, string>();
  /** The builds for which Go's cache has proved warm. */
  private readonly warmBuilds = new Set<string>();
  /** For each question, the moment at which builds that may be cold are given up. */
  private readonly patience = new WeakMap<AbortSignal, AbortSignal>();
  /** A run that was given up must have ended before the overlay changes. */
  private readonly serial = new Serial();
  private closing = new AbortController();

  constructor(private readonly context: CompilerContext) {
    this.overlay = new Overlay(context);
    this.warmer = new CacheWarmer(context);
  }

  async affected(change: Change, signal: AbortSignal): Promise<string[]> {
    this.toolchain ??= await findToolchain(this.context.disk, signal);
    return typeof this.toolchain === 'string' ? change.paths.filter(isSource) : affectedFiles(change);
  }

  async diagnose(view: View, paths: readonly string[], signal: AbortSignal): Promise<CompilerReport> {
    const toolchain = (this.toolchain ??= await findToolchain(this.context.disk, signal));
    const linker = linkerOf(view);
    const { packages } = linker;
    const files = paths.flatMap((path) => packages.file(path) ?? []).filter((file) => packages.isBuilt(file));
    if (typeof toolchain === 'string') {
      const reason = `types: ${toolchain}`;
      return { problems: [], unchecked: files.map(({ path }) => ({ file: path, reason })) };
    }
    const loose = files.filter(({ folder }) => !packages.settingOf(folder));
    const parts = [skipping(loose, { reason: 'it belongs to no module' })];
    for (const path of paths.filter((each) => nameOf(each) === 'go.mod')) {
      const module = packages.modules.at(folderOf(path));
      const probe = module && probeOf(linker, module);
      if (probe) parts.push(await this.serial.run(() => this.diagnoseModule(toolchain, probe, signal)));
    }
    for (const batch of batchesOf(packages, files))
      parts.push(...(await this.serial.run(() => this.diagnoseBatch(toolchain, batch, signal))));
    return {
      problems: withoutRepeats(parts),
      unchecked: parts.flatMap(({ unchecked }) => unchecked),
    };
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.serial.run(async () => {
      await this.warmer.stop();
      this.closing = new AbortController();
      this.toolchain = undefined;
      this.outcomes.clear();
      this.refusals.clear();
      this.overlay.close();
    });
  }

  private async diagnoseModule(toolchain: Toolchain, probe: ModuleProbe, signal: AbortSignal): Promise<CompilerReport> {
    const { setting } = probe.batch;
    const { file } = setting.main;
    const tooOld = tooOldFor(toolchain, setting);
    if (tooOld) return skipping([{ path: file }], tooOld);
    if (this.refusals.size > KEPT_OUTCOMES) this.refusals.clear();
    const key = keyOfProbe(probe);
    let refusal = this.refusals.get(key);
    if (refusal === undefined) {
      const stage = await this.overlay.prepare(probe.batch, false);
      if (typeof stage === 'string') return skipping([{ path: file }], { reason: stage });
      refusal = await refusalOf(toolchain, probe, stage, AbortSignal.any([signal, this.closing.signal]));
      this.refusals.set(key, refusal);
      if (NOT_DOWNLOADED.test(refusal)) this.watchDownloads(toolchain, probe.batch);
    }
    return { problems: problemsOfRefusal(setting, refusal), unchecked: [] };
  }

  private async diagnoseBatch(toolchain: Toolchain, batch: Batch, signal: AbortSignal): Promise<CompilerReport[]> {
    if (this.outcomes.size > KEPT_OUTCOMES) this.outcomes.clear();
    const units = batch.units.filter(({ key }) => !this.outcomes.has(key));
    const obstacle = units.length > 0 ? await this.run(toolchain, { ...batch, units }, signal) : undefined;
    return batch.units.map((unit) => {
      const outcome = this.outcomes.get(unit.key);
      if (outcome) return judge(batch, unit, outcome, hasCgo(toolchain, batch));
      return skipping(batch.isAlternative ? [] : unit.asked, obstacle ?? { reason: '' });
    });
  }

  /** Compiles the batch's units and keeps their outcomes. Returns why it could not. */
  private async run(
    toolchain: Toolchain,
    batch: Batch,
    signal: AbortSignal,
    mayUseDisk = true,
  ): Promise<Obstacle | undefined> {
    const tooOld = tooOldFor(toolchain, batch.setting);
    if (tooOld) return tooOld;
    const stage = await this.overlay.prepare(batch, mayUseDisk);
    if (typeof stage === 'string') return { reason: stage };
    const build = describeBuild(batch.build);
    const limit = isHostBuild(batch.build) || this.warmBuilds.has(build) ? signal : this.patienceOf(signal);
    // A run that never began, because earlier work used up the budget, says nothing about Go's cache.
    const hadTime = !limit.aborted;
    try {
      const outcomes = await compile(toolchain, batch, stage, AbortSignal.any([limit, this.closing.signal]));
      // A file that was saved meanwhile may have leaked in, past the overlay.
      if (!stage.holds()) return await this.run(toolchain, batch, signal, false);
      for (const [unit, outcome] of outcomes) {
        this.outcomes.set(unit.key, outcome);
        if (outcome.obstacles.some((text) => NOT_DOWNLOADED.test(text))) this.watchDownloads(toolchain, batch);
      }
    } catch (error) {
      if (hadTime && hasTimedOut(limit) && this.context.settings.workAhead) this.warmer.start(toolchain, batch);
      if (signal.aborted || !limit.aborted) throw error;
      return { reason: `Go's build cache for ${build} is still cold; each check warms it further` };
    }
    this.warmBuilds.add(build);
    return undefined;
  }

  private patienceOf(signal: AbortSignal): AbortSignal {
    const share = Math.round(this.context.settings.typesBudgetSeconds * 1000 * FOREIGN_SHARE);
    // Node collects a timeout's signal that only `AbortSignal.any` refers to, so it is the timeout that is kept.
    return AbortSignal.any([signal, remember(this.patience, signal, () => AbortSignal.timeout(share))]);
  }

  /** The disk remembers these looks, so a download drops the answers that were given without it. */
  private watchDownloads({ GOMODCACHE }: Toolchain, { packages, setting }: Batch): void {
    for (const requirement of setting.members.flatMap(({ summary }) => summary.requires)) {
      const { target = requirement.path, targetVersion = requirement.version } =
        packages.modules.replacementOf(setting, requirement) ?? {};
      const name = `${target}@${targetVersion}`.replace(/[A-Z]/g, (letter) => `!${letter.toLowerCase()}`);
      this.context.disk.exists(join(GOMODCACHE, name));
    }
  }
}

function tooOldFor({ GOVERSION }: Toolchain, { main }: Setting): Obstacle | undefined {
  const { go } = main.summary;
  if (!go || isAtLeast(GOVERSION, go)) return undefined;
  return { reason: `${main.file} needs Go ${go}, and the one on PATH is ${GOVERSION}` };
}

/** An error in shared code shows on both sides of a tag. The plainest build comes first, and its words are kept. */
function withoutRepeats(parts: readonly CompilerReport[]): Problem[] {
  const seen = new Set<string>();
  const keyOf = ({ file, line, identities }: Problem): string => `${file}:${line} ${identities.at(-1)}`;
  return parts.flatMap(({ problems }) => {
    const fresh = problems.filter((problem) => !seen.has(keyOf(problem)));
    for (const problem of fresh) seen.add(keyOf(problem));
    return fresh;
  });
}
