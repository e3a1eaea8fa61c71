/** Headphone EQ as AutoEq, Room EQ Wizard and Equalizer APO write it. */
import { parse } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import {
  EQ_MOST,
  EQ_RANGES,
  type EqChannel,
  type EqCurve,
  type EqFilter,
  type HeadphoneEq,
} from '../../../shared/dsp/headphone-eq'
import { plainCharacters } from '../../../shared/plain-characters'
import { Refusal } from '../../../shared/refusal'
import { quote } from '../../../shared/stages/stack/schema-problem'
import { isSameFile } from '../disk/same-file'
import { readTextFile } from '../text/text-file'
import { type FilterContext, parseFilter } from './eq-filter'
import { namedFile } from './eq-folder'
import { readImpulses } from './eq-impulse'
import { FrequencyReader, inRange, type Note, numberOf } from './eq-numbers'
import { parseEqTable } from './eq-table'

/** Commands that change the sound in a way that no pair of curves can hold. */
const UNSUPPORTED = /^(copy|delay|if|elseif|else|endif|eval|vstplugin|loudnesscorrection) ?:/i
const OTHER_CHANNELS = /^(C|LFE|SUB|RL|RR|RC|SL|SR|[3-9]|[1-9]\d)$/
/** Any other line is a title or a remark, unless it looks like a setting that was mistyped. */
const LOOKS_LIKE_SETTING =
  /\bFc ?\d|^filter ?\d+\b|^(\S+|.{1,9}) ?: ?[+-]?[\d.,]+ ?dB$|^[^a-z]*\d -?[\d.,]+ ?;|;[ \d.,+-]+;|^(inc|conv)[a-z]* ?:? ?\S.*\.(txt|wav)$/i
const COMMAND =
  /^(filter(?= ?\d* ?:| ?\d* o(?:n|ff)\b|[^:]*: ?o(?:n|ff)\b)|preamp|graphic ?eq|(?:channels?|device|include|convolution|stage)(?= ?:))(?:(?<=filter)(?:[^:]*(?=:)| ?\d*))? ?:? ?(.*)$/i
/** Files may name each other many times over without a cycle. */
const MOST_NAMED_FILES = 64

/** Is told of each further file before it is read, and may refuse it. */
export type BeforeReading = (path: string) => void

/** Undoes what word processors, web pages and spreadsheets do to a line. */
function tidy(line: string): string {
  return plainCharacters(line)
    .replace(/\p{Cf}/gu, '')
    .replace(/[−‐‑‒–—]/g, '-')
    .replace(/#.*/, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^"(.*)"[,; ]*$/, '$1')
    .trim()
}

function commandOf(line: string): { command?: string; text: string } {
  const [, word, text = ''] = COMMAND.exec(line) ?? []
  return { command: word?.toLowerCase().replace(' ', ''), text }
}

/** A comma parts a frequency from its gain only where no space does. */
function pointsOf(text: string): string[][] {
  return text
    .split(';')
    .map((point) => point.replace(/^[ ,]+|[ ,]+$/g, ''))
    .filter((point) => point !== '')
    .map((point) => point.split(point.includes(' ') || !text.includes('.') ? /[ ,]* ,*/ : ','))
}

function parseCurve(text: string, frequencies: FrequencyReader): EqCurve {
  const points = pointsOf(text)
  const odd = points.find((words) => words.length !== 2)
  if (odd) throw new Refusal(`${quote(odd.join(' '))} is not a frequency and a gain`)
  inRange('the number of points', points.length, [1, EQ_MOST.points])
  const hzOf = frequencies.readRising(points.map(([hz]) => hz))
  return points
    .map(([, db], at): [number, number] => [hzOf(at), numberOf('a gain', db, EQ_RANGES.pointDb)])
    .sort(([first], [second]) => first - second)
}

function frequencyReaderOf(lines: readonly string[], note: Note): FrequencyReader {
  const [frequencies, levels]: string[][] = [[], []]
  for (const { command, text } of lines.map(commandOf)) {
    if (command === 'graphiceq')
      for (const [hz, db = ''] of pointsOf(text)) {
        frequencies.push(hz)
        levels.push(db)
      }
    if (command === 'filter')
      for (const [, name, number] of text.matchAll(/\b(Fc|Gain|Q|Oct) ?[+-]?([\d.,]*\d)/gi))
        (/fc/i.test(name) ? frequencies : levels).push(number)
    if (command === 'preamp') levels.push(...(/\d*[.,]\d+/.exec(text) ?? []))
  }
  return new FrequencyReader(frequencies, levels, note)
}

/** From the line as it was written, since a name may hold what `tidy` changes. */
function fileNameOf(line: string): string {
  const name = line.slice(line.indexOf(':') + 1).trim()
  return /^"([^"]*)"/.exec(name)?.[1] ?? name.replace(/(?<=\.\w+)\s+#.*|"[,;\s]*$/, '')
}

function earsOf(text: string): number[] {
  const names = text.toUpperCase().split(/[ ,]+/).filter(Boolean)
  if (names.length === 0) throw new Refusal('Channel names no channel')
  const ears = names.flatMap((name) => {
    if (name === 'ALL') return [0, 1]
    if (name === 'L' || name === '1') return [0]
    if (name === 'R' || name === '2') return [1]
    if (OTHER_CHANNELS.test(name)) return []
    throw new Refusal(`there is no channel ${quote(name)}; use L, R or all`)
  })
  return [...new Set(ears)].sort()
}

class EqReader {
  readonly channels: EqChannel[] = [0, 1].map(() => ({ preampDb: 0, filters: [], curves: [] }))
  readonly notes = new Map<string, string>()
  hasPreamp = false
  private ears = [0, 1]
  private device = 'all'
  private usedDevice: string | undefined
  /** The chosen file, then those that are being included. */
  private readonly open: string[] = []
  private namedFiles = 0

  constructor(private readonly beforeReading?: BeforeReading) {}

  readonly note: Note = (kind, text) => {
    if (!this.notes.has(kind)) this.notes.set(kind, text)
  }

  /** As in Equalizer APO, a file starts with its includer's channels, and its own choice ends with it. */
  readFile(text: string, path: string): void {
    const { ears, device } = this
    const written = text.split('\n')
    const lines = written.map(tidy)
    const context = { frequencies: frequencyReaderOf(lines, this.note), note: this.note }
    this.open.push(path)
    for (const [index, line] of lines.entries()) {
      try {
        this.readLine(line, written[index], context)
      } catch (error) {
        if (!(error instanceof Refusal)) throw error
        throw new Refusal(`${path}, line ${index + 1}: ${error.message.replace(/\.$/, '')}.`)
      }
    }
    this.open.pop()
    this.ears = ears
    this.device = device
  }

  private readLine(line: string, written: string, context: FilterContext): void {
    const { command, text } = commandOf(line)
    if (command === 'filter') this.addFilters(parseFilter(text, context))
    else if (command === 'preamp') this.addPreamp(text)
    else if (command === 'graphiceq') this.addCurve(parseCurve(text, context.frequencies))
    else if (command?.startsWith('channel')) this.ears = earsOf(text)
    else if (command === 'device') this.device = text.toLowerCase()
    else if (command === 'include') this.include(this.find(written))
    else if (command === 'convolution') this.addImpulses(written)
    else if (command === 'stage') {
      if (!/-mix/i.test(text)) throw new Refusal(`the stage ${quote(text)} is not for playback`)
    } else if (UNSUPPORTED.test(line))
      throw new Refusal(`${line.split(':')[0].trim()} cannot be part of a headphone EQ here; remove the line`)
    else if (!/^notes ?:/i.test(line) && LOOKS_LIKE_SETTING.test(line))
      throw new Refusal(
        `${quote(line)} is not a whole Preamp, Filter, GraphicEQ, Include or Convolution line`,
      )
  }

  private find(line: string): string {
    if (++this.namedFiles > MOST_NAMED_FILES)
      throw new Refusal(`an EQ may name up to ${MOST_NAMED_FILES} files`)
    const path = namedFile(fileNameOf(line), this.open[this.open.length - 1], this.open[0])
    this.beforeReading?.(path)
    return path
  }

  private include(path: string): void {
    if (this.open.some((other) => isSameFile(other, path)))
      throw new Refusal(`${path} includes itself, so the files form a cycle`)
    const text = readTextFile(path)
    if (parseEqTable(text, path))
      throw new Refusal(`${path} is a table, which cannot be included; open it by itself`)
    this.readFile(text, path)
  }

  private selected(): EqChannel[] {
    if (this.device !== 'all' && (this.usedDevice ??= this.device) !== this.device)
      throw new Refusal("this setting is for a second Device; keep only your headphones' section")
    if (this.ears.length === 0)
      this.note('channels', 'Settings for channels other than L and R are left out.')
    return this.ears.map((ear) => this.channels[ear])
  }

  private addFilters(added: readonly EqFilter[]): void {
    for (const filter of added)
      for (const { filters } of this.selected())
        inRange('the number of filters', filters.push(filter), [1, EQ_MOST.filters])
  }

  private addPreamp(text: string): void {
    const gainDb = numberOf('Preamp', text.replace(/ ?(dB)?[,; ]*$/i, ''), EQ_RANGES.gainDb)
    this.hasPreamp ||= this.ears.length > 0
    for (const channel of this.selected())
      channel.preampDb = inRange('the sum of the preamps', channel.preampDb + gainDb, EQ_RANGES.gainDb)
  }

  private addCurve(curve: EqCurve): void {
    for (const { curves } of this.selected())
      inRange('the number of GraphicEQ lines', curves.push(curve), [1, EQ_MOST.curves])
  }

  /** The file's channels go to the selected ears in turn, so the right ear alone gets the first. */
  private addImpulses(line: string): void {
    const channels = this.selected()
    if (channels.length === 0) return
    const impulses = readImpulses(this.find(line), this.note)
    if (impulses.length > channels.length)
      this.note('one ear', "As in Equalizer APO, a Convolution for one ear takes its file's first channel.")
    channels.forEach((channel, at) => {
      const count = (channel.impulses ??= []).push(impulses[at % impulses.length])
      inRange('the number of Convolution lines', count, [1, EQ_MOST.impulses])
    })
  }
}

/** Filters or a table. `path` names the EQ and the file in a refusal, and files that the text names are found from it. */
export function parseEqText(text: string, path: string, beforeReading?: BeforeReading): HeadphoneEq {
  const table = parseEqTable(text, path)
  if (table) return table
  const reader = new EqReader(beforeReading)
  reader.readFile(text, path)
  const [left, right] = reader.channels
  if (
    reader.channels.every(
      ({ filters, curves, impulses }) => filters.length + curves.length === 0 && !impulses,
    )
  ) {
    if (!reader.hasPreamp)
      throw new Refusal(
        `${path} has no filters for the left or right ear; it needs "Filter: ON …" or "GraphicEQ:" lines, as in AutoEq's ParametricEQ.txt, or columns named frequency and equalization.`,
      )
    reader.note('preamp', 'The file has a preamp and no filters, so it changes only the level.')
  }
  return {
    name: parse(path).name,
    channels: isDeepStrictEqual(left, right) ? [left] : [left, right],
    notes: [...reader.notes.values()].slice(0, EQ_MOST.notes),
  }
}

export function readHeadphoneEq(path: string, beforeReading?: BeforeReading): HeadphoneEq {
  return parseEqText(readTextFile(path), path, beforeReading)
}
