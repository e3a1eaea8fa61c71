import { type Direction, wrapAzimuthDeg } from '../../../hrtf/direction'
import { measuredIndex } from '../../../hrtf/grid'
import { EARS } from '../../../hrtf/hrtf-set'
import { neighbourWeights } from '../../../hrtf/neighbours'
import type { SceneFormat } from './format'

const STEP_DEG = 2.5
const COLUMNS = 360 / STEP_DEG
const ROWS = 180 / STEP_DEG + 1

/** Gives any direction's `[ear][delay, gain of each channel]`. */
export class Panner {
  readonly size: number
  private readonly nodes: (Float32Array | undefined)[] = new Array<undefined>(COLUMNS * ROWS).fill(undefined)

  constructor(private readonly format: SceneFormat) {
    this.size = 2 * (1 + format.channels)
  }

  /** A measured direction's own values, or the weighted mean of its neighbours'. */
  exactly(direction: Direction, into: Float32Array): void {
    const { positions, channels, gains, delayFrames } = this.format
    const measured = measuredIndex(positions, direction)
    const neighbours =
      measured === undefined ? neighbourWeights(positions, direction) : [{ index: measured, weight: 1 }]
    into.fill(0)
    for (const { index, weight } of neighbours)
      EARS.forEach((ear, side) => {
        const at = side * (1 + channels)
        into[at] += weight * delayFrames[ear][index]
        for (let channel = 0; channel < channels; channel++)
          into[at + 1 + channel] += weight * gains[ear][index * channels + channel]
      })
  }

  /** For a source in motion: from a table that fills as it is used, since a search costs more than the sound. */
  quickly({ azimuthDeg, elevationDeg }: Direction, into: Float32Array): void {
    const x = wrapAzimuthDeg(azimuthDeg) / STEP_DEG
    const y = (elevationDeg + 90) / STEP_DEG
    const column = Math.floor(x)
    const row = Math.max(0, Math.min(ROWS - 2, Math.floor(y)))
    into.fill(0)
    for (let corner = 0; corner < 4; corner++) {
      const across = corner & 1
      const up = corner >> 1
      const weight = (across ? x - column : 1 - x + column) * (up ? y - row : 1 - y + row)
      if (weight === 0) continue
      const node = this.node((column + across) % COLUMNS, row + up)
      for (let at = 0; at < this.size; at++) into[at] += weight * node[at]
    }
  }

  private node(column: number, row: number): Float32Array {
    const known = this.nodes[row * COLUMNS + column]
    if (known) return known
    const node = new Float32Array(this.size)
    this.exactly({ azimuthDeg: column * STEP_DEG, elevationDeg: row * STEP_DEG - 90 }, node)
    return (this.nodes[row * COLUMNS + column] = node)
  }
}
