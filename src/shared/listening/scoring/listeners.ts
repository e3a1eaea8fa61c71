import { capitalize } from '../../words'
import type { Run } from '../run'
import { type Heard, type Measure, valuesOf } from './comparisons'
import type { Estimate, ResultTable } from './result'
import { binomialTail, groupBy, meanEstimate, percentEstimate } from './statistics'
import { outcomesIn, withMeasures } from './trials-of'
import { estimateCell, formatP, listenerName, PERCENT, textCell } from './words'

const NOTE = 'Among many listeners, one can stand out by chance. The verdict rests on the pool.'

function estimateOf<Trial>(trials: readonly Trial[], measure: Measure<Trial>): Estimate {
  const values = valuesOf(trials, measure)
  if (measure.scale) return percentEstimate(values.map((value) => value === 1))
  const lowest = measure.lowest ?? 0
  return meanEstimate(values, [lowest, lowest + measure.span])
}

/** For each measure, a row for each listener and a column for each condition. None for one listener. */
export function tablesByListener<Trial extends Heard>(
  conditions: ReadonlyMap<string, readonly Trial[]>,
  measures: readonly Measure<Trial>[],
): ResultTable[] {
  const listeners = [...groupBy([...conditions.values()].flat(), ({ listener }) => listener)]
  if (listeners.length < 2) return []
  return measures.map((measure) => ({
    title: `${capitalize(measure.name)} for each listener`,
    columns: ['Listener', 'Trials', ...conditions.keys()],
    rows: listeners.map(([listener, trials]) => {
      const own = groupBy(trials, ({ condition }) => condition)
      return [
        textCell(listenerName(listener)),
        textCell(trials.length),
        ...[...conditions.keys()].map((name) =>
          estimateCell(estimateOf(own.get(name) ?? [], measure), measure.unit),
        ),
      ]
    }),
    note: NOTE,
  }))
}

export function listenerTables(runs: readonly Run[]): ResultTable[] {
  if (runs[0].protocol.answer.kind !== 'abx') return withMeasures(runs, tablesByListener)
  const rows = [...groupBy(runs, ({ listener }) => listener)].map(([listener, own]) => {
    const outcomes = outcomesIn(own)
    const hits = outcomes.filter(Boolean).length
    return [
      ...[listenerName(listener), outcomes.length, hits].map(textCell),
      estimateCell(percentEstimate(outcomes), PERCENT),
      textCell(formatP(binomialTail(hits, outcomes.length, 0.5))),
    ]
  })
  const columns = ['Listener', 'Trials', 'Correct', 'Score', 'Exact p']
  return rows.length < 2 ? [] : [{ title: 'Score for each listener', columns, rows, note: NOTE }]
}
