/** Recognises Ambisonics: by what a file declares, or else by its channel count. */
import { extname } from 'node:path'
import { Refusal } from '../../../shared/refusal'
import {
  describeField,
  type Field,
  FIELD_TITLES,
  type FieldName,
  fieldNamesOf,
  fieldOf,
  fieldOfChannels,
  fumaFieldOf,
  HIGHEST_ORDER,
} from '../../../shared/render/ambisonics/field'
import {
  channelsOfOrder,
  FUMA_LETTERS,
  gainToSn3d,
  orderOfChannel,
} from '../../../shared/render/ambisonics/harmonics'
import { type Alternative, type Assumption, remark } from '../../../shared/render/assumptions'
import type { FileLayout } from '../../../shared/render/file-layout'
import { type Layout, parseLayout, QUADRAPHONIC, standardLayoutsOf } from '../../../shared/render/layouts'
import { countOf } from '../../../shared/words'
import type { IxmlTrack } from '../wav/ixml'
import { openWav, type WavFile } from '../wav/reader'
import { type CoreAudioFacts, tagOf } from './core-audio-layout'

const AMB_SUBFORMAT = /^0000000[13]-0721-11d3-8644-c8c1ca000000$/
/** What such a file holds if it has fewer orders in height than round the horizon. */
const MIXED_ORDERS = ['WXY', 'WXYUV', 'WXYZUV', 'WXYUVPQ', 'WXYZUVPQ', 'WXYZRSTUVPQ']
/** libambix's present identifier and its first. */
const AMBIX_UUIDS = [Buffer.from('1ad318c300e55576be2d0dca2460bc89', 'hex'), Buffer.from('IEM.AT/AMBIX/XML')]
const CORE_AUDIO_TAG = { bFormat: 107, sn3d: 190, n3d: 191 }
const LEVEL_TOLERANCE = 0.15
const SAMPLED_BLOCKS = 12
const SAMPLED_FRAMES = 4096

function fieldAlternatives(channels: number, except?: FieldName): Alternative[] {
  return fieldNamesOf(channels)
    .filter((name) => name !== except)
    .map((layout) => ({ label: FIELD_TITLES[layout], reading: { layout } }))
}

/** The channels as they are played: W, Y, Z and X, and the others by their ACN. */
function layoutOfField(field: Field): Layout {
  const channels = Array.from({ length: channelsOfOrder(field.order) }, (_, acn) => ({
    label: 'WYZX'[acn] ?? String(acn),
    direction: null,
  }))
  return { name: field.name, channels, field }
}

export function declared(field: Field, ...assumptions: Assumption[]): FileLayout {
  const { matrix } = field
  return {
    layout: layoutOfField(field),
    isLabelled: true,
    assumptions,
    ...(matrix && { conversion: { matrix } }),
  }
}

function assumed(field: Field, channels: number, reason: string): FileLayout {
  const alternatives = [
    ...fieldAlternatives(channels, field.name),
    ...(channels === 4 ? [{ label: 'Quadraphonic', reading: { layout: QUADRAPHONIC } }] : []),
    ...standardLayoutsOf(channels).map(({ name }) => ({ label: name, reading: { layout: name } })),
  ]
  return declared(field, { text: `${reason}, so it is taken as ${describeField(field)}.`, alternatives })
}

/** Nuendo numbers its tracks, as in ACN0-FOA. Recorders use letters, in the order of the format. */
export function fieldOfTracks(
  name: string,
  tracks: readonly (IxmlTrack | null | undefined)[],
): FileLayout | null {
  const channels = tracks.length
  if (fieldNamesOf(channels).length === 0) return null
  const found = (pattern: RegExp): (string | undefined)[] =>
    tracks.map((track) => (pattern.exec(track?.function ?? '') ?? pattern.exec(track?.name ?? ''))?.[1])
  const numbers = found(/(?:^|[^a-z])ACN[ _-]?(\d+)/i).map(Number)
  if (numbers.every((number) => number < channels) && new Set(numbers).size === channels)
    return declared(fieldOfChannels('ambix', numbers, () => 1))
  const letters = found(/(?:^|[ ._-])([K-Z])(?:-SOUNDFIELD)?$/i)
    .map((letter) => letter?.toUpperCase() ?? '?')
    .join('')
  const format = letters === 'WYZX' ? 'ambix' : letters === FUMA_LETTERS.slice(0, channels) ? 'fuma' : null
  return (
    format &&
    assumed(
      fieldOf(format, channels, name),
      channels,
      `The tracks of ${name} are named ${[...letters].join(' ')}`,
    )
  )
}

function ambOf(name: string, channels: number): FileLayout {
  const letters = MIXED_ORDERS.find(({ length }) => length === channels)
  if (!letters) return declared(fieldOf('fuma', channels, name))
  return declared(
    fumaFieldOf(letters),
    remark(`${name} holds ${letters}, and the other channels of its order are taken as silent.`),
  )
}

export function fieldOfWav(name: string, { header, channels, channelMask }: WavFile): FileLayout | null {
  if (AMB_SUBFORMAT.test(header.subformat ?? '')) return ambOf(name, channels)
  const byTracks = fieldOfTracks(name, header.ixml.tracks)
  if (byTracks || extname(name).toLowerCase() !== '.amb' || fieldNamesOf(channels).length === 0)
    return byTracks
  const reason = `${name} is named as a B-format file${channelMask ? ', though it has a channel mask' : ''}`
  return assumed(fieldOf('fuma', channels, name), channels, reason)
}

/** Rows and columns as 32-bit integers, then the rows' floats. libambix writes them in the audio's byte order. */
function fieldOfMatrix(name: string, chunk: Buffer, channels: number): FileLayout {
  const data = new DataView(chunk.buffer, chunk.byteOffset, chunk.length)
  const isLittle = chunk.length >= 8 && data.getUint32(0) > 0xffff
  const [rows, columns] =
    chunk.length < 8 ? [0, 0] : [data.getUint32(0, isLittle), data.getUint32(4, isLittle)]
  const order = Math.sqrt(rows) - 1
  if (Number.isInteger(order) && order > HIGHEST_ORDER)
    throw new Refusal(`${name} is AmbiX of order ${order}; Auricle plays up to order ${HIGHEST_ORDER}.`)
  const damaged = new Refusal(
    `${name} has an AmbiX matrix that is damaged, or does not fit its ${countOf(channels, 'channel')}.`,
  )
  if (
    !Number.isInteger(order) ||
    order < 1 ||
    columns < 1 ||
    columns > channels ||
    chunk.length < 8 + 4 * rows * columns
  )
    throw damaged
  const matrix = Array.from({ length: channelsOfOrder(order) }, (_, row) =>
    Array.from({ length: channels }, (_, column) =>
      column < columns ? data.getFloat32(8 + 4 * (row * columns + column), isLittle) : 0,
    ),
  )
  if (!matrix.flat().every((gain) => Math.abs(gain) <= 1000)) throw damaged
  const extra = remark(
    `${name} has ${countOf(channels - columns, 'channel')} beside its Ambisonics, which Auricle leaves out.`,
  )
  return declared({ name: 'ambix', order, matrix }, ...(columns < channels ? [extra] : []))
}

export function fieldOfCoreAudio(name: string, facts: CoreAudioFacts, channels: number): FileLayout | null {
  const chunk = facts.uuids.find((body) => AMBIX_UUIDS.some((uuid) => uuid.equals(body.subarray(0, 16))))
  if (chunk) return fieldOfMatrix(name, chunk.subarray(16), channels)
  const tag = tagOf(facts)
  if (tag === CORE_AUDIO_TAG.bFormat) return declared(fieldOf('fuma', channels, name))
  if (tag !== CORE_AUDIO_TAG.sn3d && tag !== CORE_AUDIO_TAG.n3d) return null
  const numbers = Array.from(
    { length: channelsOfOrder(fieldOf('ambix', channels, name).order) },
    (_, acn) => acn,
  )
  return declared(
    fieldOfChannels('ambix', numbers, (acn) => gainToSn3d(acn, tag === CORE_AUDIO_TAG.n3d ? 'N3D' : 'SN3D')),
  )
}

function powersOf(path: string): Float64Array {
  const source = openWav(path)
  try {
    const { channels } = source
    const [block, powers] = [new Float32Array(channels * SAMPLED_FRAMES), new Float64Array(channels)]
    for (let at = 0; at < SAMPLED_BLOCKS; at++) {
      source.seek(at * Math.max(SAMPLED_FRAMES, Math.floor(source.frames / SAMPLED_BLOCKS)))
      const count = channels * source.read(block, SAMPLED_FRAMES)
      for (let sample = 0; sample < count; sample++) powers[sample % channels] += block[sample] ** 2
    }
    return powers
  } finally {
    source.close()
  }
}

/** In SN3D, each order of a field of unrelated sounds has as much power as W. A mix for loudspeakers hardly ever does. */
export function formatByLevels(path: string): FieldName | undefined {
  const powers = powersOf(path)
  return fieldNamesOf(powers.length).find((name) => {
    const { order, matrix } = fieldOf(name, powers.length, path)
    const byOrder = new Float64Array(order + 1)
    powers.forEach((own, acn) => {
      byOrder[orderOfChannel(acn)] +=
        matrix?.[acn].reduce((sum, gain, from) => sum + gain ** 2 * powers[from], 0) ?? own
    })
    return byOrder.every((power) => Math.abs(power / byOrder[0] - 1) < LEVEL_TOLERANCE)
  })
}

/**
 * For channels that nothing names. They are Ambisonics if their levels fit it, if no layout has as many, or if
 * `isLikely`. Otherwise Ambisonics is offered beside the loudspeakers that were assumed.
 */
export function guessedField(
  name: string,
  {
    channels,
    byLevels,
    isLikely,
  }: { channels: number; byLevels: () => FieldName | undefined; isLikely: boolean },
  chosen: string | null,
  loudspeakers: () => FileLayout,
): FileLayout {
  if (fieldNamesOf(channels).length === 0) return loudspeakers()
  const reason = `${name} does not say what its ${channels} channels are`
  const format = byLevels()
  if (format)
    return assumed(
      fieldOf(format, channels, name),
      channels,
      `${reason}, but their levels fit ${FIELD_TITLES[format]}`,
    )
  const isChosen = chosen !== null && parseLayout(chosen).channels.length === channels
  if (!isChosen && (isLikely || standardLayoutsOf(channels).length === 0))
    return assumed(fieldOf('ambix', channels, name), channels, reason)
  const found = loudspeakers()
  const offered = ({ alternatives, ...rest }: Assumption): Assumption => ({
    ...rest,
    alternatives: [...fieldAlternatives(channels), ...alternatives],
  })
  return { ...found, assumptions: found.assumptions.map(offered) }
}
