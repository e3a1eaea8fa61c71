import type { Readable } from 'node:stream'
import { Refusal } from '../../../shared/refusal'
import { isRecord } from '../../../shared/stages/stack/schema-problem'

const LONGEST_LINE = 1_000_000
const QUOTED_CHARACTERS = 60

/** The lines that are not blank, the last with or without its line end. */
export async function* linesOf(input: Readable): AsyncGenerator<string, void> {
  let rest = ''
  for await (const chunk of input.setEncoding('utf8') as AsyncIterable<string>) {
    const lines = (rest + chunk).split(/[\r\n]/)
    rest = lines.pop() ?? ''
    // `trim` also takes off a byte-order mark.
    yield* lines.map((line) => line.trim()).filter(Boolean)
    if (rest.length > LONGEST_LINE)
      throw new Refusal(`An answer runs past ${LONGEST_LINE} characters; end each answer with a new line.`)
  }
  if (rest.trim()) yield rest.trim()
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line)
  } catch {
    return undefined
  }
}

/** The polar angle in an answer's line. Other keys are ignored. */
export function parseAnswer(line: string, trial: number): number {
  const answer = parsed(line)
  const polarDeg = isRecord(answer) ? answer.polarDeg : undefined
  if (typeof polarDeg === 'number' && Number.isFinite(polarDeg)) return polarDeg
  const shown = line.length > QUOTED_CHARACTERS ? `${line.slice(0, QUOTED_CHARACTERS)}…` : line
  const cause = answer === undefined ? 'is not JSON' : 'has no finite number as polarDeg'
  throw new Refusal(
    `The answer to trial ${trial} ${cause}: expected a line like {"polarDeg": 30}, got ${shown}.`,
  )
}
