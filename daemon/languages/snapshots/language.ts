import { isInstalled } from '../../graph/file-kinds.ts';
import type { Language } from '../../graph/language.ts';
import { SnapshotLinker } from './linker.ts';

const TEST = /[._-](test|spec)\.[cm]?[jt]sx?$|(^|\/)__tests__\/.*\.[cm]?[jt]sx?$/;

/** The snapshots that a test of Jest or Vitest compares its results with. */
export const language: Language = {
  name: 'snapshots',
  dialectOf(path) {
    if (path.endsWith('.snap')) return path.includes('__snapshots__/') && !isInstalled(path) ? 'snapshot' : undefined;
    const mayBeTest = path.includes('test') || path.includes('spec');
    return mayBeTest && TEST.test(path) && !isInstalled(path) ? 'snapshot-test' : undefined;
  },
  loadExtractor: async () => (await import('./facts.ts')).extract,
  loadsOnDemand: () => true,
  link: (view, context) => new SnapshotLinker(view, context),
};
