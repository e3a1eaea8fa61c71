/** The job worker's calls for the Lab's microphone array. */
import { isDeepStrictEqual } from 'node:util'
import type { HrtfView } from '../../../shared/hrtf/hrtf-set'
import { pairAt } from '../../../shared/hrtf/interpolation'
import type { ArrayPlots } from '../../../shared/ipc/array-view'
import { arrayApproximation, trustedFrequencyHz } from '../../../shared/render/renderers/array/accuracy'
import {
  designHeardFilters,
  type HeardArrayFilters,
  type RingThroughSet,
} from '../../../shared/render/renderers/array/heard-filters'
import { horizontalPlane } from '../../../shared/render/renderers/array/horizontal'
import {
  beamPatternsDb,
  directivityDb,
  hrtfCurves,
  modeStrengthsDb,
} from '../../../shared/render/renderers/array/plot-data'
import type { Ring, RingGeometry } from '../../../shared/render/renderers/array/ring'
import type { Placement } from '../../../shared/render/renderers/scene/placement'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { simulateToFile } from '../../files/lab/array-files'
import { sourceSet } from '../../workers/source-set'
import { reporterFor, type Ticket } from '../../workers/ticket'

const PLOT_RANGE_HZ = [100, 20_000] as const
const PLOT_POINTS = 240
const BEAM_ANGLES_DEG = Array.from({ length: 361 }, (_, index) => index - 180)

interface Analysis extends RingThroughSet {
  trustedHz?: number
}

const analyses = new WeakMap<HrtfView, Analysis>()

/** With no stack, of the source itself. */
function analyse(stack: Stage[] | null, ring: Ring): Analysis {
  const view = sourceSet().viewOf(stack)
  const known = analyses.get(view)
  if (known && isDeepStrictEqual(known.ring, ring)) return known
  const plane = known?.plane ?? horizontalPlane(view)
  const analysis = { view, plane, ring, approximation: arrayApproximation(plane, ring) }
  analyses.set(view, analysis)
  return analysis
}

export const arrayCalls = {
  arrayFilters(
    stack: Stage[] | null,
    ring: Ring,
    sources: readonly Placement[] | null,
    sampleRateHz: number,
  ): HeardArrayFilters {
    return designHeardFilters(analyse(stack, ring), sources, sampleRateHz)
  },

  arrayPlots(stack: Stage[], of: ArrayPlots['of']): ArrayPlots {
    const { ring, plotAzimuthDeg: azimuthDeg, beamHz } = of
    const analysis = analyse(stack, ring)
    const { sampleRateHz } = analysis.view
    const [lowHz, highHz] = [PLOT_RANGE_HZ[0], Math.min(PLOT_RANGE_HZ[1], sampleRateHz / 2)]
    const frequenciesHz = Array.from(
      { length: PLOT_POINTS },
      (_, index) => lowHz * (highHz / lowHz) ** (index / (PLOT_POINTS - 1)),
    )
    const pair = pairAt(analysis.view, { azimuthDeg, elevationDeg: 0 })
    return {
      of,
      trustedHz: (analysis.trustedHz ??= trustedFrequencyHz(analysis.plane, ring)),
      frequenciesHz,
      modesDb: modeStrengthsDb(ring, frequenciesHz),
      directivityDb: directivityDb(ring, frequenciesHz),
      beamAnglesDeg: BEAM_ANGLES_DEG,
      beamsDb: beamPatternsDb(ring, beamHz, BEAM_ANGLES_DEG),
      hrtf: hrtfCurves(analysis.approximation, { pair, azimuthDeg, sampleRateHz }, frequenciesHz),
    }
  },

  async simulateArray(
    outPath: string,
    scenePath: string,
    options: { ring: RingGeometry; noiseDbfs?: number },
    ticket: Ticket,
  ): Promise<void> {
    await simulateToFile(outPath, scenePath, options, reporterFor(ticket))
  },
}
