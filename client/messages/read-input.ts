import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { codeOf, IntactError, messageOf } from '../../common/errors.ts';
import { printable } from '../../common/terminal-text.ts';
import { decodeText } from '../../common/text.ts';
import { printTo } from '../output.ts';

/** The text of a file that the user named, with Unix line ends. "-" is standard input. */
export async function readInput(
  file: string,
  what: 'message file' | 'prompt file' | 'plan',
  hint: string,
): Promise<string> {
  try {
    const bytes = await (file === '-' ? buffer(process.stdin) : readFile(file));
    // Git allows a message in a code page, and its letters do not matter to the lint. NULs mean UTF-16.
    if (what !== 'message file' && !isUtf8(bytes) && !bytes.includes(0))
      printTo(process.stderr, [
        printable(`intact: note: the ${what} ${file} is not UTF-8, so some letters may be misread`),
      ]);
    return decodeText(bytes).replace(/\r\n?/g, '\n');
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'does not exist' : `cannot be read: ${messageOf(error)}`;
    throw new IntactError(`the ${what} ${file} ${cause}`, hint);
  }
}
