import type { Quantity } from './chart'

/** With a true minus sign, and never "−0". A value that is missing is a dash. */
export function formatNumber(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return '–'
  const digits = Math.abs(value).toFixed(decimals)
  return value < 0 && Number(digits) !== 0 ? `−${digits}` : digits
}

export function formatSigned(value: number, decimals: number): string {
  const text = formatNumber(value, decimals)
  return Number(text) > 0 ? `+${text}` : text
}

export function formatFrequency(frequencyHz: number): string {
  if (frequencyHz < 999.5) return `${Math.round(frequencyHz)} Hz`
  return `${(frequencyHz / 1000).toFixed(frequencyHz < 9995 ? 2 : 1)} kHz`
}

export function unitSuffix(unit: string): string {
  return unit === '' || unit === '°' ? unit : ` ${unit}`
}

export function formatReading(value: number, { unit, decimals = 1 }: Quantity): string {
  if (!Number.isFinite(value)) return '–'
  if (unit === 'Hz') return formatFrequency(value)
  return `${formatNumber(value, decimals)}${unitSuffix(unit)}`
}

export function axisTitle({ label, unit }: Quantity): string {
  return unit ? `${label} (${unit})` : label
}

/** Plotly reads tags and entities in every string that it draws. */
export function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')
}

export function formatDirections(count: number): string {
  return `${count.toLocaleString('en')} ${count === 1 ? 'direction' : 'directions'}`
}
