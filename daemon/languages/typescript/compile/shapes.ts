/** A file's emitted declarations, which spell out the types that its source leaves to inference. */
export interface Shapes {
  before: string | undefined;
  after: string | undefined;
}

/** Whether a declaration's type reads the same in both versions, and names nothing that has changed. */
export function keepsShape({ before, after }: Shapes, name: string, changedNames: ReadonlySet<string>): boolean {
  const shape = after === undefined ? '' : statementsAbout(after, name);
  if (!shape || before === undefined || shape !== statementsAbout(before, name)) return false;
  return !shape.match(/[\p{ID_Continue}$]+/gu)?.some((word) => word !== name && changedNames.has(word));
}

function statementsAbout(declarations: string, name: string): string {
  const declares = (statement: string): boolean => {
    const declared =
      /^(?:export )?(?:default |declare )*(?:abstract )?(?:function|const enum|const|let|var|class|enum|namespace|interface|type) ([^\s<(:;=]*)/.exec(
        statement,
      )?.[1];
    // Several variables can share one statement.
    return (
      declared === name ||
      (name === 'default' && (declared === '_default' || declared === '')) ||
      statement.includes(`, ${name}:`)
    );
  };
  return declarations
    .split(/^(?=[a-z])/m)
    .filter(declares)
    .join('');
}
