/** A file is written in a way that we could not change and change back. The message says how. */
export class CannotEdit extends Error {}
