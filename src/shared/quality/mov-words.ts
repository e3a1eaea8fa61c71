import type { Suspect } from './details'

export interface MovWords {
  readonly label: string
  readonly unit: string
  readonly meaning: string
}

/** Each model output variable of either version of PEAQ, in plain words. */
export const MOV_WORDS: Readonly<Record<string, MovWords>> = {
  BandwidthRefB: { label: 'Bandwidth before', unit: 'kHz', meaning: 'How high the reference reaches.' },
  BandwidthTestB: {
    label: 'Bandwidth after',
    unit: 'kHz',
    meaning: 'How high the changed sound reaches. Less is duller.',
  },
  TotalNMRB: {
    label: 'Error against masking',
    unit: 'dB',
    meaning: 'How far the error stands above what the sound itself hides, over the whole clip.',
  },
  RelDistFramesB: {
    label: 'Time with exposed error',
    unit: '%',
    meaning: 'How often some band has an error 1.5 dB or more above its mask.',
  },
  MFPDB: {
    label: 'Chance of noticing',
    unit: '%',
    meaning: 'The predicted chance of hearing a difference, at the worst moment.',
  },
  ADBB: {
    label: 'Size of what is noticed',
    unit: 'log',
    meaning: 'How many just-noticeable steps the difference spans when it can be heard, as a logarithm.',
  },
  RmsNoiseLoudB: {
    label: 'Loudness of what is added',
    unit: 'sone',
    meaning: 'How loud the added sound is beside the original.',
  },
  AvgModDiff1B: {
    label: 'Change of texture',
    unit: '%',
    meaning: 'How differently the level flutters in each band, on average.',
  },
  WinModDiff1B: {
    label: 'Bursts of changed texture',
    unit: '%',
    meaning: 'The change of flutter, with more weight on its worst tenths of a second.',
  },
  AvgModDiff2B: {
    label: 'Added roughness',
    unit: '%',
    meaning: 'Flutter that the original does not have, most of all in steady sounds.',
  },
  RmsModDiffA: {
    label: 'Change of texture',
    unit: '',
    meaning: 'How differently the level flutters in each band.',
  },
  RmsNoiseLoudAsymA: {
    label: 'Loudness added or lost',
    unit: 'sone',
    meaning: 'How loud the added sound is, plus half of what has gone missing.',
  },
  SegmentalNMRB: {
    label: 'Error against masking',
    unit: 'dB',
    meaning: 'How far the error stands above what the sound itself hides, at a typical moment.',
  },
  AvgLinDistA: {
    label: 'Change of tone colour',
    unit: 'sone',
    meaning: 'How much loudness a lasting change of the spectrum takes away.',
  },
  EHSB: {
    label: 'Ripple in the error',
    unit: '',
    meaning: 'How regularly the error repeats over frequency, whatever its size. The readout leaves it out.',
  },
}

const BIN_KHZ = 48 / 2048
const SCALES: Readonly<Record<string, number>> = {
  BandwidthRefB: BIN_KHZ,
  BandwidthTestB: BIN_KHZ,
  RelDistFramesB: 100,
  MFPDB: 100,
}

/** The figure in the unit of `MOV_WORDS`. A dash stands for none. */
export function formatMov(name: string, value: number | undefined): string {
  if (value === undefined) return '–'
  const scaled = value * (SCALES[name] ?? 1)
  return scaled.toFixed(Math.abs(scaled) < 10 ? 2 : 1).replace('-', '−')
}

/** "Front 1 at 4.0 kHz, +10.0 dB", or a stage's name. */
export function describeSuspect({ name, filter }: Suspect): string {
  if (!filter) return name
  const { frequencyHz, gainDb } = filter
  const place = frequencyHz < 1000 ? `${frequencyHz.toFixed(0)} Hz` : `${(frequencyHz / 1000).toFixed(1)} kHz`
  return `${name} at ${place}, ${gainDb < 0 ? '−' : '+'}${Math.abs(gainDb).toFixed(1)} dB`
}
