// The kinds of evidence that two edits are one piece of work.

export type Clue =
  // One adds what the other uses, a parameter included, or removes what the other stops using.
  | 'needs'
  // The changed lines of one name what the other changes.
  | 'calls'
  // The same, but only in lines that did not change.
  | 'uses'
  | 'imports'
  | 'file'
  | 'nearby'
  // Their files have words of their names in common, or a page's heading names the code.
  | 'name'
  | 'folder'
  | 'area'
  // One is no code, and the other is the changed code that lies nearest above it, as for a package's README or test data.
  | 'beneath'
  // Both lie in one new folder among the tests, as the files of a project that a test runs do.
  | 'fixture'
  // One changes the version of a package that the other's file imports.
  | 'package'
  // One is a changeset that bumps the package in which the other lies.
  | 'announces'
  // Both bring the same names into their files, or take them out.
  | 'newNames'
  // The changed lines of both have the same rare name, new or not.
  | 'sameNames'
  // The changed lines of one spell a symbol of the other, as a page of docs does, whether or not the graph sees a use.
  | 'mentions'
  // The title of a test, or the heading of a page, is the name of a symbol that the other changes.
  | 'titled'
  // Code and its test or page have the same wording in quotes, such as that of an error.
  | 'quotes'
  // How alike the words of the two most alike edits are, and of all of them.
  | 'words'
  | 'theme'
  | 'sameEdit'
  // Both change nothing but comments.
  | 'comments'
  | 'history'
  | 'staged';

/** How strong each clue is, from 0 to 1. */
export type Clues = Partial<Record<Clue, number>>;

/** Those that a pair has. Most pairs have two or three, and a large change has very many pairs. */
export function cluesIn(clues: Clues): Clue[] {
  return Object.keys(clues) as Clue[];
}
