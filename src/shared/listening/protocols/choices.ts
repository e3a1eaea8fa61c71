import { PAPER_RING } from '../../render/renderers/array/ring'
import { PRESETS } from '../../render/renderers/scene/settings'
import type { RoomSettings } from '../../render/room/settings'
import {
  type Condition,
  type ConditionInput,
  conditionSchema,
  type Stimulus,
  stimulusSchema,
} from '../protocol'

const condition = (input: ConditionInput): Condition => conditionSchema.parse(input)

export const ORIGINAL = condition({ name: 'Original', base: 'none' })
export const PERSONAL = condition({ name: 'Personal', base: 'present' })
export const UNENHANCED = condition({ name: 'Plain' })
export const FIVE_BANDS = condition({ name: 'Five bands', stages: [{ type: 'bands' }] })
export const CONTRAST = condition({ name: 'Contrast', stages: [{ type: 'contrast' }] })
export const ARRAY = condition({ name: 'Microphone array', renderer: { kind: 'array', ring: PAPER_RING } })

export const CUE_GAINS = [0, 5, 10, 15].map((gainDb) =>
  condition({
    name: gainDb === 0 ? 'No cues' : `Cues ±${gainDb} dB`,
    stages: gainDb === 0 ? [] : [{ type: 'cues', gainDb }],
    cueGainDb: gainDb,
  }),
)

/** Stored runs may call a built-in condition by the name on the left. It pools with the one on the right. */
export const FORMER_NAMES: ReadonlyMap<string, string> = new Map([
  ['Unmodified', 'No cues'],
  ['Measured HRTF', 'Direct convolution'],
])

export const BAND_SCALES = [
  condition({ name: 'ERB bands', renderer: { kind: 'elevation', scale: 'erb' } }),
  condition({ name: 'F-ratio bands', renderer: { kind: 'elevation', scale: 'f-ratio' } }),
]

/** Conditions 1 to 8 of Rio, Vandernoot and Warusfel. */
export const FORMATS = PRESETS.map(({ condition: number, title, settings }) =>
  condition({
    name: `${number}: ${title}`,
    renderer: settings ? { kind: 'format', settings } : { kind: 'direct' },
  }),
)

/** What a set-up offers to add. */
export const CONDITION_CHOICES: readonly Condition[] = [
  PERSONAL,
  ORIGINAL,
  UNENHANCED,
  ...CUE_GAINS,
  FIVE_BANDS,
  CONTRAST,
  ...BAND_SCALES,
  ...FORMATS,
  ARRAY,
]

/** Each keeps a copy of the room's settings. */
export function roomConditions(room: RoomSettings): Condition[] {
  return [PERSONAL, ORIGINAL].map((dry) => ({
    ...dry,
    name: `${dry.name} in the room`,
    renderer: { kind: 'room', room },
  }))
}

export const WHITE_NOISE = stimulusSchema.parse({
  kind: 'noise',
  name: 'White noise',
  seconds: 2,
  silenceSeconds: 1,
})
export const NOISE_BURST = stimulusSchema.parse({
  kind: 'noise',
  name: 'Noise burst',
  seconds: 0.25,
  bandHz: [200, 18_000],
})
export const PULSING_NOISE = stimulusSchema.parse({
  kind: 'noise',
  name: 'Pulsing noise',
  seconds: 0.5,
  modulationHz: 20,
})
export const BLAST = stimulusSchema.parse({
  kind: 'noise',
  name: 'Synthetic explosion',
  seconds: 1.5,
  decaySeconds: 0.3,
})
export const SPEECH = stimulusSchema.parse({ kind: 'clip', name: 'Speech', clip: 'speech', seconds: 3 })
export const LIMITED_MUSIC = stimulusSchema.parse({
  kind: 'clip',
  name: 'Piano, 50 Hz to 6 kHz',
  clip: 'piano',
  seconds: 5,
  bandHz: [50, 6000],
})
export const PROGRAMME = stimulusSchema.parse({ kind: 'programme', name: 'The programme', seconds: 8 })

export const STIMULUS_CHOICES: readonly Stimulus[] = [
  WHITE_NOISE,
  NOISE_BURST,
  PULSING_NOISE,
  BLAST,
  SPEECH,
  LIMITED_MUSIC,
  ...['Cello', 'Cymbals', 'Flute', 'Piano'].map((name) =>
    stimulusSchema.parse({ kind: 'clip', name, clip: name.toLowerCase(), seconds: 3 }),
  ),
  PROGRAMME,
]
