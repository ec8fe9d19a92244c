import { lstatSync, realpathSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { Option } from 'commander';
import { isInside } from '../../common/paths.ts';
import { printable } from '../../common/terminal-text.ts';
import { defineCommand } from '../command.ts';
import { withContext, type CommonOptions, type Context } from '../context.ts';
import { EXIT, printData, printJson, printTo } from '../output.ts';
import { renderBlocked } from '../series/render-plan.ts';

interface NextOptions extends CommonOptions {
  dependants?: boolean;
  z?: boolean;
  json?: boolean;
}

export const command = defineCommand(
  'next',
  'print the next unstaged files that can be committed by themselves',
  'git add $(intact next)',
  'intact next -z | xargs -0 git --literal-pathspecs add --',
)
  .option('--dependants', 'add the files that need only those')
  .addOption(new Option('-z', 'end each name with a NUL, for names with spaces').conflicts('json'))
  .option('--json', 'print the answer as JSON')
  .action((options: NextOptions) =>
    withContext(options, async (context) => {
      const report = await context.ask('next', { dependants: options.dependants });
      const names = pathspecsOf(report.files, context);
      if (options.json) printJson(report);
      else if (report.blocked) printTo(process.stderr, renderBlocked(report.blocked));
      else if (options.z) process.stdout.write(names.map((name) => `${name}\0`).join(''));
      else if (names.length > 0) {
        printData([names.map(printable).join(' ')]);
        if (names.some((name) => /[ *?[\\]/.test(printable(name))))
          printTo(process.stderr, ['intact: a shell would split or expand one of these names; use -z']);
      }
      if (!options.json)
        printTo(
          process.stderr,
          report.partlyStaged.map(
            (file) => `intact: ${printable(file)} is partly staged; adding it stages the rest too`,
          ),
        );
      process.exitCode = report.blocked ? EXIT.blocked : EXIT.fine;
    }),
  );

/** The files as `git add` takes them in the user's folder. */
function pathspecsOf(files: string[], { location, folder }: Context): string[] {
  const here = realpathSync(folder);
  // Git refuses a path behind a symbolic link, and adding the link removes what was there.
  const links = files.filter(
    (file) => files.some((other) => isInside(file, other)) && isLink(join(location.root, file)),
  );
  return files
    .filter((file) => !links.some((link) => isInside(link, file)))
    .map((file) => relative(here, join(location.root, file)).replaceAll(sep, '/') || '.')
    .map((name) => (/^[-:]/.test(name) ? `./${name}` : name));
}

function isLink(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
}
