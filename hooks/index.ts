// Commands import this only when they run, so that `intact --help` does not load the YAML, JSON and TOML parsers.
export { describeChange, reportedChanges } from './describe.ts';
export { inspectHooks } from './inspect.ts';
export { installHooks, uninstallHooks } from './install.ts';
export { findSetup } from './setup.ts';
