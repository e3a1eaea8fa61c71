/** For each channel of a layout, the inputs that are summed into it. Null is one to one. */
export type Routes = readonly (readonly number[])[] | null

const ALSA_ORDER = ['FL', 'FR', 'BL', 'BR', 'FC', 'LFE', 'SL', 'SR']

export function inputsOf(routes: Routes, channel: number): readonly number[] {
  return routes?.[channel] ?? [channel]
}

/** ALSA puts the rear pair before the centre. Channels that it has no place for follow in their own order. */
export function alsaRoutes(labels: readonly string[]): number[][] {
  const placeOf = (channel: number): number => {
    const label = labels.includes('BL') ? labels[channel] : labels[channel].replace(/^S([LR])$/, 'B$1')
    return ALSA_ORDER.includes(label) ? ALSA_ORDER.indexOf(label) : ALSA_ORDER.length + channel
  }
  const order = labels.map((_, channel) => channel).sort((a, b) => placeOf(a) - placeOf(b))
  return labels.map((_, channel) => [order.indexOf(channel)])
}
