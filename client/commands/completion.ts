import { Argument } from 'commander';
import { defineCommand } from '../command.ts';
import { bashCompletion } from '../completion/bash.ts';
import { fishCompletion } from '../completion/fish.ts';
import { specsOf } from '../completion/model.ts';
import { zshCompletion } from '../completion/zsh.ts';
import { loadProgram } from '../program.ts';

const SHELLS = { bash: bashCompletion, zsh: zshCompletion, fish: fishCompletion };

export const command = defineCommand(
  'completion',
  "print a shell's completions for every command and flag",
  'intact completion bash > ~/.local/share/bash-completion/completions/intact',
  'intact completion zsh > "${fpath[1]}/_intact"',
  'intact completion fish > ~/.config/fish/completions/intact.fish',
)
  .addArgument(new Argument('<shell>', 'the shell to print them for').choices(Object.keys(SHELLS)))
  .action(async (shell: keyof typeof SHELLS) => {
    process.stdout.write(SHELLS[shell](specsOf(await loadProgram())));
  });
