import { isRecord } from '../../common/collections.ts';
import { decodeText } from '../../common/text.ts';

/** A caller that keeps the pipe open must not hold up its own status line. */
const PATIENCE_MS = 500;

/** The folder that Claude Code's JSON on stdin names, if it does. */
export async function folderFromStdin(): Promise<string | undefined> {
  if (process.stdin.isTTY) return undefined;
  const chunks: Buffer[] = [];
  const folder = await new Promise<string | undefined>((resolve) => {
    const giveUp = (): void => resolve(undefined);
    setTimeout(giveUp, PATIENCE_MS).unref();
    process.stdin.on('end', giveUp).on('error', giveUp);
    process.stdin.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      const named = folderIn(decodeText(Buffer.concat(chunks)));
      if (named) resolve(named);
    });
  });
  process.stdin.destroy();
  return folder;
}

function folderIn(text: string): string | undefined {
  try {
    const input: unknown = JSON.parse(text);
    if (!isRecord(input)) return undefined;
    const named = [isRecord(input.workspace) && input.workspace.current_dir, input.cwd];
    return named.find((folder) => typeof folder === 'string');
  } catch {
    return undefined;
  }
}
