import type { Direction } from '../../../shared/hrtf/direction'
import type { ExportFormat } from '../../../shared/hrtf/export-targets'
import type { Ear } from '../../../shared/hrtf/hrtf-set'

export type WavExportFormat = Exclude<ExportFormat, 'sofa'>

const AZIMUTHS_DEG = { FL: 30, FR: 330, FC: 0, BL: 135, BR: 225, SL: 90, SR: 270 }
export type Speaker = keyof typeof AZIMUTHS_DEG

export const SPEAKERS = Object.keys(AZIMUTHS_DEG) as Speaker[]
export const SPEAKER_DIRECTIONS: readonly Direction[] = SPEAKERS.map((speaker) => ({
  azimuthDeg: AZIMUTHS_DEG[speaker],
  elevationDeg: 0,
}))

/** 7.1 in WAV order. FFmpeg's default mode takes the pairs in this order whatever its `map` says. */
export const INPUT_ORDER = ['FL', 'FR', 'FC', 'LFE', 'BL', 'BR', 'SL', 'SR'] as const

type Channel = readonly [Speaker, Ear]

export const CHANNELS: Record<WavExportFormat, readonly Channel[]> = {
  // The second half mirrors the first, so the right side has its right ear first and the centre's pair is split.
  hesuvi: [
    ['FL', 'left'],
    ['FL', 'right'],
    ['SL', 'left'],
    ['SL', 'right'],
    ['BL', 'left'],
    ['BL', 'right'],
    ['FC', 'left'],
    ['FR', 'right'],
    ['FR', 'left'],
    ['SR', 'right'],
    ['SR', 'left'],
    ['BR', 'right'],
    ['BR', 'left'],
    ['FC', 'right'],
  ],
  // FFmpeg needs a pair in LFE's place and never convolves with it.
  ffmpeg: INPUT_ORDER.map((input) => (input === 'LFE' ? 'FC' : input)).flatMap((speaker): Channel[] => [
    [speaker, 'left'],
    [speaker, 'right'],
  ]),
}
