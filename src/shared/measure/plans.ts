/** What to record, and how recordings are named. The names are Impulcifer's, with directions added. */
import type { Direction } from '../hrtf/direction'

export const SWEEP_FILE = 'test.wav'
export const PLAN_SIZES = [3, 7, 11, 14] as const
export type PlanSize = (typeof PLAN_SIZES)[number]

/** Impulcifer's rear pair stands at 150°, where Auricle's 7.0 has 135°. */
export const SPEAKER_AZIMUTHS_DEG = { FC: 0, FL: 30, FR: -30, SL: 90, SR: -90, BL: 150, BR: -150 } as const
export type SpeakerName = keyof typeof SPEAKER_AZIMUTHS_DEG
export const SPEAKER_NAMES = Object.keys(SPEAKER_AZIMUTHS_DEG) as SpeakerName[]
export type SpeakerMoves = Readonly<Partial<Record<SpeakerName, Partial<Direction>>>>

export interface NamedDirection extends Direction {
  readonly name: string
}

export interface PlannedTake extends NamedDirection {
  readonly file: string
  /** From facing the loudspeaker, positive to the left. */
  readonly turnDeg: number
  /** Positive is looking up. */
  readonly nodDeg: number
  readonly pose: string
}

const NAMES = [...SPEAKER_NAMES, '0_30', '0_-30', '180_30', '180_-30', '180_0', '0_60', '180_60']

function directionNamed(name: string, moves: SpeakerMoves = {}): NamedDirection | undefined {
  const speaker = SPEAKER_NAMES.find((each) => each === name)
  if (speaker) return { name, azimuthDeg: SPEAKER_AZIMUTHS_DEG[speaker], elevationDeg: 0, ...moves[speaker] }
  const angles = /^([-+]?\d{1,3}(?:\.\d+)?)_([-+]?\d{1,2}(?:\.\d+)?)$/.exec(name)
  if (!angles) return undefined
  const [azimuthDeg, elevationDeg] = [Number(angles[1]) + 0, Number(angles[2]) + 0]
  return Math.abs(azimuthDeg) <= 360 && Math.abs(elevationDeg) <= 90
    ? { name, azimuthDeg, elevationDeg }
    : undefined
}

function poseOf(turnDeg: number, nodDeg: number): string {
  const turn =
    turnDeg === 0
      ? 'Face the loudspeaker'
      : turnDeg === 180
        ? 'Turn your back to the loudspeaker'
        : `Turn ${Math.abs(turnDeg)}° to the ${turnDeg > 0 ? 'left' : 'right'} of the loudspeaker`
  const nod = nodDeg === 0 ? 'straight ahead' : `${Math.abs(nodDeg)}° ${nodDeg > 0 ? 'up' : 'down'}`
  return `${turn}, and look ${nod}.`
}

/** For one loudspeaker at ear height, before which the listener turns. Each plan begins with the smaller ones. */
export function planOf(size: PlanSize): PlannedTake[] {
  return NAMES.slice(0, size).map((name) => {
    const direction = directionNamed(name)!
    const isBehind = direction.azimuthDeg === 180
    const turnDeg = isBehind ? 180 : 0 - direction.azimuthDeg
    // Looking down raises a loudspeaker ahead, and lowers one behind.
    const nodDeg = isBehind ? direction.elevationDeg : 0 - direction.elevationDeg
    return { file: `${name}.wav`, ...direction, turnDeg, nodDeg, pose: poseOf(turnDeg, nodDeg) }
  })
}

export const SEATINGS: readonly { readonly file: string; readonly pose: string }[] = [
  { file: 'headphones.wav', pose: 'Put the headphones on, without moving the microphones.' },
  { file: 'headphones-2.wav', pose: 'Take the headphones off, and put them on again.' },
  { file: 'headphones-3.wav', pose: 'Take the headphones off, and put them on once more.' },
]

export function isSeating(file: string): boolean {
  return /^headphones(-\d+)?\.wav$/i.test(file)
}

/** The sweeps that a file's name lists, with null for one to skip. Undefined for any other name. */
export function sweepsNamed(file: string, moves?: SpeakerMoves): (NamedDirection | null)[] | undefined {
  const names = /^(.+)\.WAV$/.exec(file.toUpperCase())?.[1].split(',') ?? []
  const sweeps = names.map((name) => (name === 'X' || name === 'LFE' ? null : directionNamed(name, moves)))
  return sweeps.some(Boolean) && sweeps.every((sweep) => sweep !== undefined) ? sweeps : undefined
}
