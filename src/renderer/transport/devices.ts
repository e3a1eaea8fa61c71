import type { DeviceView, Side, StreamView } from '../../shared/ipc/transport-views'
import type { Option } from '../controls/option'

/** The default, then each host API's devices. The empty value is the default. `devices` is absent until they are known. */
export function deviceOptions(
  side: Side,
  devices: readonly DeviceView[] | undefined,
  chosen: string | null,
  open?: DeviceView | null,
): Option<string>[] {
  const found = (devices ?? []).map((device) => ({
    // A stored name still finds its device after that has gained or lost a namesake.
    value: chosen !== null && device.name === open?.name ? chosen : device.name,
    label: device.label,
    group: device.hostApi,
  }))
  const isListed = chosen === null || found.some(({ value }) => value === chosen)
  const missing = isListed ? [] : [{ value: chosen, label: devices ? `${chosen} (missing)` : chosen }]
  return [{ value: '', label: `Default ${side}` }, ...found, ...missing]
}

export function kilohertz(sampleRateHz: number): string {
  return `${sampleRateHz / 1000} kHz`
}

/** Null where nothing is converted. */
export function conversionOf({ programmeRateHz, sampleRateHz }: StreamView): string | null {
  return programmeRateHz === sampleRateHz ? null : `${programmeRateHz / 1000} → ${kilohertz(sampleRateHz)}`
}

/** `ms` includes the stream's own share, where that is known. */
export function latencyOf({ deviceMs }: StreamView, ms: number): { text: string; detail: string } {
  return deviceMs === null
    ? { text: `${ms.toFixed(0)} ms + device`, detail: 'The device does not say how much it adds.' }
    : {
        text: `${ms.toFixed(0)} ms`,
        detail: `${(ms - deviceMs).toFixed(1)} ms in Auricle, and ${deviceMs.toFixed(1)} ms that the device reports.`,
      }
}
