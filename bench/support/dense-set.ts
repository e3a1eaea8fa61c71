import { existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../../scripts/lib/programs.js'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { RADIANS_PER_DEGREE } from '../../src/shared/hrtf/direction'
import { nearestIndex } from '../../src/shared/hrtf/grid'
import { type HrtfSet, viewOf } from '../../src/shared/hrtf/hrtf-set'

const GOLDEN_ANGLE_DEG = 180 * (3 - Math.sqrt(5))

/**
 * A Fibonacci spiral of directions, each with the nearest of KEMAR's responses (512 taps, 44.1 kHz) at a gain
 * of its own, so that no two are equal. No loudspeaker stands on a measured direction.
 */
export async function denseSet(directions = 12_000): Promise<HrtfSet> {
  const kemar = viewOf((await readSofa(bundledSetPath())).set)
  const { taps, sampleRateHz } = kemar
  const positions = Array.from({ length: directions }, (_, index) => ({
    azimuthDeg: (index * GOLDEN_ANGLE_DEG) % 360,
    elevationDeg: Math.asin((2 * index + 1) / directions - 1) / RADIANS_PER_DEGREE,
    radiusM: 1.4,
  }))
  const responses = new Float64Array(directions * 2 * taps)
  positions.forEach((position, index) => {
    const { left, right } = kemar.pair(nearestIndex(kemar.positions, position))
    const gain = 1 + 0.01 * Math.sin(index)
    for (let tap = 0; tap < taps; tap++) {
      responses[2 * index * taps + tap] = gain * left[tap]
      responses[(2 * index + 1) * taps + tap] = gain * right[tap]
    }
  })
  return { sampleRateHz, taps, positions, responses, metadata: { Title: `${directions} directions` } }
}

/** `denseSet` as a SOFA file, which is kept in `out/` for the next run. */
export async function denseSetFile(directions = 12_000): Promise<string> {
  const folder = join(ROOT, 'out', 'bench-data')
  const path = join(folder, `dense-${directions}.sofa`)
  mkdirSync(folder, { recursive: true })
  if (!existsSync(path)) await writeSofa(path, await denseSet(directions))
  return path
}
