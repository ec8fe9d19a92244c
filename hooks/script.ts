import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { shellQuote } from '../daemon/report/terminal-text.ts';

export const MARKER = '# Installed by intact.';
export const EARLIER_SUFFIX = '.before-intact';

/** The text of an installed hook. It knows only where intact is: the rest is in run.sh, and is updated with it. */
export function hookScript(name: string): string {
  const folder = dirname(fileURLToPath(import.meta.url));
  return `#!/bin/sh
${MARKER} \`intact uninstall\` removes it.
earlier="$0${EARLIER_SUFFIX}"
if [ -x "$earlier" ]; then "$earlier" "$@" || exit; fi

intact_hook=${name}
intact_hooks=${shellQuote(folder)}
intact_node=${shellQuote(process.execPath)}
if [ -r "$intact_hooks/run.sh" ]; then
  . "$intact_hooks/run.sh"
elif command -v intact >/dev/null 2>&1; then
  intact hook
  case $? in
    0) ;;
    65) exit 1 ;;
    *) echo 'intact: not checked: the intact on PATH failed' >&2 ;;
  esac
else
  echo 'intact: not checked: intact has moved or is gone; install it and run \`intact init\`' >&2
fi
`;
}
