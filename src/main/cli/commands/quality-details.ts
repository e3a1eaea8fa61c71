import { describeDirection } from '../../../shared/hrtf/direction'
import { EARS } from '../../../shared/hrtf/hrtf-set'
import type { CellDetails } from '../../../shared/quality/details'
import { describeSuspect, formatMov, MOV_WORDS } from '../../../shared/quality/mov-words'
import { type Cell, formatOdg } from '../../../shared/quality/readout'

/** So many rows keep the table of bands within a screen. */
const BAND_ROWS = 28

export function lowestCell(cells: readonly Cell[]): Cell {
  return cells.reduce((lowest, cell) => ((cell.odg ?? Infinity) < (lowest.odg ?? Infinity) ? cell : lowest))
}

export function detailsText(details: CellDetails): string {
  const { clip, odg, ears, suspects, centresHz } = details
  const row = (label: string, cells: readonly string[], note = ''): string =>
    `${label.padEnd(36)}${cells.map((cell) => cell.padStart(8)).join('')}  ${note}`.trimEnd()
  const movs = Object.entries(MOV_WORDS)
    .filter(([name]) => EARS.some((ear) => ears[ear]?.movs[name] !== undefined))
    .map(([name, { label, unit, meaning }]) =>
      row(
        `  ${label}${unit && `, ${unit}`}`,
        EARS.map((ear) => formatMov(name, ears[ear]?.movs[name])),
        `${name}: ${meaning}`,
      ),
    )
  const step = Math.ceil(centresHz.length / BAND_ROWS)
  const bands = Array.from({ length: Math.ceil(centresHz.length / step) }, (_, index) => {
    const within = (values: readonly number[]): number[] => values.slice(index * step, (index + 1) * step)
    const span = within(centresHz)
    const hz = [...new Set([span[0], span[span.length - 1]])].map(Math.round).join('–')
    const peaks = EARS.map((ear) => ears[ear] && Math.max(...within(ears[ear].noiseToMaskDb)))
    return row(
      `  ${hz} Hz`,
      peaks.map((db) => formatOdg(db, 1)),
    )
  })
  const without = suspects.map((each) => row(`  ${describeSuspect(each)}`, [formatOdg(each.odgWithout)]))
  return [
    `Lowest cell: ${clip} at ${describeDirection(details)}, ODG ${formatOdg(odg)}`,
    ...(without.length > 0 ? ['', row('With one switched off', ['ODG']), ...without] : []),
    '',
    row('What PEAQ measures', EARS),
    ...movs,
    '',
    row('Highest noise-to-mask ratio, dB', EARS, 'Above 0 dB the error is predicted to be audible.'),
    ...bands,
  ].join('\n')
}
