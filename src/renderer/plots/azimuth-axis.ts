import type { Axis } from './chart'

/** Round the horizontal plane, with the listener's left on the left. */
export const AZIMUTH_AXIS: Axis = {
  label: 'Azimuth',
  unit: '°',
  decimals: 0,
  range: [180, -180],
  ticks: [
    { value: -180, text: '180' },
    { value: -90, text: '90 R' },
    { value: 0, text: '0' },
    { value: 90, text: '90 L' },
    { value: 180, text: '180' },
  ],
}
