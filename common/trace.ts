// What `INTACT_DEBUG=1` shows. Each thread has its own listeners, and with none a traced stage costs nothing more.
import { messageOf } from './errors.ts';
import { plural } from './text.ts';

type Listener = (line: string) => void;

const SHOWN_FILES = 5;
const listeners = new Set<Listener>();

export function isDebugging(): boolean {
  return !['', '0'].includes(process.env.INTACT_DEBUG ?? '');
}

/** Returns the function that ends the listening. */
export function listenToTrace(listener: Listener): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function trace(line: string): void {
  for (const listener of listeners) listener(line);
}

/** Runs one stage, and then reports its time and the files that it worked on. */
export async function traced<T>(stage: string, files: readonly string[], work: () => T | Promise<T>): Promise<T> {
  if (listeners.size === 0) return work();
  const start = performance.now();
  const report = (outcome: string): void => {
    const shown = [...files.slice(0, SHOWN_FILES), ...(files.length > SHOWN_FILES ? ['…'] : [])];
    const list = files.length > 0 ? ` (${plural(files.length, 'file')}: ${shown.join(', ')})` : '';
    trace(`${stage}: ${(performance.now() - start).toFixed(1)} ms${outcome}${list}`);
  };
  try {
    const result = await work();
    report('');
    return result;
  } catch (error) {
    report(`, failed with "${messageOf(error)}"`);
    throw error;
  }
}
