import { describeDirection } from '../../hrtf/direction'
import type { HrtfView } from '../../hrtf/hrtf-set'
import { covers } from '../../hrtf/plot-data'
import { countOf } from '../../words'
import type { Condition, Protocol } from '../protocol'

const MOST_NAMED = 8

/**
 * Why a condition's set cannot serve the test, or null. An unmeasured direction would be made from distant ones, and
 * scored as the listener's error. The programme has no target, and plays as it does in the monitor.
 */
export function coverageProblemOf(
  { positions, stimuli }: Pick<Protocol, 'positions' | 'stimuli'>,
  { name, renderer }: Condition,
  set: HrtfView,
): string | null {
  if (stimuli.every(({ kind }) => kind === 'programme')) return null
  const needed = positions.map((each) =>
    renderer.kind === 'elevation' ? { ...each, elevationDeg: 0 } : each,
  )
  const missing = [...new Set(needed.filter((each) => !covers(set, each)).map(describeDirection))]
  if (missing.length === 0) return null
  const more = missing.length > MOST_NAMED ? `; and ${missing.length - MOST_NAMED} more` : ''
  const named = missing.slice(0, MOST_NAMED).join('; ') + more
  return `The set of "${name}" has no measurement near ${countOf(missing.length, 'direction')} that this test needs: ${named}. Change the positions, or use another set.`
}
