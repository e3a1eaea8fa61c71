import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { nearestIndex } from '../../src/shared/hrtf/grid'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { contrast } from '../../src/shared/stages/contrast'
import type { Insight } from '../../src/shared/stages/stack/insight'
import { defaultStage } from '../../src/shared/stages/stack/stage-list'

export default async function (): Promise<Insight> {
  const { set } = await readSofa(bundledSetPath())
  const index = nearestIndex(set.positions, { azimuthDeg: 300, elevationDeg: 0 })
  const [, gains] =
    contrast.prepare(defaultStage('contrast'), viewOf(set), viewOf(set)).explain?.(index) ?? []
  return { ...gains, title: 'Contrast gains for 60° right, against 120° right, on MIT KEMAR' }
}
