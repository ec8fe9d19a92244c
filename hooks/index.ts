// What commands load once they run. Help does without it, and without its parsers.
export { describeChange, reportedChanges } from './describe.ts';
export { inspectHooks } from './inspect.ts';
export { installHooks, uninstallHooks } from './install.ts';
export { findSetup } from './setup.ts';
