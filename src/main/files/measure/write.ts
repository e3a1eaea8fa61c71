/** A measurement's room responses and seatings as files. */
import { resolve } from 'node:path'
import type { Dataset, File } from 'h5wasm/node'
import type { HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import { nearestIndex } from '../../../shared/hrtf/grid'
import { EARS, type HrirPair, type HrtfSet, viewOf } from '../../../shared/hrtf/hrtf-set'
import { firstAt } from '../../../shared/measure/directions'
import { SPEAKER_AZIMUTHS_DEG, SPEAKER_NAMES, type SpeakerName } from '../../../shared/measure/plans'
import type { Measurement } from '../../../shared/measure/results'
import type { Take } from '../../../shared/measure/take'
import { Refusal } from '../../../shared/refusal'
import { applyStack } from '../../../shared/stages/stack/stack'
import { listOf } from '../../../shared/words'
import { startTempFile, writeAtomically } from '../disk/atomic-write'
import { HESUVI_CHANNELS } from '../export/channels'
import { writeCheckedFiles, writeCheckedSofa } from '../export/write'
import { asFileRefusal } from '../disk/file-errors'
import { attributesToWrite } from '../sofa/attributes'
import { withHdf5 } from '../sofa/library'

const noWait = (): Promise<void> => Promise.resolve()

export function roomOrRefuse({ room }: Measurement): HrtfSet {
  if (!room) throw new Refusal('There are no room responses to write, since no loudspeaker was recorded.')
  return room
}

export function writeRoomSofa(path: string, measurement: Measurement): Promise<void> {
  return writeCheckedSofa(path, roomOrRefuse(measurement), noWait)
}

/** By name, or else by Impulcifer's direction for that name. */
export function sevenOrRefuse({ takes }: Measurement): Record<SpeakerName, Take> {
  const found = SPEAKER_NAMES.map((name) => ({
    name,
    take:
      takes.find((take) => take.name === name) ??
      firstAt(takes, { azimuthDeg: SPEAKER_AZIMUTHS_DEG[name], elevationDeg: 0 }),
  }))
  const missing = found.filter(({ take }) => !take).map(({ name }) => name)
  if (missing.length > 0)
    throw new Refusal(
      `A HeSuVi file needs seven loudspeakers, and there is no take of ${listOf(missing, 'or')}.`,
    )
  return Object.fromEntries(found.map(({ name, take }) => [name, take])) as Record<SpeakerName, Take>
}

/** With the headphone EQ, if the headphones were measured. */
export function writeRoomHesuvi(path: string, measurement: Measurement): Promise<void> {
  const [takes, room, eq] = [
    sevenOrRefuse(measurement),
    roomOrRefuse(measurement),
    measurement.headphones?.room,
  ]
  const heard = applyStack(viewOf(room), eq ? [{ type: 'headphones', enabled: true, eq }] : [])
  const channels = HESUVI_CHANNELS.map(
    ([name, ear]) => heard.pair(nearestIndex(room.positions, takes[name]))[ear],
  )
  return writeCheckedFiles([{ path, channels }], room.sampleRateHz, noWait)
}

/** A measured EQ's two curves, for Equalizer APO and for Auricle. SOFA's inverse could not hold the whole sphere's boosts. */
export function writeEqText(path: string, { channels, notes }: HeadphoneEq): Promise<void> {
  const lines = channels.flatMap(({ preampDb, curves }, side) => [
    `Channel: ${side === 0 ? 'L' : 'R'}`,
    `Preamp: ${preampDb} dB`,
    ...curves.map((points) => `GraphicEQ: ${points.map((point) => point.join(' ')).join('; ')}`),
  ])
  return writeAtomically(path, [...notes.map((note) => `# ${note}`), ...lines, ''].join('\n'))
}

function writeSeatings(file: File, seatings: readonly HrirPair[], sampleRateHz: number): void {
  const taps = seatings[0].left.length
  const lengths: Record<string, number> = { I: 1, C: 3, R: 2, E: 2, N: taps, M: seatings.length }
  const addTexts = (owner: File | Dataset, texts: Record<string, string>): void => {
    for (const [name, text] of Object.entries(texts))
      owner.create_attribute(name, text, [], `A${Math.max(1, Buffer.byteLength(text))}`)
  }
  const add = (
    name: string,
    dimensions: string[],
    data: number[],
    texts: Record<string, string> = {},
  ): void => {
    const shape = dimensions.map((dimension) => lengths[dimension])
    const variable = file.create_dataset({ name, data, shape, dtype: '<d', track_order: true })
    addTexts(variable, texts)
    dimensions.forEach((dimension, axis) => variable.attach_scale(axis, `/${dimension}`))
  }
  addTexts(file, {
    ...Object.fromEntries(attributesToWrite({ Title: 'Measured headphones' }, new Date())),
    SOFAConventions: 'SimpleHeadphoneIR',
    ReceiverDescription: 'Microphones in the blocked ear canals',
    EmitterDescription: "The headphones' drivers",
    SourceDescription: '',
    SourceManufacturer: '',
    SourceModel: '',
    SourceURI: '',
  })
  for (const [name, length] of Object.entries(lengths))
    file
      .create_dataset({ name, data: new Float32Array(length), shape: [length], dtype: '<f' })
      .make_scale(`This is a netCDF dimension but not a netCDF variable.${String(length).padStart(10)}`)
  const [cartesian, atTheEars] = [{ Type: 'cartesian', Units: 'metre' }, [0, 0.09, 0, 0, -0.09, 0]]
  add('ListenerPosition', ['I', 'C'], [0, 0, 0], cartesian)
  add('ReceiverPosition', ['R', 'C', 'I'], atTheEars, cartesian)
  add('SourcePosition', ['I', 'C'], [0, 0, 0], { Type: 'spherical', Units: 'degree, degree, metre' })
  add('EmitterPosition', ['E', 'C', 'I'], atTheEars, cartesian)
  add('Data.SamplingRate', ['I'], [sampleRateHz], { Units: 'hertz' })
  add('Data.Delay', ['I', 'R'], [0, 0])
  add(
    'Data.IR',
    ['M', 'R', 'N'],
    seatings.flatMap((pair) => EARS.flatMap((ear) => [...pair[ear]])),
  )
}

/** SimpleHeadphoneIR, with a measurement for each seating. */
export async function writeHeadphoneSofa(
  path: string,
  seatings: readonly HrirPair[],
  sampleRateHz: number,
): Promise<void> {
  const temp = startTempFile(path)
  try {
    await withHdf5((hdf5) => {
      try {
        const file = new hdf5.File(resolve(temp.path), 'w', { track_order: true, libver: ['v108', 'v108'] })
        writeSeatings(file, seatings, sampleRateHz)
        file.close()
      } catch (cause) {
        throw new Refusal(`Cannot write ${path}: check that the disk has room for it.`, { cause })
      }
    })
    temp.commit()
  } catch (error) {
    throw asFileRefusal(error, path, 'write')
  } finally {
    temp.discard()
  }
}
