import { z } from 'zod'
import { dbToGain } from '../dsp/decibels'
import { wrapAzimuthDeg } from '../hrtf/direction'
import { LIMITS } from '../limits'
import { Refusal } from '../refusal'
import { listOf } from '../words'
import { CHANNEL_ORDER_NAMES, inOrder } from './channel-orders'
import {
  ADM_LAYOUT_NAME,
  type Channel,
  directionsOf,
  isLabel,
  isLayout,
  isLayoutName,
  labelsOf,
  type Layout,
  parseLayout,
} from './layouts'
import { foldOf } from './mix/fold-down'
import type { LoudspeakerFormat } from './renderers/loudspeakers/filters'

export const TRIM_RANGE_DB = { min: -24, max: 12 } as const
export const LFE_GAIN_RANGE_DB = { min: -24, max: 15 } as const
export const LFE_LOW_PASS_RANGE_HZ = { min: 40, max: 250 } as const

const labelSchema = z.string().refine(isLabel, 'must name a loudspeaker, such as FL')
const within = ({ min, max }: { min: number; max: number }): z.ZodNumber => z.number().min(min).max(max)

const placeSchema = z.strictObject({
  azimuthDeg: z.number().min(-360).max(360).optional(),
  elevationDeg: z.number().min(-90).max(90).optional(),
  trimDb: within(TRIM_RANGE_DB).optional(),
})

export const loudspeakerSetupSchema = z.strictObject({
  /** As `parseLayout` reads it. Null is the source's own layout. */
  layout: z.string().max(400).refine(isLayout, 'must name a layout, such as 5.1').nullable().default(null),
  /** By label, whatever differs from the layout's standard. */
  places: z.record(labelSchema, placeSchema).default({}),
  /** How the source is ordered: as it says itself, by a preset, or a loudspeaker for each channel (null is off). */
  map: z
    .union([
      z.enum(['source', ...CHANNEL_ORDER_NAMES]),
      z.array(labelSchema.nullable()).max(LIMITS.audioChannels),
    ])
    .default('source'),
  lfeGainDb: within(LFE_GAIN_RANGE_DB).default(0),
  lfeLowPassHz: within(LFE_LOW_PASS_RANGE_HZ).nullable().default(null),
})

export type LoudspeakerSetup = z.output<typeof loudspeakerSetupSchema>
export type Place = z.output<typeof placeSchema>

export const STANDARD_SETUP: LoudspeakerSetup = loudspeakerSetupSchema.parse({})

export const OTHER_SURROUND: Readonly<Record<string, string>> = { SL: 'BL', SR: 'BR', BL: 'SL', BR: 'SR' }
const AHEAD = { azimuthDeg: 0, elevationDeg: 0 }

/** The loudspeakers in the room, each once, whether or not a channel feeds them. */
export function loudspeakersOf(source: Layout, setup: LoudspeakerSetup): Channel[] {
  const { channels } = setup.layout === null ? source : parseLayout(setup.layout)
  return channels
    .filter(({ label, off }, index) => !off && channels.findIndex((other) => other.label === label) === index)
    .map(({ label, direction }) => {
      if (!direction) return { label, direction }
      const { trimDb, ...moved } = setup.places[label] ?? {}
      const azimuthDeg = wrapAzimuthDeg(moved.azimuthDeg ?? direction.azimuthDeg)
      const elevationDeg = moved.elevationDeg ?? direction.elevationDeg
      return { label, direction: { azimuthDeg, elevationDeg }, ...(trimDb ? { trimDb } : {}) }
    })
}

/** A list that was made for another channel count is set aside. */
function wantedLabels(source: Layout, { layout, map }: LoudspeakerSetup): (string | null)[] {
  const own = labelsOf(source)
  if (source.name === ADM_LAYOUT_NAME) return own
  if (Array.isArray(map) && map.length === own.length) return map
  const chosen = layout === null ? own : labelsOf(parseLayout(layout))
  const placed = (label: string): boolean => chosen.includes(label) || chosen.includes(OTHER_SURROUND[label])
  // Between two standard layouts of one size, such as 7.1 and 5.1.2, the mix is folded rather than renamed.
  const isKnown = source.isByName || (isLayoutName(source.name) && isLayoutName(layout ?? ''))
  const fits = chosen.length === own.length && (!isKnown || own.every(placed))
  if (typeof map === 'string' && map !== 'source') return inOrder(fits ? chosen : own, map)
  return fits && !own.every(placed) ? chosen : source.channels.map(({ label, off }) => (off ? null : label))
}

/**
 * Where each of the source's channels is heard, in the source's order. Sides and backs stand in for each other, and any
 * other channel without a loudspeaker is folded down. As in ITU-R BS.775, LFE is then `off`.
 */
export function arrange(source: Layout, setup: LoudspeakerSetup): Layout {
  if (source.field) return source
  const present = loudspeakersOf(source, setup)
  const loudspeakers = new Map(present.map((each) => [each.label, each]))
  const channels = wantedLabels(source, setup).map((label, index): Channel => {
    const found = label && (loudspeakers.get(label) ?? loudspeakers.get(OTHER_SURROUND[label]))
    if (found) return found
    const own = source.channels[index]
    const usual = label && (label === own.label ? own : parseLayout(label).channels[0]).direction
    const fold = label && usual ? foldOf(label, usual, present) : []
    if (label && usual && fold.length > 0) return { label, direction: usual, fold }
    return { label: label ?? own.label, direction: own.direction ?? AHEAD, off: true }
  })
  return { name: setup.layout === null ? source.name : parseLayout(setup.layout).name, channels }
}

/** For a map that was asked for outright. `arrange` passes over a stored one. */
export function refuseMap(name: string, source: Layout, map: LoudspeakerSetup['map']): void {
  if (map !== 'source' && (source.field || source.name === ADM_LAYOUT_NAME))
    throw new Refusal(
      `A channel map has no effect on ${name}, which is taken as ${source.field ? 'Ambisonics' : 'an ADM master'}.`,
    )
}

/** For each channel, its trim or the LFE gain as a factor. */
export function gainsOf({ channels }: Layout, lfeGainDb: number): number[] {
  return channels.map(({ direction, trimDb = 0, off }) =>
    off ? 0 : dbToGain(direction ? trimDb : lfeGainDb),
  )
}

/** `layout` is already arranged. */
export function formatOf(layout: Layout, setup: LoudspeakerSetup, sampleRateHz: number): LoudspeakerFormat {
  if (layout.field)
    return { directions: directionsOf(parseLayout('7.0')), sampleRateHz, ambisonicOrder: layout.field.order }
  const gains = gainsOf(layout, setup.lfeGainDb)
  return {
    directions: directionsOf(layout),
    sampleRateHz,
    ...(gains.some((gain) => gain !== 1) && { gains }),
    ...(setup.lfeLowPassHz !== null && { lfeLowPassHz: setup.lfeLowPassHz }),
  }
}

/** A sentence that names the channels that are not heard, if there are any. */
export function describeUnheard({ channels }: Layout): string | null {
  const names = channels.flatMap(({ label, off }, index) => (off ? [`${index + 1} (${label})`] : []))
  if (names.length === 0) return null
  return names.length === 1
    ? `Channel ${names[0]} has no loudspeaker and is not heard.`
    : `Channels ${names.join(', ')} have no loudspeaker and are not heard.`
}

/** A sentence that names the channels that are folded down, if there are any. */
export function describeFolded({ name, channels }: Layout): string | null {
  const labels = channels.flatMap(({ label, fold }) => (fold ? label : []))
  if (labels.length === 0) return null
  return `${listOf(labels, 'and')} ${labels.length === 1 ? 'is' : 'are'} folded down into ${name}.`
}
