import { z } from 'zod'
import { mixedDistances } from '../hrtf/check-set'
import { EARS, type HrtfView } from '../hrtf/hrtf-set'
import { toneOf } from '../models/fit/bundled-prior'
import {
  bandGainsSchema,
  findingsSchema,
  type FitResult,
  type FitTarget,
  fitTargetSchema,
  type FitTrial,
  fitTrialSchema,
  highestHzSchema,
  MAX_FIT_TRIALS,
  withTone,
} from '../models/fit/data'
import { bestGuess } from '../models/fit/session'
import { TargetShaper } from '../models/fit/shaping/shaping'
import { BAND_CENTRES_HZ, HIGHEST_HZ } from '../models/listener/bands'
import { planeOf } from '../models/listener/interaural'
import { countOf } from '../words'
import type { Insight } from './stack/insight'
import { defineStage } from './stack/stage'

const checkSideSchema = z.strictObject({
  trials: z.int().min(0),
  /** Round the circle from the target. Null with no trials. */
  meanErrorDeg: z.number().min(0).max(180).nullable(),
  /** Answers 90° or more from the target. */
  quadrantErrors: z.int().min(0),
})

const blindCheckSchema = z.strictObject({
  before: checkSideSchema,
  after: checkSideSchema,
  verdict: z.enum(['better', 'worse', 'unclear']),
})

export type BlindCheck = z.output<typeof blindCheckSchema>

let bundledGuess: FitTarget | undefined

/** Refuses a set that does not run from ahead over the top to behind, calling it `name`. */
export function checkFitSource({ positions }: Pick<HrtfView, 'positions'>, name = 'This set'): void {
  planeOf(positions, 0, name)
}

function targetInsight(shaper: TargetShaper, input: HrtfView, index: number): Insight {
  const goalDb = shaper.goalDb(input.positions[index])
  return {
    title: 'Target',
    x: { label: 'Frequency', unit: 'Hz', range: [700, HIGHEST_HZ], logarithmic: true },
    y: { label: 'Band level', unit: 'dB' },
    curves: EARS.map((ear) => ({
      name: ear === 'left' ? 'Left' : 'Right',
      ear,
      x: BAND_CENTRES_HZ,
      y: goalDb[ear],
    })),
  }
}

function noticesOf({ sampleRateHz, positions }: HrtfView): string[] {
  const notices: string[] = []
  if (sampleRateHz / 2 < HIGHEST_HZ)
    notices.push(
      `This set ends at ${sampleRateHz / 2000} kHz, and the fit's cues reach ${HIGHEST_HZ / 1000} kHz.`,
    )
  if (mixedDistances(positions))
    notices.push('This set mixes source distances, and the fit gives them all one level and one spectrum.')
  return notices
}

export const fit = defineStage({
  type: 'fit',
  role: 'base',
  title: 'Fit',
  purpose:
    "Gives the set the spectral cues found by a guided fit, or with no answers the population's best guess.",
  parameters: {
    /** A record, for adding trials and ranking other sets. The sound does not depend on it. */
    trials: z.array(fitTrialSchema).max(MAX_FIT_TRIALS).default([]),
    /** False if the trials were too inconsistent to use, and `target` is the best guess. */
    accepted: z.boolean().default(true),
    /** The best guess is stored too, so that a new prior never changes a saved project. */
    target: fitTargetSchema.default(() => (bundledGuess ??= bestGuess())),
    /** What the answers say of the headphones' unevenness, undone: a gain for each auditory band. */
    headphoneCorrection: z.strictObject({ gainsDb: bandGainsSchema, enabled: z.boolean() }).optional(),
    /** Records too: the top of the listener's hearing, and what else the answers showed. */
    highestHz: highestHzSchema.optional(),
    findings: findingsSchema.optional(),
    /** Where the target comes from microphones in the ears, and not from answers. */
    measured: z.strictObject({ directions: z.int().min(1), misfit: z.number().min(0) }).optional(),
    /** The scores of the stack without and with this fit, as it was when the fit was kept. */
    blindCheck: blindCheckSchema.optional(),
  },
  surveys: true,
  prepare({ target, headphoneCorrection }, input, surveyed) {
    checkFitSource(input)
    const correctionDb = headphoneCorrection?.enabled ? headphoneCorrection.gainsDb : undefined
    const shaper = new TargetShaper(target, input, surveyed, correctionDb)
    return {
      taps: shaper.taps,
      addedDelayFrames: shaper.addedDelayFrames,
      marks: { fitAverage: shaper.average, correctionDb },
      notices: noticesOf(input),
      explain: (index) => [targetInsight(shaper, input, index)],
      evaluate: (index) => shaper.pair(index),
    }
  },
})

export type FitStage = { type: 'fit'; enabled: boolean } & z.output<z.ZodObject<typeof fit.parameters>>

export function fitStageOf(trials: readonly FitTrial[], result: FitResult): FitStage {
  const { accepted, target, highestHz, headphoneCorrectionDb, findings } = result
  return {
    type: 'fit',
    enabled: true,
    trials: [...trials],
    accepted,
    target,
    ...(headphoneCorrectionDb && {
      headphoneCorrection: { gainsDb: [...headphoneCorrectionDb], enabled: true },
    }),
    ...(highestHz !== undefined && { highestHz }),
    ...(findings && { findings }),
  }
}

/** The same cues with a flat diffuse field, for a stage whose target `isBright`. */
export function withNeutralTone(stage: FitStage): FitStage {
  return { ...stage, target: withTone(stage.target, toneOf()) }
}

/** A few words on where the stage's target comes from. */
export function describeFit({ trials, accepted, measured }: FitStage): string {
  if (measured) return countOf(measured.directions, 'measured direction')
  if (trials.length === 0 || !accepted) return 'Best guess'
  return countOf(trials.length, 'answer')
}
