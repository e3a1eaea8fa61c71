import type { Command } from 'commander'
import { Refusal, WrongCall } from '../../../shared/refusal'
import { CHANNEL_ORDER_NAMES } from '../../../shared/render/channel-orders'
import {
  isLabel,
  isLayout,
  type Layout,
  LAYOUT_NAMES,
  notALayout,
  splitLabels,
} from '../../../shared/render/layouts'
import {
  arrange,
  LFE_LOW_PASS_RANGE_HZ,
  type LoudspeakerSetup,
  loudspeakersOf,
  type Place,
  refuseMap,
  TRIM_RANGE_DB,
} from '../../../shared/render/loudspeaker-setup'
import { withRange } from './help-text'
import { numberOption } from './options'

type Placed = readonly [label: string, place: Place]

export interface LoudspeakerOptions {
  readonly layout?: string
  readonly speaker?: Placed[]
  readonly map?: LoudspeakerSetup['map']
  readonly lfeGain?: number
  readonly lfeLowPass?: number | 'off'
}

const PLACE_RANGES = new Map<string, { min: number; max: number }>([
  ['azimuthDeg', { min: -360, max: 360 }],
  ['elevationDeg', { min: -90, max: 90 }],
  ['trimDb', TRIM_RANGE_DB],
])

function parseSpeaker(text: string, earlier: Placed[] = []): Placed[] {
  const [, name = '', rest = ''] = /^([^:]*):(.*)$/s.exec(text) ?? []
  const label = name.trim().toUpperCase()
  const wrong = new WrongCall(
    `--speaker needs a loudspeaker and any of ${[...PLACE_RANGES.keys()].join(', ')}, such as BL:azimuthDeg=150,trimDb=-2, not ${JSON.stringify(text)}.`,
  )
  if (label === 'LFE') throw new WrongCall('LFE has no place: set its level with --lfe-gain.')
  if (!isLabel(label)) throw wrong
  const entries = rest.split(',').map((pair): [string, number] => {
    const [key, value, extra] = pair.split('=').map((part) => part.trim()) as (string | undefined)[]
    const range = PLACE_RANGES.get(key ?? '')
    if (!key || !range || value === undefined || extra !== undefined) throw wrong
    return [key, numberOption(`${key} of ${label}`, range.min, range.max)(value)]
  })
  return [...earlier, [label, Object.fromEntries(entries)]]
}

function parseMap(text: string): LoudspeakerSetup['map'] {
  const word = text.toLowerCase().replace(/[\s.-]/g, '')
  const preset = (['source', ...CHANNEL_ORDER_NAMES] as const).find((name) => name === word)
  if (preset) return preset
  const labels = splitLabels(text).map((label) => (label === 'OFF' ? null : label))
  if (labels.every((label) => label === null || isLabel(label))) return labels
  throw new WrongCall(
    `${JSON.stringify(text)} is not a channel map: use source, ${CHANNEL_ORDER_NAMES.join(', ')}, or a loudspeaker or "off" for each channel.`,
  )
}

function parseLowPass(text: string): number | 'off' {
  const { min, max } = LFE_LOW_PASS_RANGE_HZ
  return text === 'off' ? text : numberOption('--lfe-low-pass', min, max)(text)
}

/** `fields` are the names of Ambisonics that `--layout` takes too. */
export function withLoudspeakerOptions(command: Command, fields: readonly string[] = []): Command {
  return command
    .option(
      '--layout <layout>',
      `${[...LAYOUT_NAMES, ...fields].join(', ')}, or the channels in order, such as FL,FC,FR,SL,SR,LFE; a smaller layout folds the mix down (default: the project's, or the file's own)`,
      (text: string) => {
        if (isLayout(text) || fields.includes(text.trim().toLowerCase())) return text
        throw notALayout(text, fields)
      },
    )
    .option(
      '--speaker <place>',
      'move or trim a loudspeaker, such as BL:azimuthDeg=150,elevationDeg=10,trimDb=-2 (repeatable)',
      parseSpeaker,
    )
    .option(
      '--map <order>',
      `the file's channel order: source, ${CHANNEL_ORDER_NAMES.join(', ')}, or a loudspeaker or "off" for each channel`,
      parseMap,
    )
    .option(
      '--lfe-gain <dB>',
      "further gain of the LFE channel (default: the project's, or 0)",
      numberOption('--lfe-gain', -120, 120),
    )
    .option(
      '--lfe-low-pass <Hz>',
      'corner of the LFE low-pass, or "off" (default: the project\'s, or off)',
      withRange(LFE_LOW_PASS_RANGE_HZ.min, LFE_LOW_PASS_RANGE_HZ.max, parseLowPass),
    )
}

/** The flags over the project. `--layout` starts afresh, without the project's places and map. */
export function setupOf(options: LoudspeakerOptions, stored: LoudspeakerSetup): LoudspeakerSetup {
  const base: LoudspeakerSetup =
    options.layout === undefined ? stored : { ...stored, layout: options.layout, places: {}, map: 'source' }
  const places = { ...base.places }
  for (const [label, place] of options.speaker ?? []) places[label] = { ...places[label], ...place }
  const lowPass = options.lfeLowPass ?? base.lfeLowPassHz
  return {
    layout: base.layout,
    places,
    map: options.map ?? base.map,
    lfeGainDb: options.lfeGain ?? base.lfeGainDb,
    lfeLowPassHz: lowPass === 'off' ? null : lowPass,
  }
}

/** `arrange`, but a flag that can have no effect is refused. */
export function arrangeAsAsked(
  name: string,
  source: Layout,
  setup: LoudspeakerSetup,
  options: LoudspeakerOptions,
): Layout {
  const { map = 'source', speaker, lfeGain, lfeLowPass } = options
  refuseMap(name, source, map)
  if (source.field && (speaker ?? lfeGain ?? lfeLowPass) !== undefined)
    throw new Refusal(`${name} is taken as Ambisonics, which has no loudspeakers and no LFE to set.`)
  if (source.field) return source
  const listed = Array.isArray(options.map) ? options.map : null
  if (listed && listed.length !== source.channels.length)
    throw new Refusal(`--map lists ${listed.length} channels, but ${name} has ${source.channels.length}.`)
  const present = loudspeakersOf(source, setup).map(({ label }) => label)
  const layout = arrange(source, setup)
  const absent =
    options.speaker?.find(([label]) => !present.includes(label))?.[0] ??
    listed?.find(
      (label, index) => label !== null && (layout.channels[index].off ?? layout.channels[index].fold),
    )
  if (absent) throw new Refusal(`The layout has no loudspeaker ${absent}: it has ${present.join(', ')}.`)
  return layout
}
