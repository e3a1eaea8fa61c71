import { dbToGain } from '../../../shared/dsp/decibels'
import type { ReportProgress } from '../../../shared/progress'
import { Refusal } from '../../../shared/refusal'
import { type Simulation, simulateBlocks } from '../../../shared/render/renderers/array/simulation'
import { directionAt } from '../../../shared/render/renderers/scene/placement'
import type { Scene } from '../../../shared/render/renderers/scene/scene'
import { refuseToReplaceInput } from '../disk/same-file'
import { readScene } from './scene-file'
import { openSceneSounds } from './scene-sounds'
import { writeBlocks, type Written } from '../wav/blocks'

/** Without a rate, the highest among the scene's files serves. */
export type SimulationSettings = Omit<Simulation, 'sampleRateHz'> & { readonly sampleRateHz?: number }

export interface Simulated extends Written {
  readonly sampleRateHz: number
  readonly sources: number
  readonly warnings: readonly string[]
}

function leavesPlane({ sources }: Scene): boolean {
  return sources
    .flatMap((source) => [source, ...(source.path ?? [])])
    .some(({ elevationDeg }) => elevationDeg !== 0)
}

/** Streams what a ring would record of a scene to a float WAV file. After a refusal the path is as it was. */
export async function simulateToFile(
  path: string,
  scenePath: string,
  settings: SimulationSettings,
  report: ReportProgress,
): Promise<Simulated> {
  const scene = readScene(scenePath)
  const { sources } = scene
  if (sources.length === 0) throw new Refusal(`${scenePath} has no sources, so there is nothing to record.`)
  refuseToReplaceInput(path, scenePath, ...sources.map(({ file }) => file))
  const sounds = openSceneSounds(sources, settings.sampleRateHz)
  try {
    const { sampleRateHz, frames } = sounds
    const waves = {
      frames,
      read: (startFrame: number, into: readonly Float32Array[]) =>
        sounds.read(startFrame, into, into[0].length),
      gains: sources.map(({ gainDb }) => dbToGain(gainDb)),
      directionAt: (wave: number, frame: number) => directionAt(sources[wave], frame / sampleRateHz),
    }
    const format = {
      sampleRateHz,
      channels: settings.ring.microphones,
      bits: 32,
      channelMask: 0,
      expectedFrames: frames,
    } as const
    const written = await writeBlocks(
      path,
      simulateBlocks(waves, { ...settings, sampleRateHz }),
      format,
      report,
    )
    const warnings = [...sounds.warnings]
    if (leavesPlane(scene))
      warnings.push(
        `${scenePath} has sources off the horizontal plane, which a ring records but cannot place.`,
      )
    return { ...written, sampleRateHz, sources: sources.length, warnings }
  } finally {
    sounds.close()
  }
}
