import type { Direction } from '../../../shared/hrtf/direction'
import type { Path } from '../../../shared/render/renderers/scene/paths'
import { project, type Viewpoint } from '../../head/head-projection'

const STEP_DEG = 3
/** Of a whole trace, however many turns a file asks for. */
const MOST_STEPS = 20_000

function spanDeg(from: Direction, to: Direction): number {
  return Math.hypot(to.azimuthDeg - from.azimuthDeg, to.elevationDeg - from.elevationDeg)
}

/** SVG path data for the parts of a path in the near and the far half of the sphere. */
export function traceOf(viewpoint: Viewpoint, path: Path, radiusPx: number): Record<'near' | 'far', string> {
  const trace = { near: '', far: '' }
  let last: { half: keyof typeof trace | null; at: string } | null = null
  let stepsLeft = MOST_STEPS
  for (let index = 1; index < path.length; index++) {
    const [from, to] = [path[index - 1], path[index]]
    const steps = Math.max(1, Math.ceil(spanDeg(from, to) / STEP_DEG))
    for (let step = last ? 1 : 0; step <= steps && stepsLeft-- > 0; step++) {
      const { x, y, depth } = project(viewpoint, {
        azimuthDeg: from.azimuthDeg + ((to.azimuthDeg - from.azimuthDeg) * step) / steps,
        elevationDeg: from.elevationDeg + ((to.elevationDeg - from.elevationDeg) * step) / steps,
      })
      const half = depth < 0 ? 'far' : 'near'
      const at = `${(x * radiusPx).toFixed(1)} ${(y * radiusPx).toFixed(1)}`
      if (last) trace[half] += last.half === half ? `L${at}` : `M${last.at}L${at}`
      last = { half: last ? half : null, at }
    }
  }
  return trace
}
