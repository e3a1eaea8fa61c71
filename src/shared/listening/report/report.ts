import { mean, sum } from '../../dsp/averages'
import { describeDirection } from '../../hrtf/direction'
import { formatOdg } from '../../quality/readout'
import { withoutRecords } from '../../stages/stack/stage-text'
import { underOneName } from '../pooling'
import { withoutFolder } from '../protocol'
import { type Markup, markup } from './markup'
import { plotMarkup } from './plots'
import { describeMatching, describePlayed, type Run, stagesPlayed } from '../run'
import type { Pair } from '../scoring/comparisons'
import { comparePair } from '../scoring/pair'
import { DEFAULT_BUDGET_ODG, scoreRuns } from '../scoring/score'
import type { Comparison, ResultTable } from '../scoring/result'
import { listenerName, textCell } from '../scoring/words'
import { groupBy } from '../scoring/statistics'

const STYLE = markup`
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2026; background: #fff; max-width: 920px; margin: 40px auto; padding: 0 20px; overflow-wrap: anywhere }
h1 { margin: 32px 0 0 } h2, figcaption { font-size: 15px; font-weight: 600; margin: 28px 0 6px }
.headline { font-size: 19px; font-weight: 600 }
.warning { border-left: 3px solid #7d5c00; padding-left: 16px }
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

function testedMarkup(run: Run): Markup {
  const { protocol, answers } = run
  const stacks = protocol.conditions.map((condition) => stagesPlayed(condition, run.stack, protocol))
  const table = tableMarkup({
    title: `What was played: ${run.listener || 'unnamed listener'}, ${run.date.slice(0, 10)}`,
    columns: ['Condition', 'Source', 'Stack', 'Renderer', 'Room', 'Headphone EQ', 'PEAQ grade'],
    rows: protocol.conditions.map((condition, index) => {
      const { source, stack, renderer, room, headphoneEq } = describePlayed(condition, run)
      const odg = formatOdg(run.gradesOdg[index] ?? null)
      return [condition.name, source, stack, renderer, room, headphoneEq, odg].map(textCell)
    }),
    note: describeMatching(protocol),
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

function sentencesMarkup(comparisons: readonly Comparison[]): Markup {
  return markup`<ul>${comparisons.map(({ sentence }) => markup`<li>${sentence}</li>`)}</ul>`
}

function testMarkup(runs: readonly Run[], budgetOdg: number, pair?: Pair): Markup {
  const { title, question, credit } = runs[0].protocol
  const result = scoreRuns(runs, budgetOdg)
  const { headline, comparisons, advice, plots, tables, notes, nextStep } = result
  const listeners = [...new Set(runs.map(({ listener }) => listenerName(listener)))]
  const picked = pair && comparePair(runs, pair, comparisons)
  return markup`<h1>${title}</h1>
<p class="note">${[listeners.join(', '), question, credit].filter(Boolean).join(' · ')}</p>
<p class="headline">${headline}</p>
${result.warnings.map((warning) => markup`<p class="warning">${warning}</p>`)}
${sentencesMarkup(comparisons)}
${picked ? markup`<h2>A chosen pair</h2>${sentencesMarkup(picked.comparisons)}<p class="note">${picked.note}</p>` : ''}
${nextStep ? markup`<div class="advice"><h2>Next step</h2><p>${nextStep.sentence}</p></div>` : ''}
${advice ? markup`<div class="advice"><h2>Advice</h2>${advice.sentences.map((sentence) => markup`<p>${sentence}</p>`)}</div>` : ''}
${[...groupBy(plots, ({ kind }) => kind).values()].map((row) => markup`<div class="plots">${row.map(plotMarkup)}</div>`)}
${[...tables, ...result.listeners].map(tableMarkup)}
${notes.map((note) => markup`<p class="note">${note}</p>`)}
${underOneName(runs).map(testedMarkup)}`
}

/** One page that needs no other file and runs no script. Runs of the same test are pooled. */
export function reportHtml(runs: readonly Run[], budgetOdg = DEFAULT_BUDGET_ODG, pair?: Pair): string {
  const tests = [...groupBy(runs, ({ protocol }) => protocol.id).values()]
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${tests.map(([{ protocol }]) => protocol.title).join(', ')} · Auricle listening test</title>
<style>${STYLE}</style></head>
<body>${tests.map((test) => testMarkup(test, budgetOdg, pair))}</body></html>
`.source
}
