// Jaakko Pasanen's recordings, against the figures of an independent implementation of the method.
import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { measureFolder } from '../../src/main/files/measure/folder'
import { bundledMeasurePrior } from '../../src/main/files/measure/prior'
import { readWav } from '../../src/main/files/wav/reader'
import { graphicDbAt } from '../../src/shared/dsp/headphone-eq'
import { largestOf } from '../../src/shared/dsp/vectors'
import { onsetNear } from '../../src/shared/measure/deconvolve'
import { earlyPartOf } from '../../src/shared/measure/direct-sound'
import { itdScaleOf } from '../../src/shared/measure/directions'
import { bestWindow } from '../../src/shared/measure/ears'
import { sweepsNamed } from '../../src/shared/measure/plans'
import { standardSweep } from '../../src/shared/measure/sweep'
import type { SweepFigures, Take } from '../../src/shared/measure/take'
import { needs, referencePath } from '../support/needs'

const reference = () => JSON.parse(readFileSync(referencePath('measure', 'expected.json'), 'utf8'))
const worst = (found: ArrayLike<number>, wanted: number[]) =>
  Math.max(...wanted.map((value, at) => Math.abs(value - found[at])))

describe.runIf(needs('reference'))('real recordings', () => {
  it("were made with the standard sweep, which is Impulcifer's", () => {
    const [theirs] = readWav(referencePath('measure', 'stereo-2019-06-23', 'test.wav')).channels
    const ours = standardSweep(48_000)
    expect(ours).toHaveLength(theirs.length)
    expect(largestOf(ours.map((x, at) => x - theirs[at])).height).toBeLessThan(2e-7)
  })

  it.each(['stereo-2019-06-23', 'stereo-2019-06-02', 'centre-2020'])(
    'give their figures: %s',
    async (folder) => {
      const { recordings, suggestedTolerances: within } = reference()
      const { takes, seatings, headphones, faults } = await measureFolder(referencePath('measure', folder))
      const expectFigures = (found: SweepFigures, wanted: SweepFigures) => {
        for (const key of ['onsetFrame', 'peakToNoiseDb', 'harmonicsDb'] as const)
          expect(Math.abs(found[key] - wanted[key]), key).toBeLessThanOrEqual(within[key])
        expect(found.clippedSamples).toBe(0)
      }
      expect(faults).toEqual([])
      const { sweeps } = recordings[`${folder}/${takes[0].file}`]
      expect(takes).toHaveLength(sweeps.length)
      for (const [at, take] of takes.entries()) {
        expectFigures(take, sweeps[at])
        expect(Math.abs(take.itdUs - sweeps[at].itdUs)).toBeLessThan(1)
        expect(worst(take.levelsDb, sweeps[at].directLevelsDb.flat())).toBeLessThan(0.05)
        expect(100 * Math.abs(take.decayS! / sweeps[at].t30At1kHzS - 1)).toBeLessThan(within.t30Percent)
        expect(Math.abs(take.response.left.length / 48 - sweeps[at].lengthMs)).toBeLessThan(10)
      }
      const phones = recordings[`${folder}/headphones.wav`]
      expect(seatings).toHaveLength(phones ? 1 : 0)
      if (!phones) return
      expect(Math.abs(seatings[0].driftPpm! - phones.driftPpm)).toBeLessThan(within.driftPpm)
      for (const [side, channel] of headphones!.room.channels.entries()) {
        expectFigures(seatings[0].drivers[side], phones.sweeps[side])
        const gainsDb = phones.gainHz.map((hz: number) => graphicDbAt({ ...channel, preampDb: 0 }, hz))
        expect(worst(gainsDb, phones.gainBeforePreampDb[side])).toBeLessThan(within.gainDb)
      }
    },
  )

  it('with early reflections fit better through the short window', () => {
    const { suggestedTolerances: within, 'responses/seven-2020.wav': wanted } = reference()
    const { channels } = readWav(referencePath('measure', 'responses', 'seven-2020.wav'))
    const takes = sweepsNamed('FL,FR,FC,LFE,BL,BR,SL,SR.wav')!.flatMap((named, at) => {
      const [left, right] = [0, 1].map((side) => Float64Array.from(channels[2 * at + side]))
      const peak = largestOf(left.map((x, tap) => Math.max(Math.abs(x), Math.abs(right[tap])))).at
      const early = named && earlyPartOf({ left, right }, onsetNear({ left, right }, peak, 48_000), 48_000)
      return named ? [{ ...named, early } as Take] : []
    })
    const prior = bundledMeasurePrior()
    for (const givenMs of [3, undefined]) {
      const found = bestWindow(takes, 48_000, prior, givenMs)
      const { misfit, itdUs, itdScale } = wanted[givenMs ? 'window3ms' : 'window1.5ms']
      expect(found.windowMs).toBe(givenMs ?? 1.5)
      expect(100 * Math.abs(found.misfit / misfit - 1)).toBeLessThan(within.misfitPercent)
      expect(
        worst(
          found.takes.map((take) => take.itdUs),
          itdUs,
        ),
      ).toBeLessThan(1)
      expect(Math.abs(itdScaleOf(found.takes, prior) - itdScale)).toBeLessThan(0.025)
    }
  })
})
