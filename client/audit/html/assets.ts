// The page's style and script. Neither holds anything of the repository.
export const STYLE = `
:root { color-scheme: light dark; --page: #f6f7f9; --card: #fff; --text: #1b1f24; --soft: #59636e; --line: #dde1e6;
  --open: #cf222e; --healed: #d97706; --bar: #3b6fd4; --mark: #fff5d6; }
@media (prefers-color-scheme: dark) {
  :root { --page: #101317; --card: #191d23; --text: #e6e9ed; --soft: #9aa4b0; --line: #30363d;
    --open: #ff6b6b; --healed: #e8a33d; --bar: #6d9bf1; --mark: #33301c; }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0 auto; padding: 24px 16px 48px; max-width: 1160px; background: var(--page); color: var(--text);
  font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 24px; }
h2 { margin: 0 0 12px; font-size: 16px; }
code { font: 13px ui-monospace, monospace; }
section, .figure, .note { background: var(--card); border: 1px solid var(--line); border-radius: 8px; padding: 16px; }
section, .note, .figures { margin-top: 16px; }
.note { border-left: 4px solid var(--healed); }
.soft, .legend, .axis, .scale, th { color: var(--soft); font-size: 13px; }
header p, .legend { margin: 4px 0 0; }
.figures { display: grid; gap: 16px; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); }
.figure b { display: block; font-size: 26px; }
.pair { display: grid; column-gap: 16px; grid-template-columns: repeat(auto-fit, minmax(min(340px, 100%), 1fr)); }
.timeline { position: relative; background: var(--page); border-radius: 4px; }
.stretch { position: absolute; height: 10px; border-radius: 2px; }
.stretch:hover, .stretch:focus { outline: 2px solid var(--text); z-index: 1; }
.healed { background: var(--healed); }
.open { background: var(--open); }
.legend i { display: inline-block; width: 10px; height: 10px; border-radius: 2px; }
.legend i ~ i { margin-left: 12px; }
.axis { position: relative; height: 24px; white-space: nowrap; }
.axis span { position: absolute; top: 4px; }
.axis .inner { transform: translateX(-50%); }
.axis .last { transform: translateX(-100%); }
.scale { border-bottom: 1px dashed var(--line); }
.columns { display: flex; gap: 2px; height: 120px; border-bottom: 1px solid var(--soft); }
.columns div { flex: 1; display: flex; align-items: end; justify-content: center; }
.columns div:hover, .rank:hover { background: var(--page); }
.columns b { width: 100%; max-width: 72px; background: var(--bar); border-radius: 2px 2px 0 0; }
.rank { display: grid; grid-template-columns: 5fr 4fr 36px; gap: 8px; align-items: center; width: 100%; padding: 2px 0;
  border: 0; background: none; color: inherit; font: inherit; font-size: 14px; text-align: left; cursor: pointer; }
.rank b { display: block; height: 10px; min-width: 2px; background: var(--bar); border-radius: 2px; }
.rank span:last-child { text-align: right; }
form { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; margin-bottom: 8px; }
input, select { max-width: 100%; padding: 6px 8px; border: 1px solid var(--line); border-radius: 6px;
  background: var(--card); color: inherit; font: inherit; }
input { flex: 1 1 300px; }
select { width: 170px; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 8px; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); }
th:first-child { width: 26%; }
th:last-child { width: 21%; }
tr:target { background: var(--mark); }
ul { margin: 0; padding: 0; list-style: none; font-size: 14px; }
li + li, details { margin-top: 6px; }
li code { display: block; color: var(--soft); }
summary { cursor: pointer; }
.unhealed { color: var(--open); }
@media (max-width: 700px) {
  thead, .axis .inner { display: none; }
  table, tbody, tr, td { display: block; }
  tr { padding: 8px 0; border-bottom: 1px solid var(--line); }
  td { padding: 4px 0; border: 0; }
  td:last-child > code::before { content: 'Healed by '; font: 15px system-ui, sans-serif; }
}
`;

export const SCRIPT = `
const form = document.querySelector('form');
const rows = [...document.querySelectorAll('tbody tr')].map((row) => ({
  row,
  text: (row.id + ' ' + row.textContent).toLowerCase(),
  values: JSON.parse(row.dataset.values),
}));
function filter() {
  const words = form.elements.text.value.toLowerCase().split(/\\s+/);
  const choices = [...form.querySelectorAll('select')].filter(({ value }) => value);
  for (const { row, text, values } of rows) {
    row.hidden = !(
      words.every((word) => text.includes(word)) && choices.every(({ name, value }) => values[name].includes(value))
    );
  }
  form.elements.shown.value = rows.filter(({ row }) => !row.hidden).length + ' of ' + rows.length;
}
form.addEventListener('input', filter);
form.addEventListener('submit', (event) => event.preventDefault());
document.addEventListener('click', ({ target }) => {
  const rank = target.closest('.rank');
  if (!rank && !target.closest('.stretch')) return;
  form.reset();
  if (rank) form.elements[rank.dataset.field].value = rank.value;
  filter();
  if (rank) form.scrollIntoView();
});
filter();
`;
