// Sorts what the toolchain refuses into faults of the commit and shortcomings of this machine.

export const NOT_DOWNLOADED = /GOPROXY=off|missing go\.sum entry/;
export const NO_CGO = 'cgo cannot build it here';

const OF_MACHINE =
  /\(running go |GOTOOLCHAIN|requires (a newer )?Go|no such file|does not exist|permission denied|operation not permitted|read-only file system|no space left|cannot allocate|too many open files|signal: |\bexec: |build cache|module cache|verifying /i;
/** The graph judges these, since it knows of submodules, generated code and other platforms. */
const OF_GRAPH =
  /^(no required module provides|cannot find |package \S+ is not in |module \S+ (provides|found)|import cycle|found packages|build constraints exclude|no (non-test )?Go files|ignoring package|pattern .*: (no matching files|cannot embed (irregular|directory)))|but does not contain package/;
const C_ERROR = /^(\S+?):(\d+)(?::\d+)?: (?:fatal )?error: (.*)((?:\n {2,}.*)?)/gm;
const ABSENT_HEADER = /^(?:(\S+): No such file|'(\S+)' file not found)/;

export interface CError {
  /** As the C compiler printed it. */
  path: string;
  line: number;
  message: string;
  /** A header that was not found, and whether it is named in quotes, as a project's own are. */
  absent?: { header: string; isQuoted: boolean };
}

/** Whether an error in loading a module or a package would be the same on any machine, and is ours to report. */
export function isFault(message: string): boolean {
  return !NOT_DOWNLOADED.test(message) && !OF_MACHINE.test(message) && !OF_GRAPH.test(message);
}

/** The errors of gcc or clang in a package's report. */
export function cErrorsIn(report: string): CError[] {
  return Array.from(report.matchAll(C_ERROR), ([, path = '', line, message = '', source = '']) => {
    const [, ofGcc, ofClang] = ABSENT_HEADER.exec(message) ?? [];
    const header = ofGcc ?? ofClang;
    const absent = header === undefined ? undefined : { header, isQuoted: source.includes(`"${header}"`) };
    return { path, line: Number(line), message, absent };
  });
}
