import { Refusal } from '../../refusal'
import { countOf, listOf } from '../../words'
import { channelsOfOrder, FUMA_CHANNELS, FUMA_LETTERS, gainToSn3d, orderOfChannel } from './harmonics'

export const FIELD_NAMES = ['ambix', 'fuma'] as const
export type FieldName = (typeof FIELD_NAMES)[number]
export const FIELD_TITLES: Readonly<Record<FieldName, string>> = { ambix: 'AmbiX', fuma: 'FuMa' }
export const HIGHEST_ORDER = 7

/** `[AmbiX channel][the file's channel]` */
export type FieldMatrix = readonly (readonly number[])[]

/** Ambisonics in a file. Whatever it is stored as, it is played as AmbiX. */
export interface Field {
  readonly name: FieldName
  readonly order: number
  /** Absent where the file is AmbiX as it stands. */
  readonly matrix?: FieldMatrix
}

const AMBIX_COUNTS = Array.from({ length: HIGHEST_ORDER }, (_, order) => channelsOfOrder(order + 1))

export function fieldNameOf(text: string): FieldName | undefined {
  return FIELD_NAMES.find((name) => name === text.trim().toLowerCase())
}

/** The formats that have a whole order in this many channels. */
export function fieldNamesOf(channels: number): FieldName[] {
  return AMBIX_COUNTS.includes(channels) ? FIELD_NAMES.slice(0, channels <= FUMA_LETTERS.length ? 2 : 1) : []
}

/** From each of the file's channels' ACN, and its gain to SN3D. */
export function fieldOfChannels(
  name: FieldName,
  numbers: readonly number[],
  gainOf: (acn: number) => number,
): Field {
  const order = orderOfChannel(Math.max(...numbers))
  const matrix = Array.from({ length: channelsOfOrder(order) }, (_, acn) =>
    numbers.map((each) => (each === acn ? gainOf(acn) : 0)),
  )
  const isPlain = matrix.every((row, acn) => row[acn] === 1)
  return { name, order, ...(!isPlain && { matrix }) }
}

export function fumaFieldOf(letters: string): Field {
  const numbers = [...letters].map((letter) => FUMA_CHANNELS[FUMA_LETTERS.indexOf(letter)])
  return fieldOfChannels('fuma', numbers, (acn) => gainToSn3d(acn, 'FuMa'))
}

export function fieldOf(name: FieldName, channels: number, fileName: string): Field {
  const counts = AMBIX_COUNTS.filter((count) => fieldNamesOf(count).includes(name))
  if (!counts.includes(channels))
    throw new Refusal(
      `${fileName} has ${countOf(channels, 'channel')}, but ${FIELD_TITLES[name]} has ${listOf(counts, 'or')}.`,
    )
  return name === 'fuma'
    ? fumaFieldOf(FUMA_LETTERS.slice(0, channels))
    : { name, order: orderOfChannel(channels - 1) }
}

/** "first-order AmbiX" */
export function describeField({ name, order }: Pick<Field, 'name' | 'order'>): string {
  return `${['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh'][order - 1]}-order ${FIELD_TITLES[name]}`
}
