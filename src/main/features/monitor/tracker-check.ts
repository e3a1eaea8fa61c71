import { CHECK_STEPS, type CheckStep, type TrackerCheckView } from '../../../shared/ipc/tracking-view'
import { turnBetween } from '../../../shared/render/tracking/head-pose'
import {
  invertedAxes,
  NOT_INVERTED,
  type PresetId,
  PRESETS,
  type Reading,
  readPose,
} from '../../../shared/render/tracking/presets'
import { listOf } from '../../../shared/words'
import { findReading, type Movement } from './find-reading'
import type { SentPose } from './packets'

/** A head is at rest once it has stayed within this angle for this long. */
const REST = { deg: 4, ms: 600 }
/** Necks tilt by about 40° at most. */
const FAR_ENOUGH_DEG = 20
const BACK_DEG = 8
const SILENCE_MS = 5000
const STEP_MS = 15_000

const SILENT = 'No poses arrived. Aim the sender at the port above, start it, and press Check again.'
const RESTLESS = 'The pose never came to rest. Hold your head still, or recalibrate a tracker that drifts.'
const NOT_BACK = 'The pose did not come back. Face the screen again after each movement.'
const NONE_FITS = 'No preset fits. Straighten the tracker, or try another profile in the sender.'
const NOT_MOVED: Record<Movement['step'], string> = {
  left: `Nothing moved. Wear the tracker, make sure that it sends degrees or a quaternion, and turn by more than ${FAR_ENOUGH_DEG}°.`,
  up: `Nothing moved at “look up”. Go beyond ${FAR_ENOUGH_DEG}°. If the tracker sends no pitch, set it up by hand.`,
  tilt: `Nothing moved at “tilt”. Go beyond ${FAR_ENOUGH_DEG}°. If the tracker sends no roll, set it up by hand.`,
}

export interface CheckProgress {
  view: TrackerCheckView
  /** `centre` is the pose that faced ahead. */
  found?: { reading: Reading; centre: SentPose }
}

const failed = (text: string): CheckProgress => ({ view: { status: 'failed', text } })

/**
 * The size of a turn before its preset is known. Any preset gives a quaternion's. Angles give one of two sizes when the
 * tracker is tilted, by whether an odd number of signs is wrong, and the larger counts.
 */
function degreesBetween(from: SentPose, to: SentPose): number {
  const presets: PresetId[] = from.form === 'angles' ? ['plain', 'generic'] : ['virtuoso']
  const readings = presets.map((preset) => ({ preset, inversions: NOT_INVERTED }))
  return Math.max(
    ...readings.map(
      (reading) => turnBetween(readPose(from.values, reading), readPose(to.values, reading)).angleDeg,
    ),
  )
}

function describe({ preset, inversions }: Reading): string {
  const axes = listOf(invertedAxes(inversions), 'and')
  return `Set to “${PRESETS[preset].label}”${axes && ` with ${axes} inverted`}, and recentred.`
}

/**
 * Finds the preset from three movements. Each goes out and comes back, with nothing to hold or wait for, because the
 * user cannot see the screen meanwhile. The caller keeps the clock, and stops at the first result.
 */
export class TrackerCheck {
  private readonly movements: Movement[] = []
  private step: CheckStep = 'ahead'
  private stepStartMs: number
  private heardMs: number
  private pose: SentPose | null = null
  /** Where the head has been lingering, and since when. */
  private lingering: { pose: SentPose; sinceMs: number } | null = null
  /** Where this step's movement starts. */
  private from: SentPose | null = null
  private farthest: { pose: SentPose; deg: number } | null = null

  /** `stale` is the pose from before the check, whose sender may have gone. */
  constructor(
    nowMs: number,
    private readonly stale: SentPose | null,
  ) {
    this.stepStartMs = this.heardMs = nowMs
  }

  /** `sent` is the newest pose, and the same object until another arrives. */
  advance(sent: SentPose | null, nowMs: number): CheckProgress {
    const isNew = sent !== null && sent !== this.pose && sent !== this.stale
    // Some senders use several addresses at once. The check keeps to the one that faced ahead.
    if (isNew && (!this.from || sent.address === this.from.address)) {
      this.pose = sent
      this.heardMs = nowMs
    }
    if (nowMs - this.heardMs > SILENCE_MS) return failed(SILENT)
    if (this.pose && this.endsStep(this.pose, nowMs)) {
      const next = CHECK_STEPS.at(CHECK_STEPS.indexOf(this.step) + 1)
      if (!next) return this.result()
      this.step = next
      this.stepStartMs = nowMs
      this.farthest = null
    }
    const { step, farthest } = this
    if (nowMs - this.stepStartMs > STEP_MS)
      return failed(step === 'ahead' ? RESTLESS : farthest ? NOT_BACK : NOT_MOVED[step])
    return { view: { status: 'running', step, returning: farthest !== null } }
  }

  private isResting(pose: SentPose, nowMs: number): boolean {
    if (this.lingering?.pose.form !== pose.form || degreesBetween(this.lingering.pose, pose) > REST.deg)
      this.lingering = { pose, sinceMs: nowMs }
    return nowMs - this.lingering.sinceMs >= REST.ms
  }

  private endsStep(pose: SentPose, nowMs: number): boolean {
    const { step, from } = this
    const resting = this.isResting(pose, nowMs)
    if (step === 'ahead' || !from) {
      if (resting) this.from = pose
      return resting
    }
    const deg = degreesBetween(from, pose)
    if (deg > (this.farthest?.deg ?? FAR_ENOUGH_DEG)) this.farthest = { pose, deg }
    if (!this.farthest) return false
    // A tracker that drifts, or a head that stops short, never gets quite back. The next movement starts from there.
    const stoppedShort = resting && deg < this.farthest.deg / 2
    if (deg > BACK_DEG && !stoppedShort) return false
    this.movements.push({ step, from, to: this.farthest.pose })
    if (stoppedShort) this.from = pose
    return true
  }

  private result(): CheckProgress {
    const centre = this.movements[0].from
    const reading = findReading(centre, this.movements)
    return reading
      ? { view: { status: 'found', text: describe(reading) }, found: { reading, centre } }
      : failed(NONE_FITS)
  }
}
