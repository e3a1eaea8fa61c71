import { nextPowerOfTwo } from '../../../dsp/fft'
import type { Direction } from '../../../hrtf/direction'
import type { Renderer } from '../renderer'
import { directionAt, type Placement } from './scene'

/** One input for each source, already at the renderer's rate and silent until the source starts. */
export interface SceneRenderer extends Renderer {
  /** Glides there within two control periods. */
  setSource(index: number, placement: Placement): void
  /** Forgets past input, and puts the sources where their paths have them at this frame. `reset` seeks to 0. */
  seek(frame: number): void
}

/** Sources are steered this often, about every 11 ms, and glide in between. */
export function controlFramesAt(sampleRateHz: number): number {
  return nextPowerOfTwo(sampleRateHz / 100)
}

/** Follows one source, so that a renderer works only when it has changed. */
export class Motion {
  direction: Direction
  private steered: Placement | null = null

  constructor(public placement: Placement) {
    this.direction = placement
  }

  /** Returns whether anything is new since the last call. */
  advanceTo(timeSeconds: number): boolean {
    const before = this.direction
    this.direction = directionAt(this.placement, timeSeconds)
    const changed =
      this.steered !== this.placement ||
      before.azimuthDeg !== this.direction.azimuthDeg ||
      before.elevationDeg !== this.direction.elevationDeg
    this.steered = this.placement
    return changed
  }
}
