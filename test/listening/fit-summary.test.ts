import { expect, test } from 'vitest'
import { summarizeFit } from '../../src/shared/listening/fit-summary'
import { encodeTarget, FIT_LATERALS_DEG, FIT_POLARS_DEG } from '../../src/shared/models/fit/data'
import { overFlatDb } from '../../src/shared/models/fit/shaping/bands'
import { BAND_CENTRES_HZ } from '../../src/shared/models/listener/bands'

const FLAT_DB = overFlatDb(new Float64Array(28), 0).map((db) => -db)
const bell = (hz, centreHz) => Math.exp(-((Math.log2(hz / centreHz) / 0.2) ** 2))
const notchAt = (centreHz) => (hz) => -10 * bell(hz, centreHz)
const flat = () => 0

function planeOf(gainDb) {
  const ear = (polarDeg) => BAND_CENTRES_HZ.map((hz, band) => FLAT_DB[band] + gainDb(hz, polarDeg))
  return FIT_POLARS_DEG.flatMap((polarDeg) => [...ear(polarDeg), ...ear(polarDeg)])
}

function summaryOf(fit, source, { uncertaintyDb = 1, ...rest } = {}) {
  const target = encodeTarget(Float64Array.from(FIT_LATERALS_DEG.flatMap(() => planeOf(fit))))
  const findings = { habits: [], uncertaintyDb: { before: 3, after: uncertaintyDb } }
  const plane = { lateralDeg: 0, polarDeg: FIT_POLARS_DEG, levelsDb: Float64Array.from(planeOf(source)) }
  return summarizeFit({ target, findings, ...rest }, { plane, highestHz: 22_050 })
}

test.each([
  [notchAt(9000), notchAt(7000), "near 9 kHz, above the source's at 7 kHz"],
  [notchAt(6500), notchAt(8000), "near 6.5 kHz, below the source's at 8 kHz"],
  [notchAt(8100), notchAt(8000), 'near 8 kHz, much as the source does'],
  [notchAt(8000), flat, 'The source has no clear one'],
  [(hz) => -2 * bell(hz, 8000), notchAt(8000), 'the fit has no clear notch'],
  [
    (hz, polarDeg) => (polarDeg > 30 ? notchAt(8000)(hz) : -hz / 1000),
    flat,
    'neither the fit nor the source',
  ],
])('the notch ahead, case %#', (fit, source, words) => {
  expect(summaryOf(fit, source).cues[0]).toContain(words)
})

test('the greatest difference is named only if it is a cue, is heard, and clears the uncertainty', () => {
  const peak = (hz, polarDeg) => (polarDeg === 180 ? 7.5 * bell(hz, 11_000) : 0)
  expect(summaryOf(peak, flat).cues[1]).toMatch(
    /from behind, near 11 kHz, where the fit is about 6 dB stronger/,
  )
  expect(summaryOf(flat, peak).cues[1]).toContain('6 dB weaker')
  for (const { cues } of [
    summaryOf(peak, flat, { uncertaintyDb: 3.5 }),
    summaryOf(peak, flat, { highestHz: 8000 }),
    summaryOf(notchAt(8000), flat),
  ])
    expect(cues[1]).toMatch(/^No difference/)
})

test('the best guess says nothing of the listener', () => {
  expect(summaryOf(notchAt(9000), flat, { findings: undefined })).toMatchObject({
    cues: [expect.stringContaining('the best guess has'), expect.any(String)],
    habits: [],
    certainty: [],
  })
})
