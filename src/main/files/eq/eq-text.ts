/** Headphone EQ as AutoEq, Room EQ Wizard and Equalizer APO write it. */
import { parse } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import {
  EQ_MOST,
  EQ_RANGES,
  type EqChannel,
  type EqCurve,
  type HeadphoneEq,
} from '../../../shared/dsp/headphone-eq'
import { plainCharacters } from '../../../shared/plain-characters'
import { Refusal } from '../../../shared/refusal'
import { quote } from '../../../shared/stages/stack/schema-problem'
import { inRange, numberOf, parseFilter } from './eq-filter'
import { readTextFile } from '../text-file'

/** Commands that change the sound in a way that no pair of curves can hold. */
const UNSUPPORTED = /^(convolution|copy|delay|if|elseif|else|endif|eval|vstplugin|loudnesscorrection) ?:/i
const OTHER_CHANNELS = /^(C|LFE|SUB|RL|RR|RC|SL|SR|[3-9]|[1-9]\d)$/
/** Any other line is a title or a remark, unless it looks like a setting that was mistyped. */
const LOOKS_LIKE_SETTING =
  /\bFc ?\d|^filter ?\d+\b|^\S+ ?: ?[+-]?[\d.,]+ ?dB$|^[^a-z]*\d -?[\d.,]+ ?;|;[ \d.,+-]+;/i
const CORNER_NOTE =
  'LS and HS shelves are read as Equalizer APO reads them, with Fc as the corner; if AutoEq wrote them, change them to LSC and HSC.'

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

function parseCurve(text: string): EqCurve {
  const plain = text.includes('.') ? text.replaceAll(',', ' ') : text
  const points = plain
    .split(';')
    .filter((point) => point.trim() !== '')
    .map((point): [number, number] => {
      const words = point.trim().split(/ +/)
      if (words.length !== 2) throw new Refusal(`${quote(point.trim())} is not a frequency and a gain`)
      return [
        numberOf('a frequency', words[0], EQ_RANGES.pointHz),
        numberOf('a gain', words[1], EQ_RANGES.pointDb),
      ]
    })
  inRange('the number of points', points.length, [1, EQ_MOST.points])
  return points.sort(([first], [second]) => first - second)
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
  return [...new Set(ears)]
}

class EqReader {
  readonly channels: EqChannel[] = [0, 1].map(() => ({ preampDb: 0, filters: [], curves: [] }))
  readonly notes = new Set<string>()
  private ears = [0, 1]
  private device = 'all'
  private usedDevice: string | undefined

  read(line: string): void {
    const [, word, text] =
      /^(filter(?= ?\d* ?:| ?\d* o(?:n|ff)\b)|preamp|graphic ?eq|channels?(?= ?:)|(?:device|include|stage)(?= ?:))(?:(?<=filter) ?\d*)? ?:? ?(.*)$/i.exec(
        line,
      ) ?? []
    const command = word?.toLowerCase().replace(' ', '')
    if (command === 'filter') this.addFilter(text)
    else if (command === 'preamp') this.addPreamp(text)
    else if (command === 'graphiceq') this.addCurve(text)
    else if (command?.startsWith('channel')) this.ears = earsOf(text)
    else if (command === 'device') this.device = text.toLowerCase()
    else if (command === 'include')
      throw new Refusal(`Include is not followed; open ${quote(text)} itself, or paste its lines here`)
    else if (command === 'stage') {
      if (!/-mix/i.test(text)) throw new Refusal(`the stage ${quote(text)} is not for playback`)
    } else if (UNSUPPORTED.test(line))
      throw new Refusal(`${line.split(':')[0].trim()} cannot be part of a headphone EQ here; remove the line`)
    else if (!/^notes ?:/i.test(line) && LOOKS_LIKE_SETTING.test(line))
      throw new Refusal(`${quote(line)} is not a whole Preamp, Filter or GraphicEQ line`)
  }

  private selected(): EqChannel[] {
    if (this.device !== 'all' && (this.usedDevice ??= this.device) !== this.device)
      throw new Refusal("this setting is for a second Device; keep only your headphones' section")
    if (this.ears.length === 0) this.notes.add('Settings for channels other than L and R are left out.')
    return this.ears.map((ear) => this.channels[ear])
  }

  private addFilter(text: string): void {
    const parsed = parseFilter(text)
    if (!parsed) return
    if (parsed.corner) this.notes.add(CORNER_NOTE)
    for (const { filters } of this.selected())
      inRange('the number of filters', filters.push(parsed.filter), [1, EQ_MOST.filters])
  }

  private addPreamp(text: string): void {
    const gainDb = numberOf('Preamp', text.replace(/ ?(dB)?[,; ]*$/i, ''), EQ_RANGES.gainDb)
    for (const channel of this.selected())
      channel.preampDb = inRange('the sum of the preamps', channel.preampDb + gainDb, EQ_RANGES.gainDb)
  }

  private addCurve(text: string): void {
    const curve = parseCurve(text)
    for (const { curves } of this.selected())
      inRange('the number of GraphicEQ lines', curves.push(curve), [1, EQ_MOST.curves])
  }
}

/** `path` names the EQ, and the file in a refusal. */
export function parseEqText(text: string, path: string): HeadphoneEq {
  const reader = new EqReader()
  for (const [index, line] of text.split('\n').entries()) {
    try {
      reader.read(tidy(line))
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(`${path}, line ${index + 1}: ${error.message}.`) : error
    }
  }
  const [left, right] = reader.channels
  if (reader.channels.every(({ filters, curves }) => filters.length + curves.length === 0))
    throw new Refusal(
      `${path} has no filters for the left or right ear; it needs "Filter: ON …" or "GraphicEQ:" lines, as in AutoEq's ParametricEQ.txt.`,
    )
  return {
    name: parse(path).name,
    channels: isDeepStrictEqual(left, right) ? [left] : [left, right],
    notes: [...reader.notes],
  }
}

export function readHeadphoneEq(path: string): HeadphoneEq {
  return parseEqText(readTextFile(path), path)
}
