/** Image sources of a box: Allen and Berkley, JASA 65 (1979). */
import { SOUND_M_PER_SECOND } from '../../dsp/air'
import { type Direction, toDirection, toVector, type Vector } from '../../hrtf/direction'
import type { RoomSettings } from './settings'

/** Length, width and height. No two are in a simple ratio. */
const PROPORTIONS = [1, 0.79, 0.47] as const
const LOWEST_CEILING_M = 2.4
const EAR_HEIGHT_M = 1.2
const WALL_GAP_M = 0.1
/** About this many reflections come one by one before the tail takes over. */
const EARLY_IMAGES = 60

export interface Box {
  readonly sidesM: Vector
  /** From the back right corner of the floor. Off centre, so that opposite walls do not answer together. */
  readonly listenerM: Vector
}

export interface Reflection {
  readonly direction: Direction
  /** This and the gain are relative to the direct sound. */
  readonly delaySeconds: number
  readonly gain: number
}

export interface EarlySound {
  readonly reflections: Reflection[]
  readonly tailStartSeconds: number
  /** The energy that would arrive each second without absorption, where the direct sound's is 1. */
  readonly energyPerSecond: number
}

export function boxOf(sizeM: number): Box {
  const [length, width, height] = PROPORTIONS.map((share) => share * sizeM)
  return {
    sidesM: [length, width, Math.max(LOWEST_CEILING_M, height)],
    listenerM: [0.47 * length, 0.48 * width, EAR_HEIGHT_M],
  }
}

export function decayGain(seconds: number, decaySeconds: number): number {
  return 10 ** ((-3 * seconds) / decaySeconds)
}

/** A loudspeaker that would stand outside the box comes closer. */
function distanceWithin({ sidesM, listenerM }: Box, towards: Vector, wantedM: number): number {
  const reachesM = towards.map((part, axis) => {
    const spaceM = part > 0 ? sidesM[axis] - listenerM[axis] : listenerM[axis]
    return (spaceM - WALL_GAP_M) / Math.abs(part)
  })
  return Math.min(wantedM, ...reachesM)
}

/** Absorption is spread along each path, as in Eyring's formula, so reflections and tail share one decay. */
export function earlySoundOf(settings: RoomSettings, loudspeaker: Direction): EarlySound {
  const box = boxOf(settings.sizeM)
  const { sidesM, listenerM } = box
  const towards = toVector(loudspeaker)
  const distanceM = distanceWithin(box, towards, settings.distanceM)
  const volume = sidesM[0] * sidesM[1] * sidesM[2]
  const reachM = Math.cbrt((3 * EARLY_IMAGES * volume) / (4 * Math.PI))
  const [xs, ys, zs] = sidesM.map((sideM, axis) => {
    const sourceM = listenerM[axis] + distanceM * towards[axis]
    const most = Math.ceil(reachM / sideM) + 1
    return Array.from({ length: 2 * most + 1 }, (_, index) => {
      const cell = index - most
      return { cell, offsetM: cell * sideM + (cell % 2 === 0 ? sourceM : sideM - sourceM) - listenerM[axis] }
    })
  })
  const reflections: Reflection[] = []
  for (const x of xs)
    for (const y of ys)
      for (const z of zs) {
        const pathM = Math.hypot(x.offsetM, y.offsetM, z.offsetM)
        if (pathM > reachM || (x.cell === 0 && y.cell === 0 && z.cell === 0)) continue
        const delaySeconds = (pathM - distanceM) / SOUND_M_PER_SECOND
        const gain = (distanceM / pathM) * decayGain(delaySeconds, settings.decaySeconds)
        reflections.push({ direction: toDirection([x.offsetM, y.offsetM, z.offsetM]), delaySeconds, gain })
      }
  return {
    reflections,
    tailStartSeconds: (reachM - distanceM) / SOUND_M_PER_SECOND,
    energyPerSecond: (4 * Math.PI * SOUND_M_PER_SECOND * distanceM ** 2) / volume,
  }
}
