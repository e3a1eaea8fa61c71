import { loadProgrammeClips } from '../../src/main/files/programme/programme-clips'
import { noise } from '../support/signals'

export const CLIPS = loadProgrammeClips()

export function clip(name, seconds = 1.5) {
  return CLIPS.find((candidate) => candidate.name === name).samples.slice(0, seconds * 48_000)
}

export function withNoise(samples, gain, seed = 1) {
  const added = noise(samples.length, seed)
  return samples.map((sample, t) => sample + gain * added[t])
}

export function padded(samples, before, after = 0) {
  const result = new Float32Array(before + samples.length + after)
  result.set(samples, before)
  return result
}
