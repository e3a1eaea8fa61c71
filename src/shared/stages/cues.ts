import { applyBiquads, ringingFrames } from '../dsp/biquad-cascade'
import type { Direction } from '../hrtf/direction'
import { mapEars } from '../hrtf/hrtf-set'
import {
  CASCADES,
  CUE_PARAMETERS,
  type CascadeName,
  type CueSettings,
  MAX_SECTION_GAIN_DB,
  cueBiquadsAt,
  fitsSampleRate,
} from './design/cue-cascades'
import { defineStage, timesStrength } from './stack/stage'

/** Enough for the paper's sections at any of its strengths, so the length holds still while the gain moves. */
const USUAL_TAIL_SECONDS = 0.006
const RINGING_FLOOR_DB = -90

const CASCADE_CENTRES: Record<CascadeName, Direction> = {
  front: { azimuthDeg: 0, elevationDeg: 0 },
  above: { azimuthDeg: 0, elevationDeg: 90 },
  behind: { azimuthDeg: 180, elevationDeg: 0 },
}

function sideGainsDb({ gainDb, leftGainDb = gainDb, rightGainDb = gainDb }: CueSettings): number[] {
  return [...new Set([leftGainDb, rightGainDb])]
}

/** The longest ringing of any cascade, on either side, in full or blended down. */
function tailFrames(settings: CueSettings, sampleRateHz: number): number {
  const cascades = sideGainsDb(settings)
    .flatMap((gainDb) => [gainDb, gainDb / 2, gainDb / 4])
    .flatMap((gainDb) =>
      CASCADES.map((name) =>
        cueBiquadsAt(
          { ...settings, leftGainDb: gainDb, rightGainDb: gainDb },
          CASCADE_CENTRES[name],
          sampleRateHz,
        ),
      ),
    )
    .filter((biquads) => biquads.length > 0)
  if (cascades.length === 0) return 0
  return Math.max(
    Math.ceil(USUAL_TAIL_SECONDS * sampleRateHz),
    ...cascades.map((biquads) => ringingFrames(biquads, RINGING_FLOOR_DB)),
  )
}

function noticesOf(settings: CueSettings, sampleRateHz: number): string[] {
  const strongestDb = Math.max(...sideGainsDb(settings).map(Math.abs))
  return CASCADES.flatMap((name) =>
    settings.sections[name].flatMap((section) => {
      const gainDb = Math.abs(strongestDb * settings[name] * section.scale)
      const subject = `The ${name} cascade's filter at ${section.frequencyHz} Hz`
      if (gainDb > 0 && !fitsSampleRate(section, sampleRateHz))
        return [`${subject} is skipped: it is too high for a set sampled at ${sampleRateHz} Hz.`]
      return gainDb > MAX_SECTION_GAIN_DB ? [`${subject} is held to ${MAX_SECTION_GAIN_DB} dB.`] : []
    }),
  )
}

export const cues = defineStage({
  type: 'cues',
  role: 'enhance',
  title: 'Cues',
  purpose:
    'Exaggerates the peaks and notches that tell front, above and behind apart, when you confuse them.',
  parameters: CUE_PARAMETERS,
  atStrength: ({ gainDb, leftGainDb, rightGainDb }, strength) => ({
    gainDb: timesStrength(gainDb, strength),
    ...(leftGainDb !== undefined && { leftGainDb: timesStrength(leftGainDb, strength) }),
    ...(rightGainDb !== undefined && { rightGainDb: timesStrength(rightGainDb, strength) }),
  }),
  prepare(settings, input) {
    const tail = tailFrames(settings, input.sampleRateHz)
    const taps = input.taps + tail
    return {
      taps,
      // A longer tail is a narrow resonance, whose shape depends on how it ends.
      keepsTail: tail > Math.ceil(USUAL_TAIL_SECONDS * input.sampleRateHz),
      addedDelayFrames: 0,
      notices: noticesOf(settings, input.sampleRateHz),
      evaluate(index) {
        const biquads = cueBiquadsAt(settings, input.positions[index], input.sampleRateHz)
        const pair = input.pair(index)
        return mapEars((ear) => applyBiquads(biquads, pair[ear], taps))
      },
    }
  },
})
