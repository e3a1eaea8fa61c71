/**
 * Axes and angles follow SOFA (AES69): x ahead, y left, z up. Azimuth turns counter-clockwise seen from
 * above, so 90° is left. Elevation runs from −90° below to +90° above.
 */
export interface Direction {
  readonly azimuthDeg: number
  readonly elevationDeg: number
}

export type Vector = readonly [x: number, y: number, z: number]

export const RADIANS_PER_DEGREE = Math.PI / 180

export function toVector({ azimuthDeg, elevationDeg }: Direction): Vector {
  const azimuth = azimuthDeg * RADIANS_PER_DEGREE
  const elevation = elevationDeg * RADIANS_PER_DEGREE
  return [
    Math.cos(elevation) * Math.cos(azimuth),
    Math.cos(elevation) * Math.sin(azimuth),
    Math.sin(elevation),
  ]
}

/** The vector may have any length. The azimuth is in [0°, 360°). */
export function toDirection([x, y, z]: Vector): Direction {
  return {
    azimuthDeg: wrapAzimuthDeg(Math.atan2(y, x) / RADIANS_PER_DEGREE),
    elevationDeg: Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE,
  }
}

/** Into [0°, 360°). An azimuth already there comes back bit for bit. */
export function wrapAzimuthDeg(azimuthDeg: number): number {
  return azimuthDeg >= 0 && azimuthDeg < 360 ? azimuthDeg : ((azimuthDeg % 360) + 360) % 360
}

/** Into (−180°, 180°], positive to the left. */
export function signedAzimuthDeg(azimuthDeg: number): number {
  const wrapped = wrapAzimuthDeg(azimuthDeg)
  return wrapped > 180 ? wrapped - 360 : wrapped
}

/** The angle off the median plane, positive to the left. */
export function lateralDegOf(direction: Direction): number {
  return Math.asin(toVector(direction)[1]) / RADIANS_PER_DEGREE
}

export function angleBetweenDeg(first: Direction, second: Direction): number {
  const [a, b] = [toVector(first), toVector(second)]
  const chord = Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2])
  return (2 * Math.asin(Math.min(1, chord / 2))) / RADIANS_PER_DEGREE
}

/** For people: "30° left, 10° up". */
export function describeDirection({ azimuthDeg, elevationDeg }: Direction): string {
  const round = (deg: number): number => Math.round(deg * 10) / 10
  const azimuth = round(signedAzimuthDeg(azimuthDeg))
  const elevation = round(elevationDeg)
  const side = azimuth === 0 ? 'ahead' : Math.abs(azimuth) === 180 ? 'behind' : azimuth > 0 ? 'left' : 'right'
  return `${Math.abs(azimuth)}° ${side}, ${Math.abs(elevation)}° ${elevation < 0 ? 'down' : 'up'}`
}
