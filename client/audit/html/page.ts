import { createHash } from 'node:crypto';
import {
  brokenCommits,
  unusableCommits,
  type AuditedCommit,
  type AuditFinding,
  type AuditReport,
} from '../../../common/reports/audit.ts';
import { printable } from '../../../common/terminal-text.ts';
import { plural } from '../../../common/text.ts';
import { headlineOf, shortId } from '../text.ts';
import { SCRIPT, STYLE } from './assets.ts';
import { nameOfValue, ranking, rateChart, tally, timeline, valuesOf } from './charts.ts';
import { count, Markup, markup, percent } from './markup.ts';

const SHOWN_FINDINGS = 3;

/** One page that needs nothing beside it. Its policy lets it load nothing, and run its own script alone. */
export function renderPage(report: AuditReport): string {
  const scriptHash = createHash('sha256').update(SCRIPT).digest('base64');
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>intact audit: ${report.range}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header><h1>Commits that did not build</h1><p class="soft">${headlineOf(report)}</p></header>
${report.notes.map((note) => markup`<p class="note">${note}</p>`)}
${figures(report)}
${brokenCommits(report).length > 0 ? breaks(report) : ''}
</body>
</html>
`.source;
}

function figures(report: AuditReport): Markup {
  const broken = brokenCommits(report);
  const { examined, commits } = report;
  const unusable = unusableCommits(report).length;
  const entries: [number, string][] = [
    [examined, 'commits examined'],
    [broken.length, `broke the build (${percent(broken.length, examined)})`],
    [broken.filter(({ healedBy }) => !healedBy).length, 'not healed'],
    [unusable, `in a broken stretch (${percent(unusable, commits.length)})`],
    [commits.filter(({ unchecked }) => unchecked.length > 0).length, 'with unchecked parts'],
  ];
  return markup`<div class="figures">${entries.map(([value, label]) => markup`<div class="figure"><b>${count(value)}</b><span class="soft">${label}</span></div>`)}</div>`;
}

function breaks(report: AuditReport): Markup {
  const { period, chart } = rateChart(report);
  const subjects = new Map(report.commits.map(({ commit, subject }) => [commit, subject]));
  const choice = (field: 'rule' | 'package'): Markup =>
    markup`<select name="${field}" aria-label="${field}"><option value="">Every ${field}</option>${tally(report, field).map(([value]) => markup`<option value="${value}">${nameOfValue(value)}</option>`)}</select>`;
  return markup`<section><h2>Broken stretches</h2>${timeline(report)}</section>
<section><h2>Share of commits that broke the build, by ${period}</h2>${chart}</section>
<div class="pair">
<section><h2>Breaks by rule</h2>${ranking(report, 'rule')}</section>
<section><h2>Breaks by package</h2>${ranking(report, 'package')}</section>
</div>
<section><h2>Broken commits</h2>
<form>
<input type="search" name="text" placeholder="Commit, subject, author or file" aria-label="Filter">
${choice('rule')}${choice('package')}
<select name="state" aria-label="state"><option value="">Healed or not</option><option value="healed">Healed</option><option value="open">Not healed</option></select>
<output name="shown" class="soft"></output>
</form>
<table>
<thead><tr><th>Commit</th><th>Findings</th><th>Healed by</th></tr></thead>
<tbody>${brokenCommits(report).map((commit) => row(commit, subjects))}</tbody>
</table>
</section>
<script>${new Markup(SCRIPT)}</script>`;
}

function row(entry: AuditedCommit, subjects: Map<string, string>): Markup {
  const { commit, subject, author, date, findings, healedBy, stretch = 1 } = entry;
  const values = {
    rule: valuesOf(entry, 'rule'),
    package: valuesOf(entry, 'package').map(printable),
    state: [healedBy ? 'healed' : 'open'],
  };
  const rest = findings.slice(SHOWN_FINDINGS);
  const healer = healedBy
    ? markup`<code title="${healedBy}">${shortId(healedBy)}</code> ${subjects.get(healedBy) ?? ''}`
    : markup`<span class="unhealed">Not healed</span>`;
  return markup`
<tr id="c${commit}" data-values="${JSON.stringify(values)}">
<td><code title="${commit}">${shortId(commit)}</code> ${subject} <div class="soft">${author}, ${date.slice(0, 10)}</div></td>
<td>${list(findings.slice(0, SHOWN_FINDINGS))}${rest.length > 0 ? markup`<details><summary class="soft">${rest.length} more</summary>${list(rest)}</details>` : ''}</td>
<td>${healer} <div class="soft">broken for ${plural(stretch, 'commit')}</div></td>
</tr>`;
}

function list(findings: AuditFinding[]): Markup {
  const items = findings.map(
    ({ severity, file, line, message, needs }) =>
      markup`<li><code>${file}:${line}</code> ${severity === 'warning' ? 'warning: ' : ''}${message} ${needs.length > 0 ? markup`<div class="soft">needed ${needs.join(', ')}</div>` : ''}</li>`,
  );
  return markup`<ul>${items}</ul>`;
}
