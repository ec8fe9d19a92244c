import { TEST_FOLDER } from '../graph/file-kinds.ts';

/** The name without extensions and test marks. An index file goes by its folder's. */
export function stemOf(path: string): string {
  const [name = '', ...folders] = path.split('/').toReversed();
  const stem = name.replace(/^\.|^test_/, '').replace(/(_test)?\..*$/s, '') || name;
  const isNamed = (folder: string): boolean => !/^(src|lib)$/.test(folder) && !TEST_FOLDER.test(`${folder}/`);
  return /^(index|SKILL)$/.test(stem) ? (folders.find(isNamed) ?? stem) : stem;
}
