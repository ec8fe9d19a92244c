import { expect, test } from 'vitest';
import { addRemote, commit, push, script, sharedRepo } from './support.ts';

const box = sharedRepo();
const HOOK = '.git/hooks/pre-commit';

test('lines that a person appends run, with the refs of a push, and outlive init and uninstall', () => {
  addRemote(box);
  box.sh(`intact init --pre-push; echo 'echo mine; exit 1' >> ${HOOK}; echo 'cut -d" " -f1' >> .git/hooks/pre-push`);
  box.intact('init');
  expect(commit(box)).toEqual({ status: 1, said: 'mine\n' });
  expect(push(box, 'main:other')).toEqual({ status: 0, said: expect.stringMatching(/^refs.heads.main$/m) });
  box.intact('uninstall');
  expect(box.read(HOOK)).toBe('#!/bin/sh\necho mine; exit 1\n');
});

test('edits that cannot stay in place are kept in a copy', () => {
  script(box, HOOK, 'echo earlier');
  box.intact('init');
  box.write({ [HOOK]: box.read(HOOK).replace('\n', '\necho inside\n') });
  expect(box.intact('init').stdout).toContain(`Left ${HOOK}.edited (the script with your edits`);
  box.sh(`echo 'echo below' >> ${HOOK}; intact uninstall`);
  expect(box.sh(`grep -h ^echo ${HOOK} ${HOOK}.edited ${HOOK}.edited-2`)).toBe(
    'echo earlier\necho inside\necho below\n',
  );
});
