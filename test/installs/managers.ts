// The real package managers, and what each makes of an edit. They come from the registry, as do the packages.
import { execFile, execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Files } from '../support/sandbox.ts';
import { filesOf, newProject, type Edit, type Family } from './edits.ts';

export interface Manager {
  family: Family;
  /** The package that holds it. */
  spec: string;
  hasPnpmField?: true;
}

export const managers: Record<string, Manager> = {
  'npm 10': { family: 'npm', spec: 'npm@10' },
  'npm 11': { family: 'npm', spec: 'npm@11' },
  'pnpm 9': { family: 'pnpm', spec: 'pnpm@9', hasPnpmField: true },
  'pnpm 10': { family: 'pnpm', spec: 'pnpm@10' },
  'pnpm 12': { family: 'pnpm', spec: 'pnpm@12' },
  'Yarn 1': { family: 'yarn', spec: 'yarn@1' },
  'Yarn 4': { family: 'berry', spec: '@yarnpkg/cli-dist@4' },
  bun: { family: 'bun', spec: 'bun@1' },
};

const COMMANDS: Record<Family, { lockfile: string; install: string; frozen: string }> = {
  npm: { lockfile: 'package-lock.json', install: 'npm install', frozen: 'npm ci' },
  pnpm: { lockfile: 'pnpm-lock.yaml', install: 'pnpm install', frozen: 'pnpm install --frozen-lockfile' },
  yarn: { lockfile: 'yarn.lock', install: 'yarn install', frozen: 'yarn install --frozen-lockfile' },
  berry: { lockfile: 'yarn.lock', install: 'yarn install', frozen: 'yarn install --immutable' },
  bun: { lockfile: 'bun.lock', install: 'bun install', frozen: 'bun install --frozen-lockfile' },
};

export interface Trial {
  base: Files;
  edited: Files;
  /** What the frozen install said, if it refused the edit. */
  refusal?: string;
  /** The command that brought the lockfile up to date, and the lockfile after it. */
  install: string;
  relocked: Files;
}

/** It is kept from run to run, with the managers' caches. */
const HOME = join(tmpdir(), 'intact-package-managers');
const REGISTRY = execFileSync('npm', ['config', 'get', 'registry'], { encoding: 'utf8' }).trim().replace(/\/$/, '');
const lockfiles = new Map<string, string>();

export async function installManager({ spec }: Manager): Promise<void> {
  const folder = folderOf(spec);
  if (existsSync(join(folder, 'package-lock.json'))) return;
  write(folder, { 'package.json': {} });
  await succeed(`npm install --no-audit --no-fund ${spec}`, folder);
}

export async function tryEdit(manager: Manager, { before, edit }: Edit): Promise<Trial> {
  const { lockfile, install, frozen } = COMMANDS[manager.family];
  const project = newProject(manager.family);
  before?.(project);
  const base = structuredClone(filesOf(project, manager.hasPnpmField));
  edit(project);
  const edited = filesOf(project, manager.hasPnpmField);

  const inFreshClone = async <T>(files: Files, work: (folder: string) => Promise<T>): Promise<T> => {
    const folder = mkdtempSync(join(tmpdir(), 'intact-install-'));
    write(folder, files);
    return work(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
  };
  const lock = async (folder: string): Promise<string> => {
    await succeed(install, folder, manager);
    return readFileSync(join(folder, lockfile), 'utf8');
  };
  const key = JSON.stringify([manager.spec, base]);
  const locked = lockfiles.get(key) ?? (await inFreshClone(base, lock));
  lockfiles.set(key, locked);
  return inFreshClone({ ...edited, [lockfile]: locked }, async (folder) => ({
    base: { ...base, [lockfile]: locked },
    edited,
    refusal: await failureOf(frozen, folder, manager),
    install,
    relocked: { [lockfile]: await lock(folder) },
  }));
}

function folderOf(spec: string): string {
  return join(HOME, spec.replace(/\W/g, '-'));
}

function write(folder: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    if (content === null) continue;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === 'string' ? content : JSON.stringify(content, null, 2));
  }
}

function failureOf(command: string, cwd: string, manager?: Manager): Promise<string | undefined> {
  // In CI, some managers freeze the lockfile unasked.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(CI$|npm_(?!config_registry))/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    ...(manager && { HOME, PATH: `${join(folderOf(manager.spec), 'node_modules/.bin')}:${process.env.PATH}` }),
    npm_config_audit: 'false',
    npm_config_prefer_offline: 'true',
    npm_config_update_notifier: 'false',
    // Yarn has a registry of its own by default.
    ...(manager?.family === 'yarn' && { YARN_REGISTRY: REGISTRY, YARN_DISABLE_SELF_UPDATE_CHECK: 'true' }),
    YARN_NPM_REGISTRY_SERVER: REGISTRY,
    YARN_ENABLE_TELEMETRY: '0',
  };
  return new Promise((resolve) => {
    execFile('sh', ['-c', command], { cwd, env }, (error, stdout, stderr) =>
      resolve(error ? `${command}: ${stdout}${stderr}` : undefined),
    );
  });
}

async function succeed(command: string, cwd: string, manager?: Manager): Promise<void> {
  const failure = await failureOf(command, cwd, manager);
  if (failure !== undefined) throw new Error(failure);
}
