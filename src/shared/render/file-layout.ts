import { Refusal } from '../refusal'
import { listOf } from '../words'
import { type Alternative, type Assumption, remark } from './assumptions'
import { labelsOfRoles, roleOfTrack } from './channel-names'
import { CHANNEL_ORDER_NAMES, CHANNEL_ORDERS, inOrder } from './channel-orders'
import {
  labelsOf,
  labelsOfMask,
  type Layout,
  layoutOfLabels,
  LABELS,
  parseLayout,
  standardLayoutsOf,
} from './layouts'
import type { Conversion } from './plan'

/** What a file says of its channels. */
export interface ChannelFacts {
  readonly channels: number
  readonly channelMask: number | null
  /** From iXML, by channel. */
  readonly tracks?: readonly ({ name: string; function: string } | null)[]
}

export interface FileLayout {
  readonly layout: Layout
  /** The file itself says which loudspeaker each channel is for. */
  readonly isLabelled: boolean
  readonly assumptions: readonly Assumption[]
  /** `layout` is that of the channels after this. */
  readonly conversion?: Conversion
}

const WIDES = new Map([
  ['FLC', 'WL'],
  ['FRC', 'WR'],
])
const widened = (label: string): string => WIDES.get(label) ?? label

/** Whether each label is the layout's own or undefined. A single pair of surrounds goes by either name. */
function agrees(labels: readonly (string | null | undefined)[], own: readonly string[]): boolean {
  const isSingle = !(own.includes('SL') && own.includes('BL'))
  const plain = (label: string): string => widened(isSingle ? label.replace(/^S([LR])$/, 'B$1') : label)
  return labels.every(
    (label, at) => label === undefined || (!!label && plain(label) === plain(own[at] ?? '')),
  )
}

/** The other orders and layouts that as many channels can have. */
export function alternativesTo(layout: Layout): Alternative[] {
  const own = labelsOf(layout)
  const seen = new Set([own.join()])
  const orders = (['wav', 'protools', 'bs2051', 'alsa'] as const).filter((order) => {
    const key = inOrder(own, order).join()
    return !seen.has(key) && seen.add(key)
  })
  const others = standardLayoutsOf(own.length).filter(({ name }) => name !== layout.name)
  return [
    ...orders.map((map) => ({ label: `${CHANNEL_ORDERS[map].alias} order`, reading: { map } })),
    ...others.map(({ name }) => ({ label: name, reading: { layout: name } })),
  ]
}

export function guessedOrder(text: string, layout: Layout): FileLayout {
  const assumption = { text, alternatives: alternativesTo(layout), isOfOrder: true }
  return { layout, isLabelled: false, assumptions: [assumption] }
}

/** From a label for each channel, where null is one that is not heard. */
export function layoutOfNames(name: string, named: readonly (string | null)[]): FileLayout {
  const heard = named.filter((label) => label !== null)
  const isWide = heard.includes('FLC') && layoutOfLabels(heard.map(widened)).name === '9.1.6'
  const placed = layoutOfLabels(isWide ? heard.map(widened) : heard)
  const loudspeakers = [...placed.channels]
  const channels = named.map(
    (label, at) =>
      (label && loudspeakers.shift()) || {
        label: `S${at + 1}`,
        direction: { azimuthDeg: 0, elevationDeg: 0 },
        off: true,
      },
  )
  const unheard = named.flatMap((label, at) => (label ? [] : at + 1))
  const assumptions: Assumption[] = []
  if (isWide)
    assumptions.push({
      text: `${name} is taken as 9.1.6, so its Lc and Rc are the wides at ±60°.`,
      alternatives: [{ label: 'Lc and Rc at ±15°', reading: { layout: heard.join() } }],
    })
  if (unheard.length > 0)
    assumptions.push({
      ...remark(
        `${name} has a downmix beside the mix, which is left out (channel ${listOf(unheard, 'and')}).`,
      ),
      isOfOrder: true,
    })
  return { layout: { name: placed.name, channels, isByName: true }, isLabelled: true, assumptions }
}

/** WAV has no bit for a top side or a wide, so a mask leaves those channels over. */
function completed(masked: readonly string[], channels: number): Layout | undefined {
  const fitting = standardLayoutsOf(channels).filter((each) => agrees(masked, labelsOf(each)))
  const restOf = (each: Layout): string[] => labelsOf(each).slice(masked.length)
  return fitting.find((each) => !restOf(each).some((label) => LABELS.includes(label))) ?? fitting.at(0)
}

function layoutByMask(
  name: string,
  { channels, channelMask }: ChannelFacts,
  chosen: string | null,
): FileLayout {
  const masked = labelsOfMask(channelMask ?? 0)
  // Some programs mark every mono file as front left.
  if (masked.length === channels && !(channels === 1 && channelMask === 0x1))
    return { layout: layoutOfLabels(masked), isLabelled: true, assumptions: [] }
  if (masked.length === channels) return { layout: parseLayout('mono'), isLabelled: true, assumptions: [] }
  const byMask = masked.length > 0 ? completed(masked, channels) : undefined
  const layout = [chosen ? parseLayout(chosen) : undefined, byMask, ...standardLayoutsOf(channels)].find(
    (each) => each?.channels.length === channels,
  )
  if (!layout)
    throw new Refusal(
      `${name} has ${channels} channels and no channel mask or track names that place them, and no standard layout has ${channels}: list its loudspeakers as the layout.`,
    )
  const taken = `it is taken as ${layout.name}: ${labelsOf(layout).join(' ')}.`
  if (channelMask)
    return guessedOrder(
      `${name} has ${channels} channels but its channel mask places ${masked.length}, so ${taken}`,
      layout,
    )
  return channels <= 2
    ? { layout, isLabelled: false, assumptions: [] }
    : guessedOrder(`${name} does not say which channel is which, so ${taken}`, layout)
}

/** Where only some tracks have a known name, the usual order that agrees with those. */
function orderAgreeing(
  named: readonly (string | null | undefined)[],
  { layout }: FileLayout,
): Layout | undefined {
  return [layout, ...standardLayoutsOf(named.length)]
    .flatMap((each) => CHANNEL_ORDER_NAMES.map((order) => inOrder(labelsOf(each), order)))
    .filter((labels) => agrees(named, labels))
    .map(layoutOfLabels)
    .at(0)
}

/**
 * A file's layout by its track names, or else its channel mask, or else its channel count, where the `chosen` layout
 * goes before the standard ones.
 */
export function layoutOfFile(name: string, facts: ChannelFacts, chosen: string | null = null): FileLayout {
  const { channels, channelMask, tracks = [] } = facts
  const named = labelsOfRoles(Array.from({ length: channels }, (_, at) => roleOfTrack(tracks[at])))
  const known = named.filter((label) => typeof label === 'string')
  if (channels === 1 || known.length === 0) return layoutByMask(name, facts, chosen)
  const masked = labelsOfMask(channelMask ?? 0)
  const isWhole = masked.length === channels
  if (isWhole && agrees(named, masked) && !named.includes('WL')) return layoutByMask(name, facts, chosen)

  if (named.every((label) => label !== undefined) && new Set(known).size === known.length) {
    const byNames = layoutOfNames(name, named)
    if (agrees(masked, labelsOf(byNames.layout))) return byNames
    const conflict = {
      text: `The track names of ${name} disagree with its channel mask, and the names are followed: ${known.join(' ')}.`,
      alternatives: isWhole
        ? [{ label: 'Follow the mask', reading: { layout: masked.join() } }]
        : alternativesTo(byNames.layout),
      isOfOrder: true,
    }
    return { ...byNames, assumptions: [...byNames.assumptions, conflict] }
  }
  const plain = layoutByMask(name, facts, chosen)
  if (channels === 2 || agrees(named, labelsOf(plain.layout))) return plain
  const layout = (isWhole ? undefined : orderAgreeing(named, plain)) ?? plain.layout
  return guessedOrder(
    `The track names of ${name} do not place every channel once, so it is taken as ${layout.name}: ${labelsOf(layout).join(' ')}.`,
    layout,
  )
}
