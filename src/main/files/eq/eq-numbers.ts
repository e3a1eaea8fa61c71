/** Numbers in EQ text. Each `Refusal` here is a clause, to which the reader adds the file and the line. */
import { EQ_RANGES } from '../../../shared/dsp/headphone-eq'
import { Refusal } from '../../../shared/refusal'
import { quote } from '../../../shared/stages/stack/schema-problem'
import { parseDecimal } from '../../../shared/typed-numbers'

/** Takes what the user should know about how a file was read. Only the first of each kind is kept. */
export type Note = (kind: string, text: string) => void

type Range = readonly [number, number]

/** Such as 1,200 or 20.000, where the mark may group thousands or start three decimals. */
const DOUBTFUL = /^([1-9]\d{0,2})([.,])(\d{3})$/
const GROUPED_WITH_DECIMALS = /^([1-9]\d{0,2})([.,])(\d{3})(?!\2)[.,](\d+)$/
/** No one sets a filter lower, unless a program prints three decimals. */
const LOWEST_LIKELY_HZ = 10
const HIGHEST_LIKELY_KHZ = 24

export function inRange(name: string, value: number, [min, max]: Range): number {
  if (value >= min && value <= max) return value
  throw new Refusal(`${name} must be from ${min} to ${max}, not ${Number(value.toPrecision(6))}`)
}

/** A comma is a decimal mark. */
export function numberOf(name: string, text: string, range: Range): number {
  const value = parseDecimal(text.replace(',', '.').replace(/^([+-]) /, '$1'))
  if (value === undefined) throw new Refusal(`${name} must be a number, not ${quote(text)}`)
  return inRange(name, value, range)
}

/** Reads frequencies by the way in which the rest of their file writes numbers. */
export class FrequencyReader {
  private readonly decimalMarks: Set<string>
  private readonly printsThreeDecimals: boolean
  private readonly groupsThousands: boolean

  /** `levels` are the file's gains and widths, which never reach a thousand. */
  constructor(
    frequencies: readonly string[],
    levels: readonly string[],
    private readonly note: Note,
  ) {
    const plain = frequencies.filter((text) => !DOUBTFUL.test(text))
    const decimals = [...plain, ...levels].flatMap((text) => /[.,]\d+$/.exec(text)?.[0] ?? [])
    this.decimalMarks = new Set(decimals.map((text) => text[0]))
    const wholes = frequencies.flatMap((text) => DOUBTFUL.exec(text)?.[1] ?? []).map(Number)
    const hasThree = (text: string): boolean => /^\d*[.,]\d{3}$/.test(text)
    this.printsThreeDecimals =
      plain.some(hasThree) ||
      (wholes.some((whole) => whole > 48) && plain.length === 0) ||
      (plain.length === 0 && levels.length > 0 && levels.every(hasThree))
    this.groupsThousands =
      !plain.some((text) => /^\d{4}/.test(text)) &&
      (plain.length > 0 || wholes.some((whole) => whole < LOWEST_LIKELY_HZ))
  }

  read(name: string, text: string, range: Range, isThousands = this.meansThousands(text)): number {
    const doubtful = DOUBTFUL.exec(text)
    if (!doubtful) return numberOf(name, text.replace(GROUPED_WITH_DECIMALS, '$1$3.$4'), range)
    const [, whole, mark, rest] = doubtful
    const [thousands, decimal] = [Number(whole + rest), Number(`${whole}.${rest}`)]
    const [hz, other] = isThousands ? [thousands, decimal] : [decimal, thousands]
    const isSettled = isThousands && this.decimalMarks.size > 0 && !this.decimalMarks.has(mark)
    if (!isSettled && other <= EQ_RANGES.frequencyHz[1])
      this.note(
        'marks',
        `${text} is read as ${hz} Hz, by the file's other numbers; for ${other} Hz, write ${DOUBTFUL.test(String(other)) ? `${other}0` : other}.`,
      )
    return inRange(name, hz, range)
  }

  /** A curve's frequencies rise, and that settles their marks where only one reading makes them do so. */
  readRising(texts: readonly string[]): (at: number) => number {
    const rises = (isThousands: boolean): boolean =>
      texts
        .map((text) =>
          text.replace(DOUBTFUL, isThousands ? '$1$3' : '$1.$3').replace(GROUPED_WITH_DECIMALS, '$1$3.$4'),
        )
        .map((text) => Number(text.replace(',', '.')))
        .every((hz, at, all) => at === 0 || hz >= all[at - 1])
    const [asThousands, asDecimals] = [rises(true), rises(false)]
    if (!asThousands && !asDecimals)
      this.note('order', "The curve's frequencies do not rise, so its points were sorted.")
    const isThousands = asThousands === asDecimals ? undefined : asThousands
    return (at) => this.read('a frequency', texts[at], EQ_RANGES.pointHz, isThousands)
  }

  private meansThousands(text: string): boolean {
    const [, whole, mark] = DOUBTFUL.exec(text) ?? []
    if (!mark || !this.decimalMarks.has(mark)) return this.decimalMarks.size > 0 || Number(whole) <= 48
    if (this.printsThreeDecimals) return false
    return Number(whole) < LOWEST_LIKELY_HZ || (this.groupsThousands && Number(whole) <= HIGHEST_LIKELY_KHZ)
  }
}
