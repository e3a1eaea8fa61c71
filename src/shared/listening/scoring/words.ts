import type { Estimate, ResultCell } from './result'

export interface Unit {
  readonly symbol: string
  readonly decimals: number
}

export const PERCENT: Unit = { symbol: '%', decimals: 0 }
export const DEGREES: Unit = { symbol: '°', decimals: 1 }
export const PLAIN: Unit = { symbol: '', decimals: 2 }

export function formatFigure(value: number | null, { symbol, decimals }: Unit): string {
  if (value === null) return '–'
  const digits = Math.abs(value).toFixed(decimals)
  return `${value < 0 && Number(digits) > 0 ? '−' : ''}${digits}${symbol}`
}

export function estimateCell({ value, low, high }: Estimate, unit: Unit): ResultCell {
  const text = formatFigure(value, unit)
  if (low === null || high === null) return { text }
  const bare = { ...unit, symbol: '' }
  return { text, interval: `${formatFigure(low, bare)} to ${formatFigure(high, bare)}` }
}

export function textCell(text: string | number): ResultCell {
  return { text: String(text) }
}

export function listenerName(listener: string): string {
  return listener.trim() || 'Unnamed listener'
}

export function formatP(p: number | null): string {
  return p === null ? '–' : p < 0.001 ? '< 0.001' : p.toFixed(3)
}

export function describeP(p: number): string {
  return `p ${p < 0.001 ? '' : '= '}${formatP(p)}`
}
