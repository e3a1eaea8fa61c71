import { dbToGain } from '../../../shared/dsp/decibels'
import type { Ear } from '../../../shared/hrtf/hrtf-set'

/** A rub stands this far above the other microphone, and above the quietest that its own has been. */
const RUB_GAIN = dbToGain(12)
const QUIETEST_RUB = dbToGain(-60)

/** The check of left and right: the listener rubs one microphone and then the other. */
export interface SideCheck {
  /** Null once both have answered. */
  readonly ear: Ear | null
  readonly isCrossed: boolean
  readonly quietest: readonly number[]
}

export const FIRST_SIDE_CHECK: SideCheck = { ear: 'left', isCrossed: false, quietest: [Infinity, Infinity] }

/** `peaks` are left and right. The left one may go on sounding while the right is asked for. */
export function afterPeaks(check: SideCheck, peaks: readonly number[]): SideCheck {
  const quietest = peaks.map((peak, at) => Math.min(peak, check.quietest[at]))
  const [left, right] = peaks.map(
    (peak, at) => peak > QUIETEST_RUB && peak > RUB_GAIN * Math.max(quietest[at], peaks[1 - at]),
  )
  if (check.ear === 'left' && left && !check.isCrossed) return { ear: 'right', isCrossed: false, quietest }
  if (check.ear === 'right' && right) return { ear: null, isCrossed: false, quietest }
  return { ear: check.ear, isCrossed: check.isCrossed || (check.ear === 'left' && right), quietest }
}
