// The report for machines that annotate code: GitHub Actions, and SARIF viewers.
import type { AuditedCommit, AuditFinding, AuditReport } from '../../common/reports/audit.ts';
import { version } from '../../common/build.ts';
import { sortedUnique } from '../../common/collections.ts';
import { printable } from '../../common/terminal-text.ts';
import type { Rule } from '../../common/reports/check.ts';
import { headlineOf, shortId } from './text.ts';

const RULE_DESCRIPTIONS: Partial<Record<Rule, string>> = {
  'missing-file': 'A file is referred to and is not in the commit',
  'missing-export': 'A name is imported and is not exported in the commit',
  'missing-dependency': 'A package is used and is not declared in the commit',
  lockfile: 'The lockfile and the manifest disagree',
  config: 'A configuration file needs another that is not in the commit',
  syntax: 'A file does not parse',
  compiler: 'The compiler rejects the commit',
  'ignored-source': 'A needed file is ignored by git',
  'broken-reference': 'An instruction file refers to something that is not in the commit',
  boundary: 'An import crosses a boundary that the settings declare',
};

/** Workflow commands, oldest commit first. */
export function renderGithub(report: AuditReport): string[] {
  const data = (text: string): string => printable(text).replaceAll('%', '%25');
  const property = (text: string): string => data(text).replaceAll(':', '%3A').replaceAll(',', '%2C');
  const annotations = located(report).map(([commit, finding]) => {
    const title = property(`${shortId(commit.commit)} ${commit.subject}`);
    const place = `file=${property(finding.file)},line=${finding.line}`;
    return `::${finding.severity} ${place},title=${title}::${data(sentence(commit, finding))}`;
  });
  return [...annotations, ...report.notes.map((note) => `::warning::${data(note)}`), `intact: ${headlineOf(report)}`];
}

export function renderSarif(report: AuditReport): object {
  const findings = located(report);
  const rules = sortedUnique(findings.map(([, { rule }]) => rule)).map((id) => ({
    id,
    shortDescription: { text: RULE_DESCRIPTIONS[id as Rule] ?? id },
  }));
  const results = findings.map(([commit, finding]) => ({
    ruleId: finding.rule,
    level: finding.severity,
    // Viewers read brackets as links.
    message: { text: sentence(commit, finding).replace(/[\\[\]]/g, '\\$&') },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: finding.file.split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%' },
          region: { startLine: Math.max(finding.line, 1) },
        },
      },
    ],
    properties: { commit: commit.commit, healedBy: commit.healedBy },
  }));
  const toolExecutionNotifications = report.notes.map((text) => ({ level: 'warning', message: { text } }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'intact', version, rules } },
        invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
        results,
      },
    ],
  };
}

function located({ commits }: AuditReport): [AuditedCommit, AuditFinding][] {
  return commits
    .toReversed()
    .flatMap((commit) => commit.findings.map((finding): [AuditedCommit, AuditFinding] => [commit, finding]));
}

/** An annotation is shown on the newest version of the file, so it has to say which commit it speaks of. */
function sentence({ commit, healedBy }: AuditedCommit, { file, line, message, severity }: AuditFinding): string {
  const healing = healedBy && severity === 'error' ? ` (healed by ${shortId(healedBy)})` : '';
  return `In commit ${shortId(commit)}, ${file}:${line}: ${message}${healing}`;
}
