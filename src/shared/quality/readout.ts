import type { Direction } from '../hrtf/direction'

/** One clip at one loudspeaker, graded by its worse ear. The grades are null if neither ear can be graded. */
export interface Cell extends Direction {
  readonly clip: string
  /** With EHSB held at the bottom of its range. */
  readonly odg: number | null
  /** Unmodified PEAQ. */
  readonly rawOdg: number | null
  /** Why this cell, or one of its ears, has no grade or a doubtful one. */
  readonly flag?: string
}

/** The mean of a loudspeaker's graded cells so far; null while it has none. */
export interface Loudspeaker extends Direction {
  readonly odg: number | null
  readonly rawOdg: number | null
}

/** What the enhance stages cost in sound quality, as predicted by PEAQ. Plain data. */
export interface Readout {
  /** The lowest loudspeaker. Until `complete`, the lowest of those whose cells are all finished. */
  readonly odg: number | null
  /** The same headline from unmodified PEAQ. */
  readonly rawOdg: number | null
  /** The finished cells, by direction and then by clip. */
  readonly cells: readonly Cell[]
  /** One for each of `directions`, in that order. */
  readonly loudspeakers: readonly Loudspeaker[]
  readonly clips: readonly string[]
  readonly directions: readonly Direction[]
  readonly notices: readonly string[]
  readonly complete: boolean
}

export const VERSION_NAMES = ['basic', 'advanced'] as const
export type VersionName = (typeof VERSION_NAMES)[number]

export const CLIP_NAMES = ['cello', 'flute', 'cymbals', 'piano', 'speech'] as const

/** The loudspeakers of 7.1. Positive azimuths are on the left. */
export const STANDARD_DIRECTIONS: readonly Direction[] = [0, 30, -30, 90, -90, 135, -135].map(
  (azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 }),
)

/** Show this wherever the readout is shown. */
export const READOUT_CAVEAT =
  'A prediction based on PEAQ (ITU-R BS.1387) with one input held, and not ITU-certified. It guards against colouration and says nothing of localization.'

/** The nearest step of the ITU-R BS.1116 impairment scale. */
export function describeOdg(odg: number): string {
  if (odg > -0.5) return 'imperceptible'
  if (odg > -1.5) return 'perceptible, not annoying'
  if (odg > -2.5) return 'slightly annoying'
  return odg > -3.5 ? 'annoying' : 'very annoying'
}

/** Signed, with a true minus: "−0.65", "+0.19". A dash stands for no grade. */
export function formatOdg(odg: number | null, decimals = 2): string {
  if (odg === null) return '–'
  const digits = Math.abs(odg).toFixed(decimals)
  return Number(digits) === 0 ? digits : `${odg < 0 ? '−' : '+'}${digits}`
}
