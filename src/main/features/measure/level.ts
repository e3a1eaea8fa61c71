import { gainToDb } from '../../../shared/dsp/decibels'
import { type Ear, EARS, mapEars } from '../../../shared/hrtf/hrtf-set'
import { GOOD_PEAK_DBFS, type LevelView } from '../../../shared/ipc/measure-page'
import type { StereoSound } from '../../../shared/render/plan'

/** Of the sweep's peak at the output. */
export const LEVELS_DBFS = {
  first: -48,
  least: -72,
  /** Steps are 6 dB below this, and 3 dB above. */
  fine: -30,
  /** Nobody may go past this with the amplifier off, and then find its switch. */
  mostUnheard: -24,
  most: -6,
} as const
/** A sweep counts as heard when its peak is this far above that of the silence before it. */
const HEARD_DB = 10
const CLIPPING_DBFS = -1

/** What the microphones took of a test sweep. */
export interface Reading {
  readonly peakDbfs: Record<Ear, number>
  readonly isHeard: Record<Ear, boolean>
}

export interface Level {
  readonly levelDbfs: number
  /** At this very level. */
  readonly reading: Reading | null
}

export const FIRST_LEVEL: Level = { levelDbfs: LEVELS_DBFS.first, reading: null }

function peakDbfsOf(samples: Float32Array): number {
  return gainToDb(samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 1e-7))
}

/** The recording begins with `silentFrames` in which nothing was played. */
export function readingOf(sound: StereoSound, silentFrames: number): Reading {
  const peakDbfs = mapEars((ear) => peakDbfsOf(sound[ear].subarray(silentFrames)))
  const isHeard = mapEars(
    (ear) => peakDbfs[ear] > peakDbfsOf(sound[ear].subarray(0, silentFrames)) + HEARD_DB,
  )
  return { peakDbfs, isHeard }
}

const loudestOf = ({ peakDbfs }: Reading): number => Math.max(peakDbfs.left, peakDbfs.right)
const isHeardAtAll = ({ isHeard }: Reading): boolean => isHeard.left || isHeard.right

export function isUsable({ reading }: Level): boolean {
  return reading !== null && EARS.every((ear) => reading.isHeard[ear]) && loudestOf(reading) < CLIPPING_DBFS
}

/** A level must be played before the next one up, and the microphones must have room for that. */
function canRaise({ levelDbfs, reading }: Level): boolean {
  if (!reading || loudestOf(reading) >= CLIPPING_DBFS) return false
  return levelDbfs < (isHeardAtAll(reading) ? LEVELS_DBFS.most : LEVELS_DBFS.mostUnheard)
}

/** The one jump that is allowed: to the level of the takes so far, if the microphones foretell no clipping there. */
function canReturnTo(earlierDbfs: number, { levelDbfs, reading }: Level): boolean {
  if (earlierDbfs <= levelDbfs) return earlierDbfs < levelDbfs
  if (!reading || !isHeardAtAll(reading)) return false
  return loudestOf(reading) + earlierDbfs - levelDbfs < CLIPPING_DBFS
}

/** The same level, if the change is not allowed. */
export function changedDbfs(
  level: Level,
  change: 'none' | 'louder' | 'quieter' | 'earlier',
  earlierDbfs: number | null,
): number {
  const { levelDbfs } = level
  if (change === 'louder' && canRaise(level)) return levelDbfs + (levelDbfs < LEVELS_DBFS.fine ? 6 : 3)
  if (change === 'quieter')
    return Math.max(LEVELS_DBFS.least, levelDbfs - (levelDbfs <= LEVELS_DBFS.fine ? 6 : 3))
  if (change === 'earlier' && earlierDbfs !== null && canReturnTo(earlierDbfs, level)) return earlierDbfs
  return levelDbfs
}

function adviceOf(level: Level): string | null {
  const { reading } = level
  if (!reading) return null
  const loudestDbfs = loudestOf(reading)
  if (loudestDbfs >= CLIPPING_DBFS) return 'The input clipped. Lower its gain, or go quieter.'
  if (!isHeardAtAll(reading))
    return canRaise(level)
      ? 'The microphones did not pick that up. If you heard it only faintly, go louder.'
      : 'The microphones still pick up nothing, so Auricle goes no louder. Check the output, the amplifier and the inputs, from a quieter level.'
  const deaf = EARS.find((ear) => !reading.isHeard[ear])
  if (deaf) return `The ${deaf} microphone did not pick that up. Go louder, or check its cable and gain.`
  if (loudestDbfs > GOOD_PEAK_DBFS.max)
    return 'That may clip once an ear is nearer. Go quieter, or lower the input gain.'
  if (loudestDbfs >= GOOD_PEAK_DBFS.min) return 'That is a good level.'
  return canRaise(level)
    ? 'Go louder if that was comfortable. If it was loud already, raise the input gain.'
    : 'Auricle goes no louder. Raise the input gain.'
}

export function levelView(level: Level, earlierDbfs: number | null): LevelView {
  return {
    levelDbfs: level.levelDbfs,
    peakDbfs: level.reading?.peakDbfs ?? null,
    advice: adviceOf(level),
    canRaise: canRaise(level),
    canLower: level.levelDbfs > LEVELS_DBFS.least,
    earlierDbfs: earlierDbfs !== null && canReturnTo(earlierDbfs, level) ? earlierDbfs : null,
  }
}
