import type { Direction } from '../hrtf/direction'
import { WrongCall } from '../refusal'
import type { Field } from './ambisonics/field'

/** A loudspeaker's share of a channel that is folded down. */
export interface Feed {
  readonly label: string
  readonly direction: Direction
  readonly gain: number
}

/** Where a channel is heard. One that is folded down is the sum of its `fold`, and its own angles only stand for that. */
export type ChannelDirection = Direction & { readonly fold?: readonly Feed[] }

export interface Channel {
  readonly label: string
  /** Null for LFE, which is no loudspeaker: it goes to both ears unconvolved. */
  readonly direction: Direction | null
  readonly trimDb?: number
  /** The channel has no loudspeaker, and is silent. */
  readonly off?: boolean
  /** The channel has no loudspeaker, and these carry it. */
  readonly fold?: readonly Feed[]
}

export interface Layout {
  readonly name: string
  /** In the programme's order. */
  readonly channels: readonly Channel[]
  /** Each channel was named on its own, so no other layout of as many channels takes them in order. */
  readonly isByName?: boolean
  /** The channels are Ambisonics, and have no loudspeakers. */
  readonly field?: Field
}

/** The name of the 7.1.4 that an ADM master is panned to. */
export const ADM_LAYOUT_NAME = 'adm'
/** What four channels may be if they are not Ambisonics. */
export const QUADRAPHONIC = 'FL,FR,BL,BR'

const at = (azimuthDeg: number, elevationDeg = 0): Direction => ({ azimuthDeg, elevationDeg })

/** In the order of a WAV channel mask's bits, then four that have none. Angles follow ITU-R BS.2051 where it has the loudspeaker. */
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
  ['WL', at(60)],
  ['WR', at(300)],
  ['TSL', at(90, 30)],
  ['TSR', at(270, 30)],
])
export const STANDARD_LABELS = [...LOUDSPEAKERS.keys()]
/** Those that a channel mask can name. */
export const LABELS = STANDARD_LABELS.slice(0, 18)

/** Where a single pair of surrounds stands, whether the file calls them side or back (ITU-R BS.775). */
const SINGLE_SURROUNDS = new Map([
  ['BL', at(110)],
  ['SL', at(110)],
  ['BR', at(250)],
  ['SR', at(250)],
])

/** In WAV's order. Of two with as many channels, the first is assumed where a file does not say. */
const NAMED_LAYOUTS = new Map(
  Object.entries({
    mono: 'FC',
    stereo: 'FL FR',
    '5.0': 'FL FR FC BL BR',
    '5.1': 'FL FR FC LFE BL BR',
    '7.0': 'FL FR FC BL BR SL SR',
    '7.1': 'FL FR FC LFE BL BR SL SR',
    '7.0.2': 'FL FR FC BL BR SL SR TSL TSR',
    '7.1.2': 'FL FR FC LFE BL BR SL SR TSL TSR',
    '5.1.2': 'FL FR FC LFE BL BR TSL TSR',
    '5.1.4': 'FL FR FC LFE BL BR TFL TFR TBL TBR',
    '7.1.4': 'FL FR FC LFE BL BR SL SR TFL TFR TBL TBR',
    '9.1.6': 'FL FR FC LFE BL BR WL WR SL SR TFL TFR TBL TBR TSL TSR',
  }).map(([name, labels]) => [name, labels.split(' ')]),
)

/** The seven loudspeakers of Yao and Chen, whose rears stand at ±150°, and the same with LFE. */
const PAPER_LAYOUTS = new Map([
  ['7.0-paper', '7.0'],
  ['7.1-paper', '7.1'],
])
const PAPER_REARS = new Map([
  ['BL', at(150)],
  ['BR', at(210)],
])

export const LAYOUT_NAMES = [
  'mono',
  'stereo',
  ...[...NAMED_LAYOUTS.keys()].slice(2).sort(),
  ...PAPER_LAYOUTS.keys(),
]

export const STANDARD_LAYOUTS: readonly Layout[] = [...NAMED_LAYOUTS.values()].map(layoutOfLabels)

/** The likeliest first. */
export function standardLayoutsOf(channels: number): Layout[] {
  return STANDARD_LAYOUTS.filter((layout) => layout.channels.length === channels)
}

export function isLayoutName(text: string): boolean {
  return LAYOUT_NAMES.includes(text.trim().toLowerCase())
}

/** One of `STANDARD_LABELS`, or S1 to S64 for a loudspeaker of the user's own, which stands ahead until it is placed. */
export function isLabel(text: string): boolean {
  return LOUDSPEAKERS.has(text) || /^S([1-9]|[1-5]\d|6[0-4])$/.test(text)
}

export function isLayout(text: string): boolean {
  return isLayoutName(text) || splitLabels(text).every(isLabel)
}

export function splitLabels(text: string): string[] {
  return text
    .toUpperCase()
    .trim()
    .split(/[\s,]+/)
}

export function notALayout(text: string, otherNames: readonly string[] = []): WrongCall {
  return new WrongCall(
    `"${text}" is not a layout: use ${[...LAYOUT_NAMES, ...otherNames].join(', ')}, or list the channels from ${STANDARD_LABELS.join(',')} and S1 to S64.`,
  )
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
  const labels = NAMED_LAYOUTS.get(name) ?? splitLabels(text)
  if (!labels.every(isLabel)) throw notALayout(text)
  return layoutOfLabels(labels)
}

export function directionsOf(layout: Layout): (ChannelDirection | null)[] {
  return layout.channels.map(({ direction, fold }) =>
    direction && fold ? { ...direction, fold } : direction,
  )
}

export function labelsOf({ channels }: Layout): string[] {
  return channels.map(({ label }) => label)
}

export function labelsOfMask(mask: number): string[] {
  return LABELS.filter((_, bit) => mask & (1 << bit))
}

/** A single pair of surrounds may be called side, and a single pair of tops front, as a channel mask has to. */
function nameOf(labels: readonly string[]): string | undefined {
  const keyOf = (some: readonly string[]): string => [...some].sort().join()
  const usual = labels
    .map((label) => (labels.includes('BL') ? label : label.replace(/^S([LR])$/, 'B$1')))
    .map((label) => (labels.includes('TBL') ? label : label.replace(/^TF([LR])$/, 'TS$1')))
  return [...NAMED_LAYOUTS].find(([, named]) => keyOf(named) === keyOf(usual))?.[0]
}

export function layoutOfLabels(labels: readonly string[]): Layout {
  const has = (...wanted: string[]): boolean => wanted.some((label) => labels.includes(label))
  const singleSurrounds = !(has('SL', 'SR') && has('BL', 'BR'))
  return {
    name: nameOf(labels) ?? labels.join(','),
    channels: labels.map((label) => ({
      label,
      direction:
        (singleSurrounds ? SINGLE_SURROUNDS.get(label) : null) ??
        (LOUDSPEAKERS.has(label) ? (LOUDSPEAKERS.get(label) ?? null) : at(0)),
    })),
  }
}
