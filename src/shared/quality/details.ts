import type { Direction } from '../hrtf/direction'
import { EARS, type Ear, type HrtfView } from '../hrtf/hrtf-set'
import { regionWeight } from '../hrtf/region'
import { runToEnd } from '../progress'
import { cueHandlesAt } from '../stages/design/cue-cascades'
import { changesSound, isCut } from '../stages/design/eq-filters'
import { StackEvaluator, withoutEnhancement } from '../stages/stack/stack'
import { definitionOf, type Stage, type StageOf } from '../stages/stack/stage-list'
import { CellGrader, type Clip } from './cell-grader'
import { cellResponses } from './cell-responses'
import { ADVANCED_FFT_BANDS } from './peaq/advanced-spectra'
import { noiseToMaskByBandDb } from './peaq/band-noise'
import { BASIC_BANDS } from './peaq/basic-ear'
import type { FftBands } from './peaq/fft-bands'
import { outOfRange } from './peaq/network'
import type { EarGrade, PeaqVersion } from './peaq/version'
import type { Cell, VersionName } from './readout'
import { cellOf } from './tally'
import type { Room } from '../render/room/room'
import { capitalize } from '../words'
import { PEAQ_VERSIONS } from './versions'

/** A filter with less gain than this is not worth a grade of its own. */
const LEAST_GAIN_DB = 0.1

export interface EarDetails {
  readonly movs: Readonly<Record<string, number>>
  readonly outOfRange: readonly string[]
  /** One for each of `centresHz`. Above 0 dB the error is predicted to be audible. */
  readonly noiseToMaskDb: readonly number[]
}

/** One filter of Cues or the EQ, or the whole of another enhance stage. */
export interface Suspect {
  readonly name: string
  /** The stage's place in the stack. */
  readonly stage: number
  readonly filter?: { readonly frequencyHz: number; readonly gainDb: number }
  /** The cell's grade with this alone switched off. Masking is not linear, so the gains do not add up. */
  readonly odgWithout: number | null
}

/** Why a cell has its grade. Plain data. */
export interface CellDetails extends Cell {
  readonly version: VersionName
  readonly centresHz: readonly number[]
  /** Null for an ear that cannot be graded. */
  readonly ears: Readonly<Record<Ear, EarDetails | null>>
  /** The costliest first. */
  readonly suspects: readonly Suspect[]
}

export interface DetailsRequest {
  readonly source: HrtfView
  readonly stack: readonly Stage[]
  readonly clip: Clip
  readonly direction: Direction
  readonly version: VersionName
  readonly room?: Room
}

/** Pauses after each grade, so that a caller can take turns or give up. */
export function* explainCell(request: DetailsRequest): Generator<void, CellDetails> {
  const { source, stack, clip, direction, version } = request
  const peaq = PEAQ_VERSIONS[version]
  const layout = version === 'basic' ? BASIC_BANDS : ADVANCED_FFT_BANDS
  const evaluator = new StackEvaluator(source)
  const reference = evaluator.apply(withoutEnhancement(stack)).view
  const bands = new BandRecorder(peaq, layout)
  const grader = new CellGrader(clip, { bytes: Infinity }, bands.version)
  const gradesOf = (stages: readonly Stage[]): Record<Ear, EarGrade> =>
    grader.grade(cellResponses(reference, evaluator.apply(stages).view, direction, request.room))

  const grades = gradesOf(stack)
  bands.recording = false
  const [left, right] = EARS.map((ear): EarDetails | null => {
    const grade = grades[ear]
    if ('reason' in grade) return null
    const noiseToMaskDb = bands.byGrade.get(grade) ?? []
    return { movs: grade.movs, outOfRange: outOfRange(peaq.network, grade.movs), noiseToMaskDb }
  })
  const suspects: Suspect[] = []
  for (const { without, ...suspect } of suspectsOf(stack, direction, source.sampleRateHz)) {
    yield
    const others = gradesOf(stack.map((stage, index) => (index === suspect.stage ? without : stage)))
    suspects.push({ ...suspect, odgWithout: cellOf(clip.name, direction, others, peaq.network).odg })
  }
  return {
    ...cellOf(clip.name, direction, grades, peaq.network),
    version,
    centresHz: [...layout.bands.centresHz],
    ears: { left, right },
    suspects: suspects.sort((a, b) => (b.odgWithout ?? -4) - (a.odgWithout ?? -4)),
  }
}

export function detailsOf(request: DetailsRequest): CellDetails {
  return runToEnd(explainCell(request))
}

type Candidate = Omit<Suspect, 'odgWithout'> & { readonly without: Stage }

function suspectsOf(stack: readonly Stage[], direction: Direction, sampleRateHz: number): Candidate[] {
  return stack.flatMap((stage, place): Candidate[] => {
    if (!stage.enabled || definitionOf(stage.type).role !== 'enhance') return []
    if (stage.type === 'eq') return eqSuspects(stage, place, direction)
    if (stage.type !== 'cues')
      return [
        {
          name: `${definitionOf(stage.type).title} stage`,
          stage: place,
          without: { ...stage, enabled: false },
        },
      ]
    return cueHandlesAt(stage, direction, sampleRateHz)
      .filter(({ gainDb }) => Math.abs(gainDb) >= LEAST_GAIN_DB)
      .map(({ cascade, index, frequencyHz, gainDb }) => {
        const flattened = stage.sections[cascade].map((each, at) =>
          at === index ? { ...each, scale: 0 } : each,
        )
        return {
          name: `${capitalize(cascade)} ${index + 1}`,
          stage: place,
          filter: { frequencyHz, gainDb },
          without: { ...stage, sections: { ...stage.sections, [cascade]: flattened } },
        }
      })
  })
}

function eqSuspects(stage: StageOf<'eq'>, place: number, direction: Direction): Candidate[] {
  return stage.filters.flatMap((filter, index) => {
    const weight = changesSound(filter) ? regionWeight(filter.region, direction) : 0
    const { frequencyHz, shape } = filter
    const gainDb = weight * filter.gainDb
    if (isCut(filter) ? weight === 0 : Math.abs(gainDb) < LEAST_GAIN_DB) return []
    return {
      ...(isCut(filter)
        ? { name: `EQ ${index + 1}, ${shape} at ${frequencyHz} Hz` }
        : { name: `EQ ${index + 1}`, filter: { frequencyHz, gainDb } }),
      stage: place,
      without: { ...stage, filters: stage.filters.toSpliced(index, 1) },
    }
  })
}

/** Stands between the cell grader and PEAQ, so that the bands come from the very signals that were graded. */
class BandRecorder {
  recording = true
  readonly byGrade = new Map<EarGrade, number[]>()
  readonly version: PeaqVersion

  constructor(peaq: PeaqVersion, layout: FftBands) {
    this.version = {
      ...peaq,
      newReference: (samples) => {
        const analysed = peaq.newReference(samples)
        const kept = new Float64Array(samples)
        return {
          analyse: (reference) => {
            kept.set(reference)
            analysed.analyse(reference)
          },
          grade: (test) => {
            const grade = analysed.grade(test)
            if (this.recording) this.byGrade.set(grade, noiseToMaskByBandDb(layout, kept, test ?? kept))
            return grade
          },
        }
      },
    }
  }
}
