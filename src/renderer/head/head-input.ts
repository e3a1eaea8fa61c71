import type { Direction } from '../../shared/hrtf/direction'
import type { Point } from '../plots/chart'
import { turn } from './head-projection'

const ARROWS: Partial<Record<string, [left: number, up: number]>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
}

/** An arrow turns by 5°, or by 1° with Shift. Null for any other key. */
export function turnedByKey(from: Direction, event: KeyboardEvent): Direction | null {
  const arrow = ARROWS[event.key]
  const stepDeg = event.shiftKey ? 1 : 5
  return arrow ? turn(from, arrow[0] * stepDeg, arrow[1] * stepDeg) : null
}

/** Where the pointer is on a disc in the middle of `frame`, in radii. */
export function pointOnDisc(event: MouseEvent, frame: Element, radiusPx: number): Point {
  const { left, top, width, height } = frame.getBoundingClientRect()
  return {
    x: (event.clientX - left - width / 2) / radiusPx,
    y: (event.clientY - top - height / 2) / radiusPx,
  }
}
