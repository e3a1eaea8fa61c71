export const CHANNEL_ORDER_NAMES = ['wav', 'alsa', 'bs2051', 'protools'] as const
export type ChannelOrder = (typeof CHANNEL_ORDER_NAMES)[number]

/**
 * Each order for 9.1.6. A smaller layout leaves out what it lacks. WAV alone is given by the channel mask's bits, with
 * the wides in the place of FLC and FRC. `alias` is what a delivery note would call it.
 */
export const CHANNEL_ORDERS: Record<ChannelOrder, { title: string; alias: string; labels: string }> = {
  wav: {
    title: 'WAV',
    alias: 'WAV',
    labels: 'FL FR FC LFE BL BR FLC FRC WL WR BC SL SR TC TFL TFC TFR TBL TBC TBR TSL TSR',
  },
  alsa: { title: 'ALSA', alias: 'ALSA', labels: 'FL FR BL BR FC LFE SL SR WL WR TFL TFR TBL TBR TSL TSR' },
  bs2051: {
    title: 'BS.2051',
    alias: 'SMPTE',
    labels: 'FL FR FC LFE SL SR BL BR WL WR TFL TFR TSL TSR TBL TBR',
  },
  protools: {
    title: 'Pro Tools',
    alias: 'Film',
    labels: 'FL FC FR WL WR SL SR BL BR LFE TFL TFR TSL TSR TBL TBR',
  },
}

export function inOrder(labels: readonly string[], order: ChannelOrder): string[] {
  return indicesInOrder(labels, order).map((index) => labels[index])
}

/** Labels that the order does not know come last, as they stood. */
export function indicesInOrder(labels: readonly string[], order: ChannelOrder): number[] {
  const known = CHANNEL_ORDERS[order].labels.split(' ')
  // A single pair of surrounds has one place in the order, whether it is called side or back.
  const single = !labels.includes('BL') && !labels.includes('BR')
  const rank = (label: string): number => {
    const index = known.indexOf(single ? label.replace(/^S([LR])$/, 'B$1') : label)
    return index < 0 ? known.length : index
  }
  return [...labels.keys()].sort((first, second) => rank(labels[first]) - rank(labels[second]))
}
