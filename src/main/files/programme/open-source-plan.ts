import { Refusal } from '../../../shared/refusal'
import type { SourcePlan } from '../../../shared/render/plan'
import {
  memorySource,
  planarSource,
  repeatingSource,
  type Source,
} from '../../../shared/render/sources/source'
import { openSceneSounds } from '../lab/scene-sounds'
import { openProgramme } from './programmes'
import { openWav } from '../wav/reader'

type ScenePlan = Extract<SourcePlan, { kind: 'scene' }>

function openScene({ recording: path, sounds: files, sampleRateHz }: ScenePlan): Source {
  const sounds = openSceneSounds(files, sampleRateHz)
  if (path === undefined)
    return planarSource({ ...sounds, channels: files.length }, sounds.read, sounds.close)
  try {
    const recording = openWav(path)
    const microphones = recording.channels
    let recorded = new Float32Array(0)
    const fill = (start: number, into: readonly Float32Array[], frames: number): void => {
      if (recorded.length < frames * microphones) recorded = new Float32Array(frames * microphones)
      recording.seek(start)
      recorded.fill(0, recording.read(recorded, frames) * microphones)
      for (let channel = 0; channel < microphones; channel++)
        for (let frame = 0; frame < frames; frame++)
          into[channel][frame] = recorded[frame * microphones + channel]
      sounds.read(start, into.slice(microphones), frames)
    }
    return planarSource({ ...recording, channels: microphones + files.length }, fill, () => {
      recording.close()
      sounds.close()
    })
  } catch (error) {
    sounds.close()
    throw error
  }
}

export function openSourcePlan(plan: SourcePlan): Source {
  if (plan.kind === 'trial') {
    const channels = [plan.sound, ...(plan.others ?? [])].flatMap(({ left, right }) => [left, right])
    return memorySource(channels, plan.sampleRateHz)
  }
  if (plan.kind === 'probe') return repeatingSource(plan.samples, plan.sampleRateHz)
  const source = plan.kind === 'scene' ? openScene(plan) : openProgramme(plan, plan.conversion)
  if (source.channels === plan.channels && source.sampleRateHz === plan.sampleRateHz) return source
  source.close()
  throw new Refusal(
    `The ${plan.kind === 'scene' ? 'recording' : 'programme'} has changed on disk, so open it again.`,
  )
}
