/** One person's measurement. The product gets their recordings, and nothing else. */
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { readBundledSet } from '../../src/main/files/sets/bundled-set'
import { exportSofa } from '../../src/main/files/export/export-set'
import { measureFolder } from '../../src/main/files/measure/folder'
import { readSofa } from '../../src/main/files/sofa/reader'
import { type HrtfView, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { faultText } from '../../src/shared/measure/faults'
import { planOf, type PlanSize, SEATINGS } from '../../src/shared/measure/plans'
import { standardSweep } from '../../src/shared/measure/sweep'
import { PROFILE_SIZE } from '../../src/shared/models/listener/bands'
import {
  commonPartOf,
  type PlaneLevels,
  planeLevelsOf,
  toneGapDb,
} from '../../src/shared/models/listener/dtf'
import { predict, type Prediction } from '../../src/shared/models/listener/prediction'
import { listenerUnder, throughHeadphones } from '../../src/shared/models/listener/theories'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { eardrumErrorDb, itdErrorUs } from '../../test/support/eardrum'
import { RoomListener } from '../../test/support/room-listener'

const AIM_DEG = 3

/** The first two are `auricle predict`'s. The last is how the guided fit is judged under the ideal observer. */
export const WAYS = [
  { title: 'slopes', theory: 'slopes', asPlayed: false },
  { title: 'ideal observer', theory: 'levels', asPlayed: false },
  { title: 'ideal observer, as played', theory: 'levels', asPlayed: true },
] as const

export interface Outcome {
  /** For each of `WAYS`. */
  readonly scores: Record<'source' | 'measured' | 'own', Prediction>[]
  readonly eardrumDb: { aimed: number; flat: number }
  readonly itdErrorUs: { scaled: number; unscaled: number }
  readonly misfit: number
  readonly warnings: string[]
}

interface Candidate {
  readonly plain: PlaneLevels
  readonly asPlayed: PlaneLevels
}

let baseline: Candidate | undefined

/** As played, the source has its mean power flattened. */
function baselineOf(source: HrtfView): Candidate {
  const common = commonPartOf(source)
  const [plain, toneDb] = [planeLevelsOf(source, { common }), toneGapDb(source, common)]
  return {
    plain,
    asPlayed: { ...plain, levelsDb: plain.levelsDb.map((db, at) => db - toneDb[at % PROFILE_SIZE]) },
  }
}

/** An outcome for each of `sizes`, which rise. */
export async function measureAndJudge(
  ears: HrtfView,
  sizes: readonly PlanSize[],
  seed: number,
  folder: string,
): Promise<Outcome[]> {
  const { set } = await readBundledSet()
  const source = viewOf(set)
  const unfitted = (baseline ??= baselineOf(source))
  const common = commonPartOf(ears)
  const [template, ownGapDb] = [planeLevelsOf(ears, { common }), toneGapDb(ears, common)]
  const person = new RoomListener(ears, { seed, aimDeg: AIM_DEG })
  const [sweep, written, outcomes] = [standardSweep(ears.sampleRateHz), [] as string[], [] as Outcome[]]
  for (const size of sizes) {
    const files = [...planOf(size), ...SEATINGS]
      .map(({ file }) => file)
      .filter((file) => !written.includes(file))
    person.writeFolder(folder, files, sweep)
    written.push(...files)
    const { ears: found, headphones, misfit, faults } = await measureFolder(folder, { source })
    if (!found || !headphones?.ears || misfit === null) throw new Error('The measurement lacks a result.')
    const path = join(folder, 'mine.sofa')
    await exportSofa(path, set, [found.fit, found.headSize])
    const mine = viewOf((await readSofa(path)).set)
    const mineCommon = commonPartOf(mine)
    const measured = {
      plain: planeLevelsOf(mine, { common: mineCommon }),
      asPlayed: planeLevelsOf(mine, { common: mineCommon, asPlayed: true }),
    }
    const scores = WAYS.map(({ theory, asPlayed }) => {
      const listener = listenerUnder(theory, template)
      const judge = (candidate: Candidate): Prediction =>
        predict(
          listener,
          asPlayed ? throughHeadphones(theory, candidate.asPlayed, ownGapDb) : candidate.plain,
        )
      return { source: judge(unfitted), measured: judge(measured), own: predict(listener, template) }
    })
    outcomes.push({
      scores,
      eardrumDb: {
        aimed: eardrumErrorDb(person, mine, headphones.ears, planOf(size)),
        flat: eardrumErrorDb(person, mine, headphones.room, planOf(size)),
      },
      itdErrorUs: {
        scaled: itdErrorUs(ears, mine),
        unscaled: itdErrorUs(ears, applyStack(source, [found.fit])),
      },
      misfit,
      warnings: faults.map(faultText),
    })
  }
  for (const file of written) rmSync(join(folder, file))
  return outcomes
}
