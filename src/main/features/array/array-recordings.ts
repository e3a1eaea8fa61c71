import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, parse } from 'node:path'
import type { ArrayRecordingView } from '../../../shared/ipc/array-view'
import type { Project } from '../../../shared/project/project'
import type { RingGeometry } from '../../../shared/render/renderers/array/ring'
import { sceneSchema, type SceneSource } from '../../../shared/render/renderers/scene/scene'
import { removeFile, removeScratch } from '../../files/disk/held-files'
import { clipPath } from '../../files/lab/clips'
import { readScene, writeScene } from '../../files/lab/scene-file'
import { openWav } from '../../files/wav/reader'
import type { Services } from '../../shell/services'
import type { Ticket } from '../../workers/ticket'

/** What a simulated recording depends on, beside its scene. */
export interface Rig {
  readonly ring: RingGeometry
  readonly noiseDbfs?: number
}

export interface Recording {
  readonly path: string
  readonly view: ArrayRecordingView
  readonly simulated: { scenePath: string; sources: SceneSource[]; rig: Rig } | null
}

const DEMO = [
  { name: 'Speech', file: clipPath('speech'), azimuthDeg: 0, gainDb: 0 },
  { name: 'Cello', file: clipPath('cello'), azimuthDeg: 65, gainDb: -4 },
  { name: 'Flute', file: clipPath('flute'), azimuthDeg: -115, gainDb: -4 },
]

export function rigOf({ ring, noiseDbfs }: Project['array']): Rig {
  const { microphones, ringRadiusM, sphereRadiusM } = ring
  return { ring: { microphones, ringRadiusM, sphereRadiusM }, noiseDbfs: noiseDbfs ?? undefined }
}

/** Reads no more than the header. */
export function openRecording(path: string): Recording {
  const wav = openWav(path)
  wav.close()
  const { channels, sampleRateHz } = wav
  const durationSeconds = wav.frames / sampleRateHz
  const view = { name: basename(path), channels, sampleRateHz, durationSeconds, sources: null }
  return { path, view, simulated: null }
}

/** Simulates recordings into a temporary folder, which goes when the studio quits. */
export class Simulator {
  private folder: string | undefined
  private count = 0

  constructor(private readonly services: Services) {}

  async demoScenePath(): Promise<string> {
    const path = this.pathOf('Demo scene.json')
    await writeScene(path, sceneSchema.parse({ sources: DEMO }))
    return path
  }

  async simulate(scenePath: string, rig: Rig, ticket: Ticket): Promise<Recording> {
    const { jobWorker } = this.services
    const { sources } = readScene(scenePath)
    const { name } = parse(scenePath)
    const path = this.pathOf(`${++this.count}.wav`)
    await jobWorker.calls.simulateArray(path, scenePath, rig, ticket)
    const marks = sources.map((source) => ({
      name: source.name ?? parse(source.file).name,
      azimuthDeg: source.azimuthDeg,
      elevationDeg: source.elevationDeg,
    }))
    const view = { ...openRecording(path).view, name, sources: marks }
    return { path, view, simulated: { scenePath, sources, rig } }
  }

  /** Where the audio host still holds the file and the system forbids this, it goes with the folder. */
  discard(recording: Recording | null): void {
    if (recording?.simulated) removeFile(recording.path).catch(() => {})
  }

  private pathOf(name: string): string {
    if (!this.folder) {
      const folder = (this.folder = mkdtempSync(join(tmpdir(), 'auricle-ring-')))
      process.once('exit', () => removeScratch(folder))
    }
    return join(this.folder, name)
  }
}
