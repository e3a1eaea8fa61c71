import { indicesInOrder } from '../../channel-orders'

/** For each channel of a layout, the inputs that are summed into it. Null is one to one. */
export type Routes = readonly (readonly number[])[] | null

export function inputsOf(routes: Routes, channel: number): readonly number[] {
  return routes?.[channel] ?? [channel]
}

/** ALSA puts the rear pair before the centre. Channels that it has no place for follow in their own order. */
export function alsaRoutes(labels: readonly string[]): number[][] {
  const inputs = indicesInOrder(labels, 'alsa')
  return labels.map((_, channel) => [inputs.indexOf(channel)])
}
