import { SaxesParser } from 'saxes'

/** An element, by its name without a prefix. */
export interface Element {
  readonly name: string
  readonly attributes: Readonly<Partial<Record<string, string>>>
  readonly children: Element[]
  text: string
}

/** What is wrong with a file's ADM, as the end of a sentence. Whoever knows the file makes it a refusal. */
export class AdmFault extends Error {}

const MOST_ELEMENTS = 1_000_000
const MOST_DEPTH = 64

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1)

/** Builds elements from XML that comes in pieces. saxes reads no DTD and knows only XML's five entities. */
export class TreeBuilder {
  readonly root: Element = { name: '', attributes: {}, children: [], text: '' }
  private readonly open = [this.root]
  private readonly parser: SaxesParser<{ fragment: boolean; position: false; xmlns: false }>
  private elements = 0

  constructor(fragment: boolean) {
    const { open } = this
    const parser = (this.parser = new SaxesParser({ fragment, position: false, xmlns: false }))
    const addText = (text: string): void => {
      const element = open[open.length - 1]
      if (element.children.length === 0) element.text += text
    }
    parser.on('opentag', ({ name, attributes }) => {
      if (++this.elements > MOST_ELEMENTS || open.length > MOST_DEPTH)
        throw new AdmFault(
          `it has over ${MOST_ELEMENTS} elements beside its objects' blocks, or ${MOST_DEPTH} levels`,
        )
      const element = { name: localName(name), attributes, children: [], text: '' }
      open[open.length - 1].children.push(element)
      open.push(element)
    })
    parser.on('closetag', () => open.pop())
    parser.on('text', addText)
    parser.on('cdata', addText)
    parser.on('error', ({ message }) => {
      throw new AdmFault(`its XML is not well-formed (${quoted(message.replace(/\.$/, ''), '')})`)
    })
  }

  /** The innermost element that is still open. */
  get current(): Element {
    return this.open[this.open.length - 1]
  }

  write(text: string): this {
    this.parser.write(text)
    return this
  }

  close(): Element {
    this.parser.close()
    return this.root
  }
}

/** A file's own text within a message: short, and on one line. */
export function quoted(text: string, mark = '"'): string {
  const plain = text.replace(/[\s\p{C}]+/gu, ' ').trim()
  return `${mark}${plain.length > 60 ? `${plain.slice(0, 60)}…` : plain}${mark}`
}

export function childrenOf({ children }: Element, name: string): Element[] {
  return children.filter((child) => child.name === name)
}

export function childOf({ children }: Element, name: string): Element | undefined {
  return children.find((child) => child.name === name)
}

const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i

export function numberOf(text: string, what: string, least = -Infinity, most = Infinity): number {
  const value = DECIMAL.test(text) ? Number(text) : NaN
  if (!Number.isFinite(value)) throw new AdmFault(`${what} is ${quoted(text)}, which is not a number`)
  // A writer's rounding may put a value just out of its range.
  if (value < least - 1e-4 || value > most + 1e-4)
    throw new AdmFault(`${what} is ${value}, which is ${value < least ? `below ${least}` : `above ${most}`}`)
  return Math.max(least, Math.min(most, value))
}

export function flagOf({ name, text }: Element): boolean {
  const word = text.trim()
  if (word === '1' || word === 'true') return true
  if (word === '0' || word === 'false') return false
  throw new AdmFault(`${name} is ${quoted(text)}, which is neither 0 nor 1`)
}

const CLOCK = /^\s*(\d+):(\d\d?):(\d\d?(?:\.\d+)?)\s*$/
const FRACTION = /^\s*(?:(\d+):(\d\d?):(\d\d?)\.)?(\d+)S(\d+)\s*$/

/** `hh:mm:ss.fffff`, `hh:mm:ss.nSd` or `nSd`, where n/d is in seconds. */
export function secondsOf(text: string, what: string): number {
  const clock = CLOCK.exec(text)
  const fraction = clock ? null : FRACTION.exec(text)
  const [, hours = 0, minutes = 0, seconds = 0, count = 0, rate = 1] = clock ?? fraction ?? [0, NaN]
  const time = 3600 * +hours + 60 * +minutes + +seconds + +count / +rate
  if (!Number.isFinite(time)) throw new AdmFault(`${what} is ${quoted(text)}, which is not a time`)
  return time
}

/** +60 dB. Anything more is damage. */
const LARGEST_GAIN = 1000

export function gainOf(element: Element | undefined): number {
  if (!element) return 1
  const unit = element.attributes.gainUnit ?? 'linear'
  if (unit === 'linear') return numberOf(element.text, 'a gain', -LARGEST_GAIN, LARGEST_GAIN)
  if (unit !== 'dB') throw new AdmFault(`a gain's unit is ${quoted(unit)}, which is neither linear nor dB`)
  return /^\s*-inf(inity)?\s*$/i.test(element.text)
    ? 0
    : 10 ** (numberOf(element.text, 'a gain in dB', -Infinity, 60) / 20)
}
