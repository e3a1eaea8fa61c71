import { AmbisonicRenderer } from '../ambisonics/ambisonic-renderer'
import type { RendererFilters } from '../plan'
import { ArrayRenderer } from './array/array-renderer'
import { LoudspeakerRenderer } from './loudspeakers/loudspeaker-renderer'
import type { Pose, Renderer } from './renderer'
import { FormatRenderer } from './scene/format-renderer'

const BINAURAL: Renderer = {
  latencyFrames: 0,
  tailFrames: 0,
  process(inputs, outputs, frames): void {
    for (let ear = 0; ear < 2; ear++)
      for (let frame = 0; frame < frames; frame++) outputs[ear][frame] = inputs[ear][frame]
    for (let channel = 2; channel < inputs.length; channel++)
      for (let frame = 0; frame < frames; frame++) outputs[channel % 2][frame] += inputs[channel][frame]
  },
  setFilters: ({ kind }) => kind === 'binaural',
  setPose: () => undefined,
}

/** `blockFrames` is a power of two, and the longest block that it will get. */
export function createRenderer(filters: RendererFilters, pose: Pose, blockFrames: number): Renderer {
  switch (filters.kind) {
    case 'loudspeakers':
      return new LoudspeakerRenderer(filters, blockFrames)
    case 'ambisonics':
      return new AmbisonicRenderer(filters, pose.head, blockFrames)
    case 'format':
      return new FormatRenderer(filters.format, pose, blockFrames)
    case 'array':
      return new ArrayRenderer(filters.filters, Math.min(256, blockFrames), pose.head.yawDeg)
    case 'binaural':
      return BINAURAL
  }
}
