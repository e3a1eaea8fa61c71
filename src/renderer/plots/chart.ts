/** Plots are described by this plain data, so that one description can be drawn, read out or saved. */

export type Range = readonly [min: number, max: number]

/** The name of a custom property in the theme. */
export type ColourToken = `--${string}`

export interface Quantity {
  label: string
  unit: string
  /** In readouts. The default is 1. */
  decimals?: number
}

export interface Tick {
  value: number
  /** Empty for a faint grid line with no label. */
  text: string
}

export interface Axis extends Quantity {
  /** From the left or bottom end. It may fall. */
  range: Range
  logarithmic?: boolean
  /** Without these, round values are chosen to suit the plot's size. */
  ticks?: Tick[]
  /** What the values 1, 2, … stand for, on an axis of names. */
  categories?: readonly string[]
}

export interface Series {
  name: string
  /** Rising. */
  x: ArrayLike<number>
  /** NaN leaves a gap. */
  y: ArrayLike<number>
  colour: ColourToken
  line: 'solid' | 'dashed' | 'dotted'
  widthPx: number
  opacity?: number
  /** A letter on the line, which tells series apart without their colour. */
  tag?: { text: string; x: number }
  /** Draws separate points in place of a line. Their `x` may come in any order. */
  points?: Points
}

export interface Points {
  symbol: 'circle' | 'square' | 'diamond' | 'triangle-up' | 'triangle-down'
  /** Moves the drawn points along x, clear of another series' points. */
  shift: number
  /** The ends of an error bar for each point. */
  interval?: { low: ArrayLike<number>; high: ArrayLike<number> }
}

export interface LineChart {
  title: string
  /** Follows the title on a saved plot, which has no window round it to say what it shows. */
  caption?: string
  x: Axis
  y: Axis
  series: Series[]
  /** A vertical rule, such as the chosen direction. */
  markerX?: number
}

export interface HeatChart {
  title: string
  caption?: string
  x: Axis
  y: Axis
  /** Values outside the range take the colour of its ends. */
  z: Axis
  /** `diverging` is for differences, with zero in the middle of the range. */
  palette: 'sequential' | 'diverging'
  xValues: ArrayLike<number>
  yValues: ArrayLike<number>
  /** `[y][x]`. NaN leaves a gap. */
  rows: ArrayLike<number>[]
  /** A horizontal rule, such as the chosen direction. */
  markerY?: number
}

export interface Point {
  x: number
  y: number
}

export const DASHES_PX: Record<Series['line'], number[]> = { solid: [], dashed: [5, 4], dotted: [1.5, 3] }

export function fullTitle({ title, caption }: LineChart | HeatChart): string {
  return caption ? `${title}, ${caption}` : title
}
