import { mean } from '../dsp/averages'
import type { Direction } from '../hrtf/direction'
import { EARS, type Ear } from '../hrtf/hrtf-set'
import { countOf } from '../words'
import { gradeOf, type Network, outOfRange } from './peaq/network'
import type { EarGrade } from './peaq/version'
import type { Cell, Loudspeaker, Readout } from './readout'

/**
 * A cell is its worse ear. EHSB is held at the bottom of its range, because it measures the shape of an error
 * whatever its size: left free, it lets an inaudible change of a filter score −2.
 */
export function cellOf(
  clip: string,
  direction: Direction,
  ears: Record<Ear, EarGrade>,
  network: Network<string>,
): Cell {
  const graded = EARS.flatMap((ear) => {
    const raw = ears[ear]
    if ('reason' in raw) return []
    const held = gradeOf(network, { ...raw.movs, EHSB: network.inputs.EHSB.min })
    return [{ ...held, rawOdg: raw.odg }]
  }).sort((a, b) => a.odg - b.odg)
  const beyond = graded.length > 0 ? outOfRange(network, graded[0].movs) : []
  const flag =
    missingEars(ears) ??
    (beyond.length > 0 ? `Extrapolated: beyond PEAQ's range in ${beyond.join(', ')}.` : undefined)
  return {
    clip,
    azimuthDeg: direction.azimuthDeg,
    elevationDeg: direction.elevationDeg,
    odg: lowest(graded.map(({ odg }) => odg)),
    rawOdg: lowest(graded.map(({ rawOdg }) => rawOdg)),
    ...(flag && { flag }),
  }
}

function missingEars({ left, right }: Record<Ear, EarGrade>): string | undefined {
  if ('reason' in left) return `${'reason' in right ? 'Not' : 'Left ear not'} graded: ${left.reason}.`
  return 'reason' in right ? `Right ear not graded: ${right.reason}.` : undefined
}

/** `rows` holds the finished cells of each direction. */
export function tally(
  rows: readonly (readonly Cell[])[],
  { clips, directions, notices }: Pick<Readout, 'clips' | 'directions' | 'notices'>,
): Readout {
  const loudspeakers = directions.map(({ azimuthDeg, elevationDeg }, row): Loudspeaker => ({
    azimuthDeg,
    elevationDeg,
    odg: meanGrade(rows[row].map(({ odg }) => odg)),
    rawOdg: meanGrade(rows[row].map(({ rawOdg }) => rawOdg)),
  }))
  const finished = loudspeakers.filter((_, row) => rows[row].length === clips.length)
  const cells = rows.flat()
  return {
    odg: lowest(finished.map(({ odg }) => odg)),
    rawOdg: lowest(finished.map(({ rawOdg }) => rawOdg)),
    cells,
    loudspeakers,
    clips,
    directions,
    notices: [...notices, ...flagNotices(cells)],
    complete: finished.length === directions.length,
  }
}

function flagNotices(cells: readonly Cell[]): string[] {
  const flags = new Set(cells.flatMap(({ flag }) => flag ?? []))
  return [...flags].map((flag) => {
    const flagged = cells.filter((cell) => cell.flag === flag)
    const clips = [...new Set(flagged.map(({ clip }) => clip))].join(', ')
    const count = countOf(flagged.length, 'cell')
    return `${count} (${clips}): ${flag[0].toLowerCase()}${flag.slice(1).replace(':', ',')}`
  })
}

function lowest(grades: readonly (number | null)[]): number | null {
  const known = grades.filter((grade) => grade !== null)
  return known.length > 0 ? Math.min(...known) : null
}

function meanGrade(grades: readonly (number | null)[]): number | null {
  const known = grades.filter((grade) => grade !== null)
  return known.length > 0 ? mean(known) : null
}
