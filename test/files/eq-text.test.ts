import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parseEqText, readHeadphoneEq } from '../../src/main/files/eq/eq-text'
import { loadStages } from '../../src/main/files/stage-files'
import { eqGainsDb } from '../../src/shared/dsp/headphone-eq'
import { formatStage, parseStage } from '../../src/shared/stages/stack/stage-text'
import { tempFolder } from '../support/folders'

const read = (text) => parseEqText(text, 'eq.txt')
const gainDb = (text, hz, ear = 0) => eqGainsDb(read(text).channels[ear], [hz], 48_000)[0]
const CLEAN = 'Preamp: -5.2 dB\nFilter 1: ON PK Fc 1200 Hz Gain -3.1 dB Q 1.80\n'

test.each([
  ['Filter: ON LSC Fc 105 Hz Gain 5.5 dB Q 0.71', 105, 2.75],
  ['Filter: ON LS Fc 105 Hz Gain 5.5 dB Q 0.71', 122.9, 2.75],
  ['Filter: ON HS 12dB Fc 8000 Hz Gain -8 dB', 8000 / 10 ** 0.1, -4],
  ['Filter: ON HSC 6 dB Fc 8000 Hz Gain -8 dB', 8000, -4],
  ['Filter: ON LS Fc 105 Hz Gain 6 dB', 105, 3],
  ['Filter: ON PK Fc 100 Hz Gain 6 dB BW Oct 2', 200, 3],
  ['Filter: ON LP Fc 500 Hz', 500, -3.01],
  ['Filter: ON HPQ Fc 500 Hz Q 2', 500, 6.02],
  ['Filter: ON NO Fc 100 Hz', 101.681, -3.01],
  ['Filter 1: ON LS Q Fc 105 Hz Gain 5.5 dB Q 0.71', 122.9, 2.75],
  ['Filter 1: ON HP Q Fc 500 Hz Q 2', 500, 6.02],
  ['Filter 1: ON Notch Fc 100 Hz', 101.681, -3.01],
  ['Filter 1: ON All pass Fc 900 Hz Q 0.7', 900, 0],
  ['Filter 1: ON LP1 Fc 50 Hz', 100, -6.99],
  ['Filter 1: ON HP1 Fc 100 Hz', 50, -6.99],
  // |(s² + s ω/Q + ω²) / (s² + s ωp/Qp + ωp²)| at 40 Hz
  ['Filter 1: ON L-T Fc 50 Hz Q 1.2 Fp 30 Qp 0.5', 40, 20 * Math.log10(Math.hypot(900, 2000 / 1.2) / 2500)],
  ['Filter left 1a: ON LP Fc 500 H z Gain 0 dB Q 0 (my own)', 500, -3.01],
  ['Filter: ON PK Fc 100 Hz Gain 6 dB Q 9 BW Oct 2', 200, 3],
  ['Filter: ON LSC Fc 20.000 Hz Gain 6.000 dB Q 0.700', 20, 3],
  ['Filter: ON HP Fc 5.000 Hz Q 2.000', 5, 6.02],
  ['Filter: ON PK Fc 105.000 Hz Gain 3 dB Q 1', 105, 3],
  ['Filter: ON PK Fc 12,000 Hz Gain 3.5 dB Q 1', 12_000, 3.5],
  ['Filter: ON PK Fc 12.000 Hz Gain 3,5 dB Q 1', 12_000, 3.5],
  ['Filter: ON PK Fc 1.200 Hz Gain 0.0 dB Q 1\nFilter: ON PK Fc 10.000 Hz Gain 3.5 dB Q 1', 10_000, 3.5],
  ['Filter: ON PK Fc 1200.000 Hz Gain 0.0 dB Q 1\nFilter: ON PK Fc 10.000 Hz Gain 3.5 dB Q 1', 10, 3.5],
  ['GraphicEQ: 20 0; 100 0; 1,000 6; 10,000 -6', 1000, 6],
  ['GraphicEQ: 20 0.0; 1.000 6.0; 12.000 -6.5', 12_000, -6.5],
  ['GraphicEQ: 20 0; 31,500 4; 63 0', 31.5, 4],
  ['GraphicEQ: 100,-2.5; 400,-8', 100, -2.5],
  ['Channel: L\nPreamp: -1.5 dB', 1000, -1.5],
  [CLEAN, 1200, -8.3],
  [`${CLEAN}Preamp: -1 dB`, 1200, -9.3],
  ['GraphicEQ: 400 -8; 100 -2', 200, -5],
  ['GraphicEQ: 100 -2,5; 400 -8', 20, -2.5],
  ['Preamp: -1 dB\nGraphicEQ: 100, -2.5; 400, -8;', 9000, -9],
])('%j at %d Hz is %d dB', (text, hz, db) => expect(gainDb(text, hz)).toBeCloseTo(db, 2))

test.each([
  'Preamp: -5,2 dB\nFilter: ON PEQ Fc 1,200 Hz Gain -3,1 dB Q 1,8',
  'preamp:−5.2dB # headroom\n\tfilter  12 :  on  pk  fc 1.200 hz  gain −3.1db  q 1.8',
  'Filter Settings file\nNotes: Fc 3 is odd\nPreamp: -5.2 dB\nFilter 1: ON Modal Fc 1.2 kHz Gain -3.1 dB Q 1.8 T60 target 300 ms',
  `Device: all\nChannel: L R\n${CLEAN}Filter 2: OFF PK Fc 1 Hz\nFilter 3: ON None\n# Filter: ON LP Fc 9 Hz`,
])('%j reads like the clean file', (text) => expect(read(text).channels).toEqual(read(CLEAN).channels))

test('a mark that could be either is noted, and one that the file settles is not', () => {
  expect(read('Filter: ON PK Fc 12.500 Hz Gain 3.5 dB Q 1').notes).toEqual([
    expect.stringMatching(/read as 12.5 Hz.*write 12500/),
  ])
  expect(read('Filter: ON PK Fc 12,500 Hz Gain 3.5 dB Q 1').notes).toEqual([])
})

test('each ear gets its own section, and other channels reach neither', () => {
  const text = `Channel: 2\n${CLEAN}Channel: C LFE\nPreamp: -20 dB\nChannel: all\nPreamp: -1 dB`
  expect(gainDb(text, 1200, 0)).toBeCloseTo(-1, 6)
  expect(gainDb(text, 1200, 1)).toBeCloseTo(-9.3, 6)
  expect(read(text).notes).toEqual([expect.stringMatching(/other than L and R/)])
})

test.each([
  ['Filter: ON PK Fc 100 Hz Gain 3 dB', /no width/],
  ['Filter: ON PK Fc 100 Hz Q 1', /no Gain/],
  ['Filter: ON PK Fc 100 Hz Gain 3 dB Q 1²', /²/],
  ['Filter: ON PK Fc 105,000 Hz Gain 3 dB Q 1', /Fc must be from/],
  ['Filter: ON LP4 Fc 100 Hz', /type "LP4"/],
  ['Filter: ON LSC Fc 100 Hz Gain 3 dB Q O.7', /"Q O.7"/],
  ['Filter: ON PK Fc 100 Hz Gain 3 dB Q 0', /Q must be/],
  ['Filter: ON IIR Order 1 Coefficients 1 0 1 0', /type "IIR"/],
  ['Fitler: ON PK Fc 100 Hz Gain 3 dB Q 1', /not a whole/],
  ['Premap: -3 dB', /not a whole/],
  ['GraphicEQ: 20 -1; 30', /"30" is not/],
  ['Channel: Left', /no channel/],
  ['Copy: L=R', /Copy cannot/],
])('%j is refused with its line', (line, cause) => {
  expect(() => read(CLEAN + line)).toThrow(/^eq\.txt, line 3: /)
  expect(() => read(CLEAN + line)).toThrow(cause)
})

test('no filters, or filters for two devices, are refused', () => {
  for (const text of ['', 'Channel: C\nPreamp: -3 dB', `Channel: C\n${CLEAN}`])
    expect(() => read(text)).toThrow(/no filters/)
  expect(() => read(`Device: A\n${CLEAN}Device: B\n${CLEAN}`)).toThrow(/line 5: .*second Device/)
})

test('a path keeps its spaces, commas and accents, and the stage holds the filters', async () => {
  const path = join(tempFolder(), 'Écoute, HD 650,v=2.txt')
  writeFileSync(path, `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`, 'utf16le')
  const [stage, off, json] = await loadStages([
    `headphones:file=${path}`,
    `headphones:file=${path},enabled=false`,
    JSON.stringify({ type: 'headphones', file: path }),
  ])
  expect(readHeadphoneEq(path)).toEqual({ ...read(CLEAN), name: 'Écoute, HD 650,v=2' })
  expect(stage).toEqual({ type: 'headphones', enabled: true, eq: readHeadphoneEq(path) })
  expect([off, json, parseStage(formatStage(stage))]).toEqual([{ ...stage, enabled: false }, stage, stage])
  await expect(loadStages(['headphones'])).rejects.toThrow(/file=PATH/)
})
