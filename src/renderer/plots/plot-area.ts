import type { LineChart } from './chart'
import { scaleOf, type Scale } from './scale'
import type { Size } from './use-size'

/** The rectangle inside the axes, in pixels from the plot's top left corner. */
export interface PlotArea {
  left: number
  right: number
  top: number
  bottom: number
  x: Scale
  y: Scale
}

export function plotAreaOf({ x, y }: Pick<LineChart, 'x' | 'y'>, { widthPx, heightPx }: Size): PlotArea {
  const [left, top] = [48, 8]
  const [right, bottom] = [Math.max(left + 1, widthPx - 40), Math.max(top + 1, heightPx - 24)]
  return { left, right, top, bottom, x: scaleOf(x, left, right), y: scaleOf(y, bottom, top) }
}

/** The middle of a pixel, where a thin line stays sharp. */
export function crisp(px: number): number {
  return Math.round(px) + 0.5
}
