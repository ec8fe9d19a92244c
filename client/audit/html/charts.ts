import { Ancestry, brokenCommits, type AuditedCommit, type AuditReport } from '../../../common/reports/audit.ts';
import { compareText, groupBy, unique } from '../../../common/collections.ts';
import { plural } from '../../../common/text.ts';
import { shortId } from '../text.ts';
import { count, markup, percent, type Markup } from './markup.ts';

const MAX_LANES = 16;
/** The least room that a stretch takes, as a share of the width, so that one commit in thousands can be clicked. */
const LEAST_WIDTH = 0.006;
const TICKS = 5;
const MAX_PERIODS = 48;
const SHOWN_GROUPS = 10;

const DAY_MS = 24 * 60 * 60 * 1000;
const monthOf = (date: Date): number => 12 * date.getUTCFullYear() + date.getUTCMonth();
const dayName = (day: number): string => new Date(day * DAY_MS).toISOString().slice(0, 10);

interface Period {
  name: string;
  of: (date: Date) => number;
  label: (period: number) => string;
}

const YEAR: Period = { name: 'year', of: (date) => date.getUTCFullYear(), label: String };
const PERIODS: Period[] = [
  { name: 'day', of: (date) => Math.floor(date.getTime() / DAY_MS), label: dayName },
  // 1970 began on a Thursday.
  { name: 'week', of: (date) => Math.floor((date.getTime() / DAY_MS + 3) / 7), label: (week) => dayName(7 * week - 3) },
  {
    name: 'month',
    of: monthOf,
    label: (month) => `${Math.floor(month / 12)}-${String((month % 12) + 1).padStart(2, '0')}`,
  },
  {
    name: 'quarter',
    of: (date) => Math.floor(monthOf(date) / 3),
    label: (at) => `${Math.floor(at / 4)} Q${(at % 4) + 1}`,
  },
];

/** One bar for each broken stretch, over the commits in the order of their dates. */
export function timeline(report: AuditReport): Markup {
  const commits = report.commits.toReversed().toSorted((a, b) => compareText(a.date, b.date));
  const positions = new Map(commits.map(({ commit }, at) => [commit, at]));
  const ancestry = new Ancestry(report.commits);
  const laneEnds: number[] = [];
  const bars = commits
    .filter(({ verdict }) => verdict === 'broken')
    .map((broken) => {
      const first = positions.get(broken.commit) ?? 0;
      const healed = positions.get(broken.healedBy ?? '');
      const end =
        healed ?? ancestry.stretch(broken).reduce((last, id) => Math.max(last, (positions.get(id) ?? 0) + 1), 0);
      const width = Math.max(Math.max(end - first, 1) / commits.length, LEAST_WIDTH);
      const left = Math.min(first / commits.length, 1 - width);
      const free = laneEnds.findIndex((laneEnd) => laneEnd < left - LEAST_WIDTH / 3);
      const lane =
        free >= 0 ? free : laneEnds.length < MAX_LANES ? laneEnds.length : laneEnds.indexOf(Math.min(...laneEnds));
      laneEnds[lane] = left + width;
      const title = `${shortId(broken.commit)} ${broken.subject} (${plural(broken.stretch ?? 1, 'commit')})`;
      return markup`<a class="stretch ${broken.healedBy ? 'healed' : 'open'}" href="#c${broken.commit}" title="${title}" aria-label="${title}" style="left:${share(left)};width:${share(width)};top:${6 + 14 * lane}px"></a>`;
    });
  return markup`<div class="timeline" style="height:${8 + 14 * Math.max(laneEnds.length, 1)}px">${bars}</div>
${axis(commits.map(({ date }) => date.slice(0, 10)))}
<p class="legend"><i class="healed"></i> healed <i class="open"></i> not healed in this range</p>`;
}

/** The share of commits that brought a break, period by period. */
export function rateChart({ commits }: AuditReport): { period: string; chart: Markup } {
  const dates = commits.map(({ date }) => new Date(date)).toSorted((a, b) => a.getTime() - b.getTime());
  const [oldest = new Date(0), newest = oldest] = [dates[0], dates.at(-1)];
  const period = PERIODS.find(({ of }) => of(newest) - of(oldest) < MAX_PERIODS) ?? YEAR;
  const groups = groupBy(commits, ({ date }) => period.of(new Date(date)));
  const columns = Array.from({ length: period.of(newest) - period.of(oldest) + 1 }, (_, at) => {
    const own = groups.get(period.of(oldest) + at) ?? [];
    const broken = own.filter(({ verdict }) => verdict === 'broken').length;
    return {
      label: period.label(period.of(oldest) + at),
      broken,
      all: own.length,
      rate: broken / Math.max(own.length, 1),
    };
  });
  const top = Math.max(...columns.map(({ rate }) => rate)) || 1;
  const bars = columns.map(
    ({ label, broken, all, rate }) =>
      markup`<div title="${label}: ${broken} of ${plural(all, 'commit')} (${percent(broken, all)})"><b style="height:${share(rate / top)}"></b></div>`,
  );
  const chart = markup`<div class="scale">${percent(top, 1)}</div><div class="columns">${bars}</div>${axis(columns.map(({ label }) => label))}`;
  return { period: period.name, chart };
}

/** The values that a commit's errors have in one field. */
export function valuesOf({ findings }: AuditedCommit, field: 'rule' | 'package'): string[] {
  return unique(findings.filter(({ severity }) => severity === 'error').map((finding) => finding[field]));
}

/** How many broken commits have each value, most first. */
export function tally(report: AuditReport, field: 'rule' | 'package'): [value: string, commits: number][] {
  const groups = groupBy(
    brokenCommits(report).flatMap((commit) => valuesOf(commit, field)),
    (value) => value,
  );
  return Array.from(groups, ([value, all]): [string, number] => [value, all.length]).toSorted(
    (a, b) => b[1] - a[1] || compareText(a[0], b[0]),
  );
}

export function ranking(report: AuditReport, field: 'rule' | 'package'): Markup {
  const groups = tally(report, field);
  const most = groups[0]?.[1] ?? 1;
  const rows = groups
    .slice(0, SHOWN_GROUPS)
    .map(
      ([value, commits]) =>
        markup`<button class="rank" data-field="${field}" value="${value}" title="Show only ${nameOfValue(value)}"><span>${nameOfValue(value)}</span><span><b style="width:${share(commits / most)}"></b></span><span>${count(commits)}</span></button>`,
    );
  const hidden = groups.length - rows.length;
  return markup`${rows}${hidden > 0 ? markup`<p class="legend">and ${hidden} more, in the filter below</p>` : ''}`;
}

export function nameOfValue(value: string): string {
  return value === '.' ? '(root)' : value;
}

function axis(labels: string[]): Markup {
  const places = unique(Array.from({ length: TICKS }, (_, at) => Math.round((at * (labels.length - 1)) / (TICKS - 1))));
  const ticks = places.map((at, position) => {
    const edge = position === 0 ? 'first' : position === places.length - 1 ? 'last' : 'inner';
    const left = edge === 'inner' ? (at + 0.5) / labels.length : Number(edge === 'last');
    return markup`<span class="${edge}" style="left:${share(left)}">${labels[at] ?? ''}</span>`;
  });
  return markup`<div class="axis">${ticks}</div>`;
}

function share(fraction: number): string {
  return `${(100 * fraction).toFixed(3)}%`;
}
