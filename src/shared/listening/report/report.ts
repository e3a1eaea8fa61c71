import { mean, sum } from '../../dsp/averages'
import { describeDirection } from '../../hrtf/direction'
import { formatOdg } from '../../quality/readout'
import { withoutRecords } from '../../stages/stack/stage-text'
import { type Condition, sourceName, stackOf, withoutFolder } from '../protocol'
import { type Markup, markup } from './markup'
import { plotMarkup } from './plots'
import type { Run } from '../run'
import { DEFAULT_BUDGET_ODG, scoreRuns } from '../scoring/score'
import type { ResultTable } from '../scoring/result'
import { textCell } from '../scoring/words'
import { groupBy } from '../scoring/statistics'

const STYLE = markup`
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2026; background: #fff; max-width: 920px; margin: 40px auto; padding: 0 20px; overflow-wrap: anywhere }
h1 { margin: 32px 0 0 } h2, figcaption { font-size: 15px; font-weight: 600; margin: 28px 0 6px }
.headline { font-size: 19px; font-weight: 600 }
.advice { border-left: 3px solid #087060; padding-left: 16px }
.note, small, .legend, th { color: #59616c; font-size: 13px }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: 5px 14px 5px 0; border-bottom: 1px solid #dde1e6; overflow-wrap: break-word }
small { white-space: nowrap }
.plots { display: flex; flex-wrap: wrap; gap: 0 24px }
figure { margin: 0; width: min-content; break-inside: avoid }
svg text { font-size: 11px; fill: #59616c }
.grid { stroke: #e6e9ed } .guide { stroke: #8a929c; stroke-dasharray: 4 4 }
.legend { margin: 0 0 0 52px } .legend span { display: inline-flex; align-items: baseline; gap: 4px; overflow-wrap: anywhere; margin-right: 14px } .legend svg { flex: none }
pre { font-size: 12px; white-space: pre-wrap }`

function tableMarkup({ title, columns, rows, note }: ResultTable): Markup {
  const body = rows.map(
    (row) =>
      markup`<tr>${row.map(({ text, interval }) => markup`<td>${text}${interval ? markup` <small>(${interval})</small>` : ''}</td>`)}</tr>\n`,
  )
  return markup`<h2>${title}</h2>
<table><tr>${columns.map((name) => markup`<th scope="col">${name}</th>`)}</tr>\n${body}</table>
${note ? markup`<p class="note">${note}</p>` : ''}`
}

/** A report is passed on, so it names no folder of this machine. */
function hideFolders(key: string, value: unknown): unknown {
  return key === 'path' && typeof value === 'string' ? withoutFolder(value) : value
}

const RENDERERS: Record<Condition['renderer']['kind'], string> = {
  room: 'In a room',
  direct: 'Direct',
  format: 'Multi-channel format',
  array: 'Microphone array',
  elevation: 'Elevation bands',
}

function testedMarkup(run: Run): Markup {
  const { protocol, answers } = run
  const stacks = protocol.conditions.map((condition) =>
    stackOf(condition, run.stack).filter(({ enabled }) => enabled),
  )
  const table = tableMarkup({
    title: `What was tested: ${run.listener || 'unnamed listener'}, ${run.date.slice(0, 10)}`,
    columns: ['Condition', 'Source', 'Stack', 'Renderer', 'PEAQ grade'],
    rows: protocol.conditions.map(({ name, source, renderer }, index) =>
      [
        name,
        sourceName(source ?? run.source),
        stacks[index].map(({ type }) => type).join(', ') || 'Empty',
        RENDERERS[renderer.kind],
        formatOdg(run.gradesOdg[index] ?? null),
      ].map(textCell),
    ),
  })
  const pace =
    answers.length === 0
      ? ''
      : `Mean response time: ${mean(answers.map(({ responseSeconds }) => responseSeconds)).toFixed(1)} s. Replays: ${sum(answers.map(({ replays }) => replays))}.`
  const settings = protocol.conditions.map(
    ({ name, renderer }, index) =>
      `${name}\n${JSON.stringify({ stack: stacks[index].map(withoutRecords), renderer }, hideFolders)}`,
  )
  return markup`${table}<p class="note">Stimuli: ${protocol.stimuli.map(({ name }) => name).join('; ')}.
Positions: ${protocol.positions.map(describeDirection).join('; ')}.
Trials: ${answers.length}. Seeds: ${[run.seed, ...run.laterSeeds].join(', ')}. ${pace}</p>
<details><summary class="note">Every parameter</summary><pre>${settings.join('\n\n')}</pre></details>`
}

function testMarkup(runs: readonly Run[], budgetOdg: number): Markup {
  const { title, question, credit } = runs[0].protocol
  const { headline, comparisons, advice, plots, tables, notes } = scoreRuns(runs, budgetOdg)
  const listeners = [...new Set(runs.map(({ listener }) => listener || 'Unnamed listener'))]
  return markup`<h1>${title}</h1>
<p class="note">${[listeners.join(', '), question, credit].filter(Boolean).join(' · ')}</p>
<p class="headline">${headline}</p>
<ul>${comparisons.map(({ sentence }) => markup`<li>${sentence}</li>`)}</ul>
${advice ? markup`<div class="advice"><h2>Advice</h2>${advice.sentences.map((sentence) => markup`<p>${sentence}</p>`)}</div>` : ''}
${[...groupBy(plots, ({ kind }) => kind).values()].map((row) => markup`<div class="plots">${row.map(plotMarkup)}</div>`)}
${tables.map(tableMarkup)}
${notes.map((note) => markup`<p class="note">${note}</p>`)}
${runs.map(testedMarkup)}`
}

/** One page that needs no other file and runs no script. Runs of the same test are pooled. */
export function reportHtml(runs: readonly Run[], budgetOdg = DEFAULT_BUDGET_ODG): string {
  const tests = [...groupBy(runs, ({ protocol }) => protocol.id).values()]
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${tests.map(([{ protocol }]) => protocol.title).join(', ')} · Auricle listening test</title>
<style>${STYLE}</style></head>
<body>${tests.map((test) => testMarkup(test, budgetOdg))}</body></html>
`.source
}
