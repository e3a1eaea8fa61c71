import type { Direction } from '../hrtf/direction'
import { Refusal, WrongCall } from '../refusal'

export interface Channel {
  readonly label: string
  /** Null for LFE, which is no loudspeaker: it goes to both ears unconvolved. */
  readonly direction: Direction | null
  readonly trimDb?: number
  /** The channel has no loudspeaker, and is silent. */
  readonly off?: boolean
}

export interface Layout {
  readonly name: string
  /** In the programme's order. */
  readonly channels: readonly Channel[]
}

const at = (azimuthDeg: number, elevationDeg = 0): Direction => ({ azimuthDeg, elevationDeg })

/** In the order of a WAV channel mask's bits. Angles follow ITU-R BS.2051 where it has the loudspeaker. */
const LOUDSPEAKERS = new Map<string, Direction | null>([
  ['FL', at(30)],
  ['FR', at(330)],
  ['FC', at(0)],
  ['LFE', null],
  ['BL', at(135)],
  ['BR', at(225)],
  ['FLC', at(15)],
  ['FRC', at(345)],
  ['BC', at(180)],
  ['SL', at(90)],
  ['SR', at(270)],
  ['TC', at(0, 90)],
  ['TFL', at(45, 30)],
  ['TFC', at(0, 30)],
  ['TFR', at(315, 30)],
  ['TBL', at(135, 30)],
  ['TBC', at(180, 30)],
  ['TBR', at(225, 30)],
])
export const LABELS = [...LOUDSPEAKERS.keys()]

/** Where a single pair of surrounds stands, whether the file calls them side or back (ITU-R BS.775). */
const SINGLE_SURROUNDS = new Map([
  ['BL', at(110)],
  ['SL', at(110)],
  ['BR', at(250)],
  ['SR', at(250)],
])

/** The first mask is the one assumed where a file has none. */
const NAMED_MASKS = new Map([
  ['mono', [0x4]],
  ['stereo', [0x3]],
  ['5.0', [0x37, 0x607]],
  ['5.1', [0x3f, 0x60f]],
  ['7.0', [0x637]],
  ['7.1', [0x63f]],
  ['7.1.4', [0x2d63f]],
])

/** The seven loudspeakers of Yao and Chen, whose rears stand at ±150°, and the same with LFE. */
const PAPER_LAYOUTS = new Map([
  ['7.0-paper', '7.0'],
  ['7.1-paper', '7.1'],
])
const PAPER_REARS = new Map([
  ['BL', at(150)],
  ['BR', at(210)],
])

export const LAYOUT_NAMES = [...NAMED_MASKS.keys(), ...PAPER_LAYOUTS.keys()]

/** One of `LABELS`, or S1 to S64 for a loudspeaker of the user's own, which stands ahead until it is placed. */
export function isLabel(text: string): boolean {
  return LOUDSPEAKERS.has(text) || /^S([1-9]|[1-5]\d|6[0-4])$/.test(text)
}

export function isLayout(text: string): boolean {
  return LAYOUT_NAMES.includes(text.trim().toLowerCase()) || splitLabels(text).every(isLabel)
}

export function splitLabels(text: string): string[] {
  return text
    .toUpperCase()
    .trim()
    .split(/[\s,]+/)
}

/** One of `LAYOUT_NAMES`, or the channels' labels in the file's order, such as `FL,FC,FR,SL,SR,LFE`. */
export function parseLayout(text: string): Layout {
  const name = text.trim().toLowerCase()
  const standard = PAPER_LAYOUTS.get(name)
  if (standard) {
    const channels = parseLayout(standard).channels.map(({ label, direction }) => ({
      label,
      direction: PAPER_REARS.get(label) ?? direction,
    }))
    return { name, channels }
  }
  const masks = NAMED_MASKS.get(name)
  if (masks) return layoutOfLabels(labelsOfMask(masks[0]))
  const labels = splitLabels(text)
  if (!labels.every(isLabel))
    throw new WrongCall(
      `"${text}" is not a layout: use ${LAYOUT_NAMES.join(', ')}, or list the channels from ${LABELS.join(',')} and S1 to S64.`,
    )
  return layoutOfLabels(labels)
}

/**
 * A file's layout by its channel mask, or else by its channel count, where the `chosen` layout goes before the
 * standard ones. `warning` says why a mask was set aside.
 */
export function layoutOfFile(
  fileName: string,
  { channels, channelMask }: { channels: number; channelMask: number | null },
  chosen: string | null = null,
): { layout: Layout; warning: string | null } {
  const labels = labelsOfMask(channelMask ?? 0)
  // Some programs mark every mono file as front left.
  if (channels === 1 && channelMask === 0x1) return { layout: parseLayout('mono'), warning: null }
  if (labels.length === channels) return { layout: layoutOfLabels(labels), warning: null }
  const layout = [...(chosen ? [chosen] : []), ...LAYOUT_NAMES]
    .map(parseLayout)
    .find((named) => named.channels.length === channels)
  if (!layout)
    throw new Refusal(
      `${fileName} has ${channels} channels and no channel mask that places them, which fits none of the layouts ${[...NAMED_MASKS.keys()].join(', ')}.`,
    )
  const warning = channelMask
    ? `${fileName} has ${channels} channels but its channel mask places ${labels.length}, so it is taken as ${layout.name}.`
    : null
  return { layout, warning }
}

export function directionsOf(layout: Layout): (Direction | null)[] {
  return layout.channels.map((channel) => channel.direction)
}

function labelsOfMask(mask: number): string[] {
  return LABELS.filter((_, bit) => mask & (1 << bit))
}

function layoutOfLabels(labels: string[]): Layout {
  const has = (...wanted: string[]): boolean => wanted.some((label) => labels.includes(label))
  const singleSurrounds = !(has('SL', 'SR') && has('BL', 'BR'))
  const mask = labels.reduce((bits, label) => bits | (1 << LABELS.indexOf(label)), 0)
  const name = LAYOUT_NAMES.find((named) => NAMED_MASKS.get(named)?.includes(mask))
  return {
    name: name && new Set(labels).size === labels.length ? name : labels.join(','),
    channels: labels.map((label) => ({
      label,
      direction:
        (singleSurrounds ? SINGLE_SURROUNDS.get(label) : null) ??
        (LOUDSPEAKERS.has(label) ? (LOUDSPEAKERS.get(label) ?? null) : at(0)),
    })),
  }
}
