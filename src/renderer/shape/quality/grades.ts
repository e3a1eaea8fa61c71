import { describeDirection, signedAzimuthDeg, type Direction } from '../../../shared/hrtf/direction'

/** Changes where the words of `describeOdg` change. */
export function colourOfOdg(odg: number | null): string {
  if (odg === null) return 'var(--text-dim)'
  return odg > -1.5 ? 'var(--good)' : odg > -2.5 ? 'var(--warning)' : 'var(--danger)'
}

export function isSameDirection(first: Direction, second: Direction): boolean {
  return describeDirection(first) === describeDirection(second)
}

/** For a narrow column: "30° L", or "135° R ↑30°". */
export function abbreviateDirection({ azimuthDeg, elevationDeg }: Direction): string {
  const azimuth = Math.round(signedAzimuthDeg(azimuthDeg))
  const elevation = Math.round(elevationDeg)
  const side = azimuth % 180 === 0 ? '' : azimuth > 0 ? '\u00a0L' : '\u00a0R'
  const height = elevation === 0 ? '' : ` ${elevation > 0 ? '↑' : '↓'}${Math.abs(elevation)}°`
  return `${Math.abs(azimuth)}°${side}${height}`
}
