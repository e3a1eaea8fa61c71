import { Refusal } from '../refusal'
import { listOf } from '../words'
import { remark } from './assumptions'
import { findRole, isChannelWord, labelsOfRoles, roleOfTrack, roleOfWords, wordsOf } from './channel-names'
import { indicesInOrder } from './channel-orders'
import { type FileLayout, guessedOrder, layoutOfNames } from './file-layout'
import {
  isLayoutName,
  labelsOf,
  type Layout,
  layoutOfLabels,
  STANDARD_LAYOUTS,
  standardLayoutsOf,
} from './layouts'

/** One mono file of a programme. */
export interface Stem {
  readonly fileName: string
  /** From iXML. */
  readonly track?: { name: string; function: string } | null
}

const withoutExtension = (fileName: string): string => fileName.replace(/\.[^.]*$/, '')

function sharedStart<Item>(lists: readonly ArrayLike<Item>[]): number {
  let count = 0
  while (lists.every((list) => count < list.length - 1 && list[count] === lists[0][count])) count++
  return count
}

/** The words of each name that tell it from the others, so that a title such as "Left Behind" names no channel. */
function ownWords(stems: readonly Stem[]): string[][] {
  const all = stems.map(({ fileName }) => wordsOf(withoutExtension(fileName)))
  const start = sharedStart(all)
  const own = all.map((words) => words.slice(start))
  const last = (): string => own[0].at(-1) ?? ''
  while (!isChannelWord(last()) && own.every((words) => words.length > 1 && words.at(-1) === last()))
    for (const words of own) words.pop()
  return own
}

function rolesOf(stems: readonly Stem[]): ({ role: string; rest: string[] } | undefined)[] {
  const byWords = ownWords(stems).map(findRole)
  if (byWords.every(Boolean)) return byWords
  // As in Reel1L.wav and Reel1Ls.wav, where only a capital marks the channel's start.
  const names = stems.map(({ fileName }) => withoutExtension(fileName))
  const joined = names.map((name) => /^\p{Lu}.*/u.exec(name.slice(sharedStart(names)))?.[0] ?? '')
  const byLetters = joined.map((end) => roleOfWords(wordsOf(end)))
  const byTracks = stems.map(({ track }) => roleOfTrack(track))
  const whole = [byTracks, byLetters].find((roles) => roles.every(Boolean))
  return stems.map((_, at) => {
    const role = whole?.[at] ?? (byWords[at] ? undefined : byTracks[at])
    return role ? { role, rest: [] } : byWords[at]
  })
}

/** As in Reaper's "Mix [chan 1].wav". Null unless every stem has a number of its own, with none left out. */
function channelNumbersOf(stems: readonly Stem[]): number[] | null {
  const numbers = stems.map(({ fileName }) =>
    Number(/(?<!\p{L})ch(?:an(?:nel)?)?[\s._-]*(\d+)\D*$/iu.exec(withoutExtension(fileName))?.[1]),
  )
  const first = Math.min(...numbers)
  const isRun = first <= 1 && numbers.every((_, at) => numbers.includes(first + at))
  return isRun ? numbers.map((number) => number - first) : null
}

/** What the names share, without the channels. */
export function nameOfStems(fileNames: readonly string[]): string {
  const shared = fileNames[0].slice(0, sharedStart(fileNames)).replace(/[\s._([-]+[^\s._([-]*$/, '')
  return shared ? `${shared} (${fileNames.length} stems)` : `${fileNames.length} stems`
}

/** What the smallest standard layout around these loudspeakers has besides, or else the other halves of their pairs. */
function missingFrom(layout: Layout): string[] {
  if (isLayoutName(layout.name)) return []
  const own = labelsOf(layout)
  const isSingle = !own.some((label) => /^B[LR]$/.test(label))
  const present = own.map((label) => (isSingle ? label.replace(/^S([LR])$/, 'B$1') : label))
  const around = STANDARD_LAYOUTS.map(labelsOf)
    .filter((labels) => present.every((label) => labels.includes(label)))
    .sort((first, second) => first.length - second.length)
    .at(0)
  const partners = present.map((label) => label.replace(/(?<=.)[LR]/, (side) => (side === 'L' ? 'R' : 'L')))
  return (around ?? partners).filter((label) => !present.includes(label))
}

/** The layout of the stems in the order given, by their file names or else their iXML. */
export function layoutOfStems(stems: readonly Stem[]): FileLayout {
  const fileNames = stems.map(({ fileName }) => fileName)
  const name = nameOfStems(fileNames)
  const found = rolesOf(stems)
  const labels = labelsOfRoles(found.map((each) => each?.role))
  if (!labels.every((label) => label !== undefined)) {
    const [numbers, standard] = [channelNumbersOf(stems), standardLayoutsOf(stems.length).at(0)]
    if (numbers && standard) {
      const order = labelsOf(standard)
      return guessedOrder(
        `${name} has only channel numbers, so it is taken as ${standard.name}: ${order.join(' ')}.`,
        { ...layoutOfLabels(numbers.map((number) => order[number])), isByName: true },
      )
    }
    const unknown = fileNames.filter((_, at) => labels[at] === undefined)
    throw new Refusal(
      `No channel is named in ${listOf(unknown, 'or')}: to be one programme, stems need names such as Mix.L.wav, Mix.C.wav and Mix.Ls.wav.`,
    )
  }
  const double = labels.find((label, at) => label && labels.indexOf(label) !== at)
  if (double) {
    const twins = fileNames.filter((_, at) => labels[at] === double)
    throw new Refusal(`${listOf(twins, 'and')} are for the same channel (${double}): choose one mix's stems.`)
  }
  const { layout, assumptions } = layoutOfNames(name, labels)
  const missing = missingFrom({ ...layout, channels: layout.channels.filter(({ off }) => !off) })
  const remarks = [
    missing.length > 0 && `${name} has no stem for ${listOf(missing, 'or')}, and plays without.`,
    new Set(found.map((each) => each?.rest.join(' '))).size > 1 &&
      `The names of ${name} differ in more than their channels, so check that they are of one mix.`,
  ].filter((text) => typeof text === 'string')
  return { layout, isLabelled: true, assumptions: [...assumptions, ...remarks.map(remark)] }
}

/** Their places in WAV's order, as far as their names tell. */
export function orderOfStems(stems: readonly Stem[]): number[] {
  try {
    return indicesInOrder(labelsOf(layoutOfStems(stems).layout), 'wav')
  } catch (error) {
    if (error instanceof Refusal) return [...stems.keys()]
    throw error
  }
}
