import type { DeviceView } from '../../shared/ipc/transport-views'
import type { Option } from '../controls/option'

/** How many channels the named device has, or the default one. Two until that is known. */
export function channelCount(devices: readonly DeviceView[] | undefined, name: string | null): number {
  return devices?.find((each) => (name === null ? each.isDefault : each.name === name))?.channels ?? 2
}

/** Numbered from 1, and never too few to hold the chosen one. */
export function numbered(
  count: number,
  chosen: number,
  labelOf: (number: number) => string,
): Option<string>[] {
  return Array.from({ length: Math.max(count, chosen) }, (_, at) => ({
    value: String(at + 1),
    label: labelOf(at + 1),
  }))
}
