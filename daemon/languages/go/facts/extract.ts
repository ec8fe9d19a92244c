import type { Facts } from '../../../graph/language.ts';
import { readModFile, readSums, readVendorList } from './module-files.ts';
import { readSource } from './source.ts';
import { withoutOpenComment } from './source-text.ts';
import { loadParser } from './tree.ts';

export async function loadExtractor(): Promise<(text: string, dialect: string) => Facts> {
  const parse = await loadParser();
  return (raw, dialect) => {
    // Go drops carriage returns even from raw strings, and the grammar needs the last line to end.
    const text = `${raw.replaceAll('\r', '')}\n`;
    if (dialect === 'go') return readSource(text, parse(withoutOpenComment(text)));
    const read = dialect === 'go-mod' ? readModFile : dialect === 'go-sum' ? readSums : readVendorList;
    return { summary: read(text), declarations: [] };
  };
}
