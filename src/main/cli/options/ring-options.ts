import type { Command } from 'commander'
import { PAPER_RING, RING_RANGES, type RingGeometry } from '../../../shared/render/renderers/array/ring'
import { numberOption, wholeOption } from './options'

export interface GeometryOptions {
  readonly microphones: number
  readonly ringRadius: number
  readonly sphereRadius: number
}

export function withGeometryOptions(command: Command): Command {
  const { microphones, ringRadiusM, sphereRadiusM } = RING_RANGES
  return command
    .option(
      '--microphones <count>',
      'how many the ring has',
      wholeOption('--microphones', microphones.min, microphones.max),
      PAPER_RING.microphones,
    )
    .option(
      '--ring-radius <metres>',
      'from the centre to each microphone',
      numberOption('--ring-radius', ringRadiusM.min, ringRadiusM.max),
      PAPER_RING.ringRadiusM,
    )
    .option(
      '--sphere-radius <metres>',
      'of the rigid sphere inside the ring; 0 for none',
      numberOption('--sphere-radius', sphereRadiusM.min, sphereRadiusM.max),
      PAPER_RING.sphereRadiusM,
    )
}

export function geometryOf({ microphones, ringRadius, sphereRadius }: GeometryOptions): RingGeometry {
  return { microphones, ringRadiusM: ringRadius, sphereRadiusM: sphereRadius }
}
