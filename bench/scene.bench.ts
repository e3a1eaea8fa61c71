import { bundledSetPath } from '../src/main/files/resources'
import { readSofa } from '../src/main/files/sofa/reader'
import { viewOf } from '../src/shared/hrtf/hrtf-set'
import { OfflineGraph } from '../src/shared/render/offline'
import type { RendererPlan } from '../src/shared/render/plan'
import { newStereoBlock } from '../src/shared/render/renderers/renderer'
import { decompose, splitSet } from '../src/shared/render/renderers/scene/format'
import type { Placement } from '../src/shared/render/renderers/scene/placement'
import { DEFAULT_FORMAT } from '../src/shared/render/renderers/scene/settings'
import { noise } from '../test/support/signals'
import { figure, type Row } from './support/rows'
import { interleave, timeCall } from './support/timing'

const RATE_HZ = 44_100
const BLOCK_FRAMES = 512
const COUNTS = [1, 4, 16, 64, 256, 1024]

/** Moving sources circle the head in 4 s. */
function placementsOf(count: number, moving: boolean): Placement[] {
  return Array.from({ length: count }, (_, index) => {
    const [azimuthDeg, elevationDeg] = [137.5 * index, ((17 * index) % 90) - 30]
    const path = [{ timeSeconds: 1000, azimuthDeg: azimuthDeg + 90_000, elevationDeg }]
    return { azimuthDeg, elevationDeg, path: moving ? path : [] }
  })
}

/** Warms up, and returns a contender that gives the share of a core. */
function contender(
  renderer: RendererPlan,
  placements: Placement[],
  sourceBlocks: number,
): () => Promise<{ load: number }> {
  const sources = placements.length
  const graph = new OfflineGraph({ renderer, placements }, { sampleRateHz: RATE_HZ, channels: sources })
  const inputs = Array.from({ length: sources }, (_, index) =>
    Float32Array.from(noise(BLOCK_FRAMES, index + 1)),
  )
  const ears = newStereoBlock(BLOCK_FRAMES)
  const blocks = Math.max(2, Math.ceil(sourceBlocks / (sources + 4)))
  const run = (): void => {
    for (let block = 0; block < blocks; block++) graph.process(inputs, ears, BLOCK_FRAMES)
  }
  run()
  return async () => ({ load: ((await timeCall(run)).cpuSeconds * RATE_HZ) / (blocks * BLOCK_FRAMES) })
}

export default async function (): Promise<Row[]> {
  const view = viewOf((await readSofa(bundledSetPath())).set)
  const format = decompose(splitSet(view), DEFAULT_FORMAT)
  const { cpuSeconds } = await timeCall(() => decompose(splitSet(view), DEFAULT_FORMAT))
  const rows: Row[] = [{ work: 'Splitting and decomposing KEMAR', value: cpuSeconds, unit: 's', must: 1 }]
  for (const moving of [false, true])
    for (const count of COUNTS) {
      const placements = placementsOf(count, moving)
      const { shared, direct } = await interleave(3, {
        shared: contender({ kind: 'format', format }, placements, 3000),
        direct: contender({ kind: 'direct', set: view }, placements, moving ? 300 : 3000),
      })
      const work = `Format of 4 channels, ${count} ${moving ? 'moving' : 'still'}`
      const isTarget = moving && count === 256
      rows.push({
        work,
        value: direct.load / shared.load,
        unit: '× direct convolution',
        must: isTarget ? 3 : undefined,
        higherIsBetter: true,
        detail: `${figure(100 * shared.load)} and ${figure(100 * direct.load)} % of a core`,
      })
      if (isTarget)
        rows.push({ work, value: 1 / shared.load, unit: '× real time', must: 1, higherIsBetter: true })
    }
  return rows
}
