import { reachable, remember, sortedUnique, unique } from '../../common/collections.ts';
import type { Finding } from '../../common/reports/check.ts';
import type { Change } from '../graph/change.ts';
import type { CompilerContext, SymbolRef } from '../graph/language.ts';
import type { Section } from '../graph/usage.ts';
import type { View } from '../graph/view.ts';
import { findMeetings } from './meetings.ts';
import { displayName, isComponent } from './names.ts';

/** A section of a declaration, and how the walk got there. */
interface Visit {
  at: SymbolRef;
  section: Section;
  /** The changed code from which the walk started. */
  root: { at: SymbolRef; section: Section };
  /** The first declarations on the way from there, itself included. */
  via: SymbolRef[];
}

/** All findings of the rule `drift`. A plan has only those that no compiler can judge, and must heed them. */
export async function ratedDrift(
  change: Change,
  cure: View,
  { settings, blobs }: Pick<CompilerContext, 'settings' | 'blobs'>,
  isPlan: boolean,
): Promise<Finding[]> {
  const chosen = settings.rules.drift ?? 'warning';
  if (chosen === 'off') return [];
  const drift = isPlan ? [] : findDrift(change, cure);
  const named = new Set(drift.flatMap(({ needs }) => needs));
  const meetings = (await findMeetings(change, cure, blobs)).filter(
    ({ needs }) => !needs.every((path) => named.has(path)),
  );
  return [...drift, ...meetings].map((finding) => Object.assign(finding, { severity: isPlan ? 'error' : chosen }));
}

/**
 * Changed code that uses, directly or not, code that differs in `worktree`.
 *
 * The walk starts at the changed sections and follows what they use. Of a class it enters the constructor and the
 * like at once, and a member only when some code on the walk reads that member's name off any object. It does not
 * enter what is merely listed, as a module's providers are, unless the commit itself adds that entry.
 */
function findDrift(change: Change, worktree: View): Finding[] {
  const { candidate } = change;
  const edited = new Set(candidate.snapshot.diff(worktree.snapshot));
  const hasEditedCode = [...edited].some((file) => differingNames(candidate, worktree, file).length > 0);
  if (!hasEditedCode) return [];

  const findings = new Map<string, Finding>();
  for (const visit of walk(change)) {
    const finding = edited.has(visit.at.file) && driftAt(visit, change, worktree);
    // A component is named as a whole, however many of its parts differ.
    if (finding) remember(findings, `${visit.at.file}\0${nameOf(visit, candidate)}`, () => finding);
  }
  return [...findings.values()];
}

/** The declarations of `file` whose code in `view` is not in `other`. */
function differingNames(view: View, other: View, file: string): string[] {
  const hashes = new Map(other.declarations(file).map(({ name, hash }) => [name, hash]));
  return view.declarations(file).flatMap(({ name, hash }) => (hashes.get(name) === hash ? [] : [name]));
}

/** Every section that the changed code can run. */
function walk({ base, candidate, paths }: Change): Visit[] {
  const queue: Visit[] = [];
  const [entered, read] = [new Set<string>(), new Set<string>()];
  /** Members of the classes that were entered, until their name is read. */
  const waiting = new Map<string, Visit[]>();
  const enter = (at: SymbolRef, from: Visit): void => {
    const isOwn = keyOf(at) === keyOf(from.root.at);
    const key = `${keyOf(at)}\0${isOwn}`;
    if (entered.has(key)) return;
    entered.add(key);
    for (const section of candidate.sections(at)) {
      // The changed code itself is no drift, but the other members of its class can be.
      if (isOwn && (section.member === undefined || section.member === from.root.section.member)) continue;
      const visit = { at, section, root: from.root, via: [...from.via.slice(0, 2), at] };
      if (section.member === undefined || read.has(section.member)) queue.push(visit);
      else remember(waiting, section.member, () => []).push(visit);
    }
  };
  const follow = (visit: Visit, used: readonly SymbolRef[]): void => {
    for (const at of used) enter(at, visit);
    for (const name of visit.section.reads) {
      read.add(name);
      queue.push(...(waiting.get(name) ?? []));
      waiting.delete(name);
    }
  };

  for (const file of paths) {
    for (const symbol of differingNames(candidate, base, file)) {
      const at = { file, symbol };
      const [before, sections] = [base.sections(at), candidate.sections(at)];
      for (const section of sections) {
        const old = counterpartOf(section, before);
        if (old?.hash === section.hash) continue;
        // A member reaches what it uses through the fields that the rest of its class declares.
        const ofClass = section.member === undefined ? [] : (sections.find(({ member }) => !member)?.uses ?? []);
        const used = [at, ...section.uses, ...ofClass, ...without(section.listed, old?.listed ?? [])];
        follow({ at, section, root: { at, section }, via: [] }, used);
      }
    }
  }
  for (const visit of queue) follow(visit, visit.section.uses);
  return queue;
}

function driftAt(visit: Visit, change: Change, worktree: View): Finding | undefined {
  const { at, section, root, via } = visit;
  const { candidate } = change;
  const sections = worktree.sections(at);
  // A class that is gone is one finding, not one for each member.
  if (sections.length === 0 && section.member) return undefined;
  const now = counterpartOf(section, sections);
  if (now && (now.hash === section.hash || onlyListsMore(section, now))) return undefined;

  const [user, used] = [displayName(candidate, root.at, root.section.member), nameOf(visit, candidate)];
  const steps = unique(via.slice(0, -1).map((step) => displayName(candidate, step))).filter(
    (name) => name !== used && name !== user,
  );
  const route = steps.length > 0 ? ` (through ${steps[0]}${steps.length > 1 ? ' and more' : ''})` : '';
  const isDeleted = !now && !(isComponent(candidate, at.file) && worktree.snapshot.has(at.file));
  const needs = isDeleted ? filesToDelete(visit, change, worktree) : [at.file];
  const state =
    needs.length === 0
      ? `is deleted in your copy of ${at.file}: restore it, or stop using it`
      : isDeleted
        ? 'an unstaged edit deletes'
        : 'has unstaged edits';
  const isOwnPart = user === used;
  return {
    severity: 'warning',
    rule: 'drift',
    file: root.at.file,
    line: isOwnPart ? section.line : lineOf(visit, candidate),
    symbol: at.symbol,
    message: isOwnPart ? `${user} uses code of its own that ${state}` : `${user} uses ${used}${route}, which ${state}`,
    needs,
  };
}

/** Registering unfinished work in a list does not change what the list's other entries do. */
function onlyListsMore(before: Section, after: Section): boolean {
  return (
    without(after.listed, before.listed).length > 0 &&
    without(before.listed, after.listed).length === 0 &&
    without(after.uses, before.uses).length === 0
  );
}

/**
 * A deletion can only be staged together with the edits that stop using what it deletes, and with the files that
 * those use instead. None, if some user has no such edit.
 */
function filesToDelete({ at, section, root }: Visit, change: Change, worktree: View): string[] {
  const { candidate } = change;
  const { member } = section;
  const usesIn = (view: View, file: string): boolean =>
    view.declarations(file).some(({ name }) => {
      const sections = view.sections({ file, symbol: name });
      return sections.some(({ uses, listed, reads }) =>
        member ? reads.includes(member) : [...uses, ...listed].some((use) => keyOf(use) === keyOf(at)),
      );
    });
  const users = unique([root.at.file, ...change.dependants(at.file)]).filter(
    (file) => file !== at.file && usesIn(candidate, file),
  );
  const isEdited = (file: string): boolean => candidate.snapshot.get(file) !== worktree.snapshot.get(file);
  const stillWantsIt = (file: string): boolean =>
    member
      ? !isEdited(file)
      : worktree.problems(file, change.base).length > candidate.problems(file, change.base).length;
  if (users.some(stillWantsIt)) return [];
  const replacesIt = (file: string): boolean =>
    !candidate.snapshot.has(file) || (isEdited(file) && worktree.sections({ file, symbol: at.symbol }).length > 0);
  return sortedUnique(
    reachable([at.file, ...users.filter(isEdited)], (file) => worktree.dependencies(file).filter(replacesIt)),
  );
}

function nameOf({ at, section }: Visit, view: View): string {
  return displayName(view, at, section.member);
}

/** A component has no line of its own, so its finding stands where it imports the first file on the way. */
function lineOf({ root, via }: Visit, view: View): number {
  const { file, symbol } = root.at;
  const next = via.find((step) => step.file !== file)?.file;
  const isWhole = view.declarations(file).some(({ name, kind }) => name === symbol && kind === 'component');
  const references = isWhole ? view.linkersOf(file).flatMap((linker) => linker.references(file)) : [];
  return references.find((reference) => reference.file === next)?.line ?? root.section.line;
}

function counterpartOf({ member }: Section, others: readonly Section[]): Section | undefined {
  return others.find((other) => other.member === member);
}

function without(symbols: readonly SymbolRef[], others: readonly SymbolRef[]): SymbolRef[] {
  const keys = new Set(others.map(keyOf));
  return symbols.filter((symbol) => !keys.has(keyOf(symbol)));
}

function keyOf({ file, symbol }: SymbolRef): string {
  return `${file}\0${symbol}`;
}
