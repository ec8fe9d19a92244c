import { spawnSync } from 'node:child_process';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { loadProgram } from '../../dist/client/program.js';
import { Sandbox } from '../support/sandbox.ts';

const box = new Sandbox();
afterAll(() => box.dispose());
beforeAll(() => {
  box.commit({ 'source/tax.ts': '', 'some file.txt': '' });
  box.git('branch', 'topic');
  box.git('branch', 'x$(id>owned)');
});

/** Each prints what the shell offers for the line in $LINE. */
const DRIVERS = {
  bash: `source ../completion; read -ra COMP_WORDS <<< "$LINE"; [[ $LINE == *' ' ]] && COMP_WORDS+=('')
    COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _intact; printf '%s\\n' "\${COMPREPLY[@]}"`,
  fish: 'source ../completion; complete -C "$LINE" | string split -f1 \\t',
  // zsh completes only in its line editor, so it gets a terminal, and a compadd that writes down the matches.
  zsh: `zmodload zsh/zpty; : > ../offered; zpty shell zsh -f -i
    zpty -w shell 'autoload compinit; compinit -u -d ../dump; source ../completion; source ../record'
    zpty -n -w shell "$LINE"$'\\t'; while zpty -r shell ignored; do :; done; cat ../offered`,
};
const RECORD = `compadd() {
  if [[ \${@[1,(i)(-|--)]} == *-(O|A|D)\\ * ]]; then builtin compadd "$@"; return; fi
  local -a found; builtin compadd -O found "$@"; print -rl -- $IPREFIX\${^found} >> ../offered; builtin compadd "$@"
}
comppostfuncs=(exit)`;

const sorted = (words: string[]) => words.toSorted();
const program = await loadProgram();
const commands = program.createHelp().visibleCommands(program);

describe.each(Object.entries(DRIVERS))('%s', (shell, driver) => {
  const isInstalled = spawnSync(shell, ['-c', 'true']).status === 0;
  beforeAll(() => box.write({ '../completion': box.intact('completion', shell).stdout, '../record': RECORD }));
  const offered = (line: string) => {
    const { stdout, stderr } = box.run(shell, ['-c', driver], { env: { LINE: line } });
    expect(stderr).toBe('');
    return sorted([...new Set(stdout.replace(/[/=]$/gm, '').split('\n'))].filter(Boolean));
  };

  test.runIf(isInstalled)('offers every command and every flag', () => {
    expect(offered('intact ')).toEqual(sorted(commands.map((command) => command.name())));
    for (const command of program.commands.filter((each) => commands.includes(each))) {
      const flags = command.createHelp().visibleOptions(command);
      expect(offered(`intact ${command.name()} --`)).toEqual(sorted(flags.flatMap(({ long }) => long ?? [])));
    }
    expect(offered('intact next -')).toContain('-z');
    expect(offered('intact harness au')).toEqual(['audit']);
    expect(offered('intact --stri')).toEqual(['--strict']);
  });

  test.runIf(isInstalled)('offers choices, folders, files and revisions, and runs no name', () => {
    expect(offered('intact daemon st')).toEqual(['start', 'status', 'stop']);
    expect(offered('intact --dir source audit --format sa')).toEqual(['sarif']);
    expect(offered('intact check --dir so')).toEqual(['source']);
    expect(offered('intact lint-message som').map((word) => word.replace('\\', ''))).toEqual(['some file.txt']);
    expect(offered('intact audit main..to')).toEqual(['main..topic']);
    expect(offered('intact audit x')).toHaveLength(1);
    expect(box.git('status', '--porcelain')).toBe('');
  });
});
