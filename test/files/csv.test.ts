import { expect, it } from 'vitest'
import { formatCsv } from '../../src/shared/csv'

it('writes numbers as numbers, and gaps as empty cells', () => {
  expect(formatCsv([['µs', -1.5, NaN, null, -Infinity], [0]])).toBe('\uFEFFµs,-1.5,,,\r\n0\r\n')
})

it.each([
  ['=1+1', "'=1+1"],
  [' @A1', "' @A1"],
  ['-3 dB', "'-3 dB"],
  ['+x', "'+x"],
  ['007', "'007"],
  ['1/2', "'1/2"],
  ["'tis", "''tis"],
  ['\t=1', `"'\t=1"`],
  ['a,"b"\nc', '"a,""b""\nc"'],
  ['a;=1', '"a;=1"'],
  ['5 dB cues', '5 dB cues'],
])('keeps %j as text', (text, cell) => {
  expect(formatCsv([[text]])).toBe(`\uFEFF${cell}\r\n`)
})
