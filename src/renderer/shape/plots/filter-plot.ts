import type { Direction } from '../../../shared/hrtf/direction'
import type { ColourToken, Range, Series } from '../../plots/chart'
import { clamp } from '../../plots/scale'
import type { PlottedStage } from './plotted-stage'

export interface FilterPoint {
  readonly frequencyHz: number
  readonly gainDb: number
}

export interface Handle extends FilterPoint {
  readonly id: string
  /** "Front 1", and "F1" on the knob. */
  readonly name: string
  readonly badge: string
  /** Its settings, for the tip. */
  readonly text: string
  /** The band that is shaded while it is active. 0 for none. */
  readonly octaves: number
  /** Drawn faint, because it counts for little at this direction. */
  readonly minor: boolean
  readonly colour?: ColourToken
}

/** Where a handle may go without leaving the plot, or becoming too high for the set. */
export interface HandleLimits {
  frequencyHz: Range
  gainDb: Range
}

/** What the magnitude plot shows, and at which direction. */
export interface PlotFrame extends HandleLimits {
  readonly direction: Direction
  readonly sampleRateHz: number
}

/** A stage as curves and handles. Each edit gives the new stage, and one of a handle that has gone changes nothing. */
export interface FilterPlot {
  readonly handles: Handle[]
  readonly hint: string
  curves(frequenciesHz: number[]): Series[]
  moved(id: string, to: FilterPoint): PlottedStage
  /** Six steps double the width. */
  widened(id: string, steps: number): PlottedStage
  reset(id: string): PlottedStage
  removed(id: string): PlottedStage
  added(at: FilterPoint): PlottedStage
}

export const DRAG_HINT = 'Drag, scroll for width, double-click to add.'

export function rangeOf({ min, max }: { min: number; max: number }): Range {
  return [min, max]
}

export function roundTo(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0
}

/** The plot's frequencies, as far as a stage's own range and the set's rate allow. */
export function frequencyLimits(
  [lowHz, highHz]: Range,
  { min, max }: { min: number; max: number },
  belowHz: number,
): Range {
  return [Math.max(min, Math.ceil(lowHz)), Math.min(max, Math.floor(highHz), Math.ceil(belowHz) - 1)]
}

/** To three digits. A frequency that has not moved is kept exactly. */
export function movedFrequencyHz(fromHz: number, toHz: number, limits: Range): number {
  return toHz === fromHz ? toHz : clamp(Math.round(Number(toHz.toPrecision(3))), limits)
}

/** Even on a logarithmic axis, with every centre among them so that no narrow peak is cut short. */
export function curveFrequenciesHz([lowHz, highHz]: Range, handles: readonly FilterPoint[]): number[] {
  const count = 480
  const even = Array.from({ length: count + 1 }, (_, step) => lowHz * (highHz / lowHz) ** (step / count))
  const centres = handles.map(({ frequencyHz }) => frequencyHz).filter((hz) => hz > lowHz && hz < highHz)
  return [...even, ...centres].sort((a, b) => a - b)
}
