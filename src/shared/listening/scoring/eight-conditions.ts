import { PRESETS } from '../../render/renderers/scene/settings'
import type { Condition } from '../protocol'
import type { DirectionTrial } from './directions'
import { pointingFigures } from './pointing'
import type { ResultTable } from './result'
import { estimateCell, formatFigure, PERCENT, PLAIN, textCell } from './words'

/** Rio, Vandernoot and Warusfel (DAFx 2003): left-right and up-down correlation, and front/back confusions in percent. */
const PUBLISHED = [
  [0.96, 0.66, 27.0],
  [0.95, 0.45, 38.2],
  [0.95, 0.46, 39.2],
  [0.94, 0.57, 34.8],
  [0.96, 0.63, 26.0],
  [0.95, 0.55, 28.4],
  [0.95, 0.52, 33.3],
  [0.95, 0.58, 27.9],
] as const

const setOf = ({ source, base, stages }: Condition): string => JSON.stringify([source, base, stages])

/**
 * For each of the paper's conditions, the test's own that renders alike, whatever its name. All play the set of the
 * first multi-channel format, since the paper varies the renderer alone. Empty if the test has no such format.
 */
export function papersConditions(conditions: readonly Condition[]): (Condition | undefined)[] {
  const matches = PRESETS.map(({ settings }) =>
    conditions.filter(({ renderer }) =>
      settings && renderer.kind === 'format'
        ? Object.entries(settings).every(
            ([key, value]) => renderer.settings[key as keyof typeof settings] === value,
          )
        : !settings && renderer.kind === 'direct',
    ),
  )
  const first = conditions.find((condition) => matches.slice(1).flat().includes(condition))
  return first ? matches.map((alike) => alike.find((condition) => setOf(condition) === setOf(first))) : []
}

/** The paper's table of results, with this test's figures beside the published ones. */
export function eightConditionsTables(
  conditions: readonly Condition[],
  located: ReadonlyMap<string, readonly DirectionTrial[]>,
): ResultTable[] {
  const rows = papersConditions(conditions).map((condition, index) => {
    const figures = pointingFigures((condition && located.get(condition.name)) ?? [])
    const [leftRight, upDown, confusions] = PUBLISHED[index]
    return [
      textCell(`${PRESETS[index].condition}: ${PRESETS[index].title}`),
      estimateCell(figures.leftRightCorrelation, PLAIN),
      textCell(formatFigure(leftRight, PLAIN)),
      estimateCell(figures.upDownCorrelation, PLAIN),
      textCell(formatFigure(upDown, PLAIN)),
      estimateCell(figures.frontBackPercent, PERCENT),
      textCell(formatFigure(confusions, { ...PERCENT, decimals: 1 })),
    ]
  })
  if (rows.length === 0) return []
  return [
    {
      title: 'The eight conditions of Rio, Vandernoot and Warusfel',
      columns: ['Condition', 'Left-right', 'Paper', 'Up-down', 'Paper', 'Confusions', 'Paper'],
      rows,
      note: 'Correlations of answers with targets, and front/back confusions. A dash is a condition with no figure here. The paper’s 17 listeners heard their own HRTFs at positions that it does not list, so compare the order of the conditions more than the figures.',
    },
  ]
}
