/** Where an import leads: to a file, or nowhere, though it means one of the repository's own. */
export type Located = { file: string } | { lookedFor: readonly string[] };

/** What one language knows of the repository's projects, and the others need. A stylesheet uses a script's aliases. */
export interface ProjectKnowledge {
  /** Follows an import as a script at `from` would. Undefined if it leads out of the repository, or nobody knows. */
  locate(from: string, specifier: string): Located | undefined;
  /** Whether a manifest above `from` lists the package. */
  usesPackage(from: string, name: string): boolean;
  /** Whether a config says that a build writes `path`. */
  isOutput(path: string): boolean;
}

/** The first answer of any language. `sources` is asked late, since linkers are made one after the other. */
export function pooledKnowledge(sources: () => ProjectKnowledge[]): ProjectKnowledge {
  return {
    locate: (from, specifier) => sources().flatMap((source) => source.locate(from, specifier) ?? [])[0],
    usesPackage: (from, name) => sources().some((source) => source.usesPackage(from, name)),
    isOutput: (path) => sources().some((source) => source.isOutput(path)),
  };
}
