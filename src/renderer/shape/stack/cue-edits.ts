import type { CueSection } from '../../../shared/stages/design/cue-cascades'
import { numberSpecsOf, type StageOf } from '../../../shared/stages/stack/stage-list'
import { formatQuantity, snap } from '../../controls/quantity'
import type { Range } from '../../plots/chart'

export type Cues = StageOf<'cues'>
export const CUE_SPECS = numberSpecsOf('cues')

/** Like a master fader: a side that has a gain of its own keeps its distance. */
export function withGain(cues: Cues, gainDb: number): Cues {
  const next = { ...cues, gainDb }
  for (const side of ['leftGainDb', 'rightGainDb'] as const) {
    const ownDb = cues[side]
    if (ownDb !== undefined) next[side] = snap(ownDb + gainDb - cues.gainDb, CUE_SPECS[side])
  }
  return next
}

/** The middle of the widest gap that these filters leave in a range, so that a new handle hides no other. */
export function freeFrequencyHz(filters: readonly { frequencyHz: number }[], [lowHz, highHz]: Range): number {
  const inside = filters.map(({ frequencyHz }) => frequencyHz).filter((hz) => hz > lowHz && hz < highHz)
  const edges = [lowHz, ...inside.sort((a, b) => a - b), highHz]
  const ratios = edges.slice(1).map((hz, index) => hz / edges[index])
  const widest = ratios.indexOf(Math.max(...ratios))
  return Math.round((edges[widest] * Math.sqrt(ratios[widest])) / 10) * 10
}

export function nextSection(sections: readonly CueSection[]): CueSection {
  return { frequencyHz: freeFrequencyHz(sections, [2000, 16_000]), scale: 1, octaves: 0.25 }
}

export function summarizeCues({ gainDb, leftGainDb = gainDb, rightGainDb = gainDb }: Cues): string {
  const [left, right] = [leftGainDb, rightGainDb].map((db) => formatQuantity(db, CUE_SPECS.gainDb))
  return left === right ? left : `${left.replace(' dB', '')} / ${right}`
}
