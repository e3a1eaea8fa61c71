import { largestBandDb } from '../stages/bands'
import { describeFit } from '../stages/fit'
import { definitionOf, numberSpecsOf, type Stage } from '../stages/stack/stage-list'
import { countOf } from '../words'

function quantity(value: number, unit = ''): string {
  return `${String(Number(value.toFixed(2))).replace('-', '−')}${/^[a-z]/i.test(unit) ? ' ' : ''}${unit}`
}

function mainSetting(stage: Stage): string {
  if (stage.type === 'fit') return describeFit(stage).toLowerCase()
  if (stage.type === 'eq') return countOf(stage.filters.length, 'filter')
  if (stage.type === 'bands') return `up to ${quantity(largestBandDb(stage), 'dB')}`
  if (stage.type === 'contrast') return `${stage.axis.replace('-', '/')} ${quantity(stage.exponent)}`
  if (stage.type === 'symmetry') return stage.from === 'both' ? '' : `from the ${stage.from}`
  if (stage.type === 'head-size' && stage.circumferenceCm !== undefined)
    return quantity(stage.circumferenceCm, 'cm')
  if (stage.type === 'cues') {
    const { gainDb, leftGainDb = gainDb, rightGainDb = gainDb } = stage
    const [left, right] = [leftGainDb, rightGainDb].map((db) => quantity(db, 'dB'))
    return left === right ? left : `left ${left}, right ${right}`
  }
  const [first] = Object.entries(numberSpecsOf(stage.type))
  const value = first && (stage as Record<string, unknown>)[first[0]]
  return typeof value === 'number' ? quantity(value, first[1].unit) : ''
}

/** "Cues (10 dB)": the title and the main setting. Of a fit's answers it tells only the number. */
export function stageInWords(stage: Stage): string {
  const [{ title }, setting] = [definitionOf(stage.type), mainSetting(stage)]
  return setting ? `${title} (${setting})` : title
}
