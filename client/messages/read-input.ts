import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { codeOf, IntactError, messageOf } from '../../daemon/errors.ts';
import { decodeText } from '../../daemon/text.ts';

/** The text of a file that the user named, with Unix line ends. "-" is standard input. */
export async function readInput(file: string, what: string, hint: string): Promise<string> {
  try {
    return decodeText(await (file === '-' ? buffer(process.stdin) : readFile(file))).replace(/\r\n?/g, '\n');
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'does not exist' : `cannot be read: ${messageOf(error)}`;
    throw new IntactError(`the ${what} ${file} ${cause}`, hint);
  }
}
