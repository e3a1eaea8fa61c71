/** Which channels of a WAV file of responses belong to which loudspeaker. The file itself does not say. */
import type { Direction } from '../../../shared/hrtf/direction'
import { cuesOf } from '../../../shared/hrtf/odd-directions'
import type { Assumption, Reading, ReadingValue } from '../../../shared/hrtf/reading'
import { countOf, listOf } from '../../../shared/words'

type Order = ReadingValue<'speakerOrder'>
type Ears = readonly [left: number, right: number]
export type Loudspeaker = Direction & { readonly ears: Ears }

/** FL, FR, FC, BL, BR, SL, SR. */
const AZIMUTHS_DEG = [30, 330, 0, 135, 225, 90, 270]
const pairAt = (place: number): Ears => [2 * place, 2 * place + 1]

// prettier-ignore
const ORDERS: Record<Order, { ears: Ears[]; channels: number; words: string }> = {
  hesuvi: { ears: [[0, 1], [8, 7], [6, 13], [4, 5], [12, 11], [2, 3], [10, 9]], channels: 14, words: "HeSuVi's order" },
  pairs: { ears: [0, 1, 2, 3, 4, 5, 6].map(pairAt), channels: 14, words: "Impulcifer's order (FL FR FC BL BR SL SR)" },
  'pairs-lfe': { ears: [0, 1, 2, 4, 5, 6, 7].map(pairAt), channels: 16, words: "Impulcifer's order (FL FR FC LFE BL BR SL SR) without its LFE" },
}
/** HeSuVi's file of 7 channels holds the left side, which the right mirrors. */
// prettier-ignore
const MIRRORED: Ears[] = [[0, 1], [1, 0], [6, 6], [4, 5], [5, 4], [2, 3], [3, 2]]

/** Each is a left loudspeaker and then its twin, as the forks of Impulcifer list them. */
const FURTHER = [
  { name: 'wides', azimuthDeg: 60, elevationDeg: 0 },
  { name: 'top fronts', azimuthDeg: 45, elevationDeg: 30 },
  { name: 'top sides', azimuthDeg: 90, elevationDeg: 30 },
  { name: 'top backs', azimuthDeg: 135, elevationDeg: 30 },
]
/** By their number, the places in `FURTHER` of the heights of 7.1.2, 7.1.4 and 7.1.6. */
const HEIGHTS = [[2], [1, 3], [1, 2, 3]]
export const MOST_CHANNELS = 16 + 4 * FURTHER.length

/** A lead of this much, in time or in level, is plainly to one side. */
const SIDEWAYS = { seconds: 0.0002, db: 4 }
const LONGEST_LAG_SECONDS = 0.0015
/** A loudspeaker on the wrong side costs 4. */
const COSTS = { oneEar: 4, notAHead: 1, mirrored: 1.5, clearLead: 1, mostThatFits: 5 }

export interface Channels {
  readonly sampleRateHz: number
  readonly samples: readonly Float64Array[]
}

export function holdsLoudspeakers(channels: number): boolean {
  return channels === 7 || (channels % 2 === 0 && channels >= 14 && channels <= MOST_CHANNELS)
}

function sounds({ samples }: Channels, channel: number): boolean {
  return samples[channel].some((sample) => sample !== 0)
}

/** How badly the direct sound of each pair disagrees with its loudspeaker's side. A pair that is silent says nothing. */
function costOf(file: Channels, order: Order): number {
  const clamped = (value: number): number => Math.max(-1, Math.min(1, value || 0))
  let [upright, mirrored] = [0, COSTS.mirrored]
  ORDERS[order].ears.forEach(([left, right], at) => {
    const sounding = Number(sounds(file, left)) + Number(sounds(file, right))
    if (sounding === 0) return
    const cues = cuesOf({ left: file.samples[left], right: file.samples[right] }, file.sampleRateHz)
    const side = (clamped(cues.lagSeconds / SIDEWAYS.seconds) + clamped(cues.ildDb / SIDEWAYS.db)) / 2
    const wanted = AZIMUTHS_DEG[at] === 0 ? 0 : Math.sign(180 - AZIMUTHS_DEG[at])
    const unlikely = Math.abs(cues.lagSeconds) > LONGEST_LAG_SECONDS ? COSTS.notAHead : 0
    upright += sounding === 1 ? COSTS.oneEar : unlikely + (side - wanted) ** 2
    mirrored += sounding === 1 ? COSTS.oneEar : unlikely + (side + wanted) ** 2
  })
  return Math.min(upright, mirrored)
}

/** The likeliest first. Further loudspeakers come in twins, so the count hints at whether there is an LFE pair. */
function ordersFor(channels: number): Order[] {
  if (channels === 14) return ['hesuvi', 'pairs']
  return channels % 4 === 0 ? ['pairs-lfe', 'hesuvi', 'pairs'] : ['hesuvi', 'pairs', 'pairs-lfe']
}

/** For 14 channels or more. `fits` says that the ears' cues bear the order out. */
export function findOrder(file: Channels): { order: Order; fits: boolean } {
  const orders = ordersFor(file.samples.length).map((order) => ({ order, cost: costOf(file, order) }))
  const least = Math.min(...orders.map(({ cost }) => cost))
  const near = orders.filter(({ cost }) => cost < least + COSTS.clearLead)
  return { order: near[0].order, fits: near.length === 1 && least <= COSTS.mostThatFits }
}

function furtherLoudspeakers(
  file: Channels,
  order: Order,
  { furtherPairs }: Reading,
): { loudspeakers: Loudspeaker[]; assumptions: Assumption[] } {
  const first = ORDERS[order].channels / 2
  const pairs = Array.from({ length: file.samples.length / 2 - first }, (_, at) => pairAt(first + at))
  const sounding = pairs.filter((ears) => ears.some((channel) => sounds(file, channel)))
  if (sounding.length === 0) return { loudspeakers: [], assumptions: [] }
  const heights = HEIGHTS.at(Math.ceil(pairs.length / 2) - 1)
  const isHeightLayout =
    order !== 'hesuvi' && sounding.length === pairs.length && [4, 6].includes(pairs.length)
  const choices = heights ? (['wides', 'heights', 'none'] as const) : (['wides', 'none'] as const)
  const value = choices.find((choice) => choice === furtherPairs) ?? (isHeightLayout ? 'heights' : 'wides')
  const twins = { wides: FURTHER, heights: heights?.map((at) => FURTHER[at]) ?? [], none: [] }[value]
  const placed = pairs.flatMap((ears, at) => {
    const twin = twins.at(at >> 1)
    return twin && sounding.includes(ears) ? [{ twin, ears, isRight: at % 2 === 1 }] : []
  })
  const places = [...new Set(placed.map(({ twin }) => twin))].map(
    ({ name, azimuthDeg, elevationDeg }) =>
      `${name} at ±${azimuthDeg}°${elevationDeg > 0 ? ` and ${elevationDeg}° up` : ''}`,
  )
  const leftOut = sounding.length - placed.length
  const fates = [
    ...(placed.length > 0 ? [`taken as ${places.join(', ')}`] : []),
    ...(leftOut > 0 ? [placed.length > 0 ? `${leftOut} left out` : 'left out'] : []),
  ]
  const text = `The file has ${countOf(sounding.length, 'further pair')} of responses, ${listOf(fates, 'and')}.`
  return {
    loudspeakers: placed.map(({ twin: { azimuthDeg, elevationDeg }, ears, isRight }) => ({
      azimuthDeg: isRight ? 360 - azimuthDeg : azimuthDeg,
      elevationDeg,
      ears,
    })),
    assumptions: [{ key: 'furtherPairs', value, choices, text }],
  }
}

/** A choice that the file has too few channels for is passed over. */
export function loudspeakersOf(
  file: Channels,
  reading: Reading,
): { order: Order; loudspeakers: Loudspeaker[]; assumptions: Assumption[] } {
  const onRing = (ears: readonly Ears[]): Loudspeaker[] =>
    AZIMUTHS_DEG.map((azimuthDeg, at) => ({ azimuthDeg, elevationDeg: 0, ears: ears[at] }))
  if (file.samples.length === 7) return { order: 'hesuvi', loudspeakers: onRing(MIRRORED), assumptions: [] }

  const choices = ordersFor(file.samples.length)
  const chosen = choices.find((order) => order === reading.speakerOrder)
  const { order, fits } = chosen ? { order: chosen, fits: true } : findOrder(file)
  const found = fits ? 'which their content bears out' : 'though their content does not settle it'
  const text = `The channels are read in ${ORDERS[order].words}, ${chosen ? 'as chosen' : found}.`
  const further = furtherLoudspeakers(file, order, reading)
  return {
    order,
    loudspeakers: [...onRing(ORDERS[order].ears), ...further.loudspeakers],
    assumptions: [{ key: 'speakerOrder', value: order, choices, text }, ...further.assumptions],
  }
}
