import { plainCharacters } from '../../shared/plain-characters'
import type { NumberSpec } from '../../shared/stages/stack/stage'

const TYPED_NUMBER = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+))(.*)$/

/**
 * Reads a number as people type it: "−3,5 dB", "1.2k", "8 kHz". Null if it is no number, or in another unit.
 * A comma is a decimal mark, except in "8,000" hertz, where it can only be meant to group thousands.
 */
export function parseQuantity(text: string, unit: string): number | null {
  const plain = plainCharacters(text).replace(/\s/g, '').replace(/[−–]/g, '-').toLowerCase()
  const [, digits, suffix] = TYPED_NUMBER.exec(plain) ?? []
  if (digits === undefined) return null
  const number = digits.replace(',', '.')
  if (unit === 'Hz' && (suffix === 'k' || suffix === 'khz')) return Number(`${number}e3`)
  const spellings = ['', plainCharacters(unit).toLowerCase(), { '×': 'x', '°': 'deg' }[unit]]
  if (!spellings.includes(suffix)) return null
  return unit === 'Hz' && /^[1-9]\d{0,2},\d{3}$/.test(digits)
    ? Number(digits.replace(',', ''))
    : Number(number)
}

const formats = new Map<string, Intl.NumberFormat>()

/** Kept, because making a format costs far more than using it, and a drag redraws every field. */
function formatWith(minimumFractionDigits: number, maximumFractionDigits: number): Intl.NumberFormat {
  const key = `${minimumFractionDigits} ${maximumFractionDigits}`
  const format =
    formats.get(key) ??
    new Intl.NumberFormat('en-US', { useGrouping: false, minimumFractionDigits, maximumFractionDigits })
  formats.set(key, format)
  return format
}

/** As many decimals as the step has, and more up to three digits, so that it fits a field. Gains carry their sign. */
export function formatQuantity(
  value: number,
  { unit, step, min }: Pick<NumberSpec, 'unit' | 'step' | 'min'>,
): string {
  const stepDecimals = String(step).split('.')[1]?.length ?? 0
  const mostDecimals = Math.max(stepDecimals, Math.abs(value) < 10 ? 2 : Math.abs(value) < 100 ? 1 : 0)
  const digits = formatWith(stepDecimals, mostDecimals).format(Math.abs(value))
  const sign = Number(digits) === 0 ? '' : value < 0 ? '−' : unit === 'dB' && min < 0 ? '+' : ''
  return `${sign}${digits}${/^[a-z%]/i.test(unit) ? ' ' : ''}${unit}`
}

/** The nearest step within the range. */
export function snap(value: number, { min, max, step }: NumberSpec): number {
  return Math.min(max, Math.max(min, Number((Math.round(value / step) * step).toPrecision(12))))
}

/** A logarithmic step is a quarter tone, or the plain step if that is larger. */
export function stepBy(value: number, steps: number, spec: NumberSpec): number {
  const linear = steps * spec.step
  const proportional = spec.logarithmic ? value * (2 ** (steps / 24) - 1) : 0
  return snap(value + (Math.abs(proportional) > Math.abs(linear) ? proportional : linear), spec)
}

/** Where a value lies along a slider, from 0 to 1. */
export function fractionOf(value: number, { min, max, logarithmic }: NumberSpec): number {
  return logarithmic ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min)
}

export function valueAt(fraction: number, spec: NumberSpec): number {
  const { min, max, logarithmic } = spec
  return snap(logarithmic ? min * (max / min) ** fraction : min + fraction * (max - min), spec)
}

const STEPS_OF_KEY: Record<string, number> = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
}

/** How many steps a key asks for: ten times as many with Shift, and 0 for any other key. */
export function stepsOfKey({ key, shiftKey }: { key: string; shiftKey: boolean }): number {
  return (STEPS_OF_KEY[key] ?? 0) * (shiftKey ? 10 : 1)
}

/** "1:07", or "1:02:07" from an hour on. */
export function formatClock(seconds: number): string {
  const whole = Math.floor(seconds)
  const pad = (part: number): string => String(part % 60).padStart(2, '0')
  const minutes = Math.floor(whole / 60)
  return minutes < 60
    ? `${minutes}:${pad(whole)}`
    : `${Math.floor(minutes / 60)}:${pad(minutes)}:${pad(whole)}`
}
