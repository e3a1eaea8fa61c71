import { loadProgrammeClips } from '../src/main/files/programme/programme-clips'
import { bundledSetPath } from '../src/main/files/resources'
import { readSofa } from '../src/main/files/sofa/reader'
import { type HrtfView, viewOf } from '../src/shared/hrtf/hrtf-set'
import { Grader } from '../src/shared/quality/grader'
import { applyStack } from '../src/shared/stages/stack/stack'
import { parseStage } from '../src/shared/stages/stack/stage-text'
import type { Row } from './support/rows'
import { interleave, timeAuricle } from './support/timing'

interface Waits {
  headlineMs: number
  tableMs: number
}

/** Each call of the result grades a new edit, with the reference's patterns cached. */
function editor(reference: HrtfView): () => Waits {
  const grader = new Grader(loadProgrammeClips())
  let gainDb = 5
  const edit = (): Waits => {
    const startMs = performance.now()
    const stack = [parseStage(`cues:gainDb=${gainDb++}`)]
    const request = { reference, test: applyStack(reference, stack), stack }
    let headlineMs: number | undefined
    for (const { odg } of grader.grade({ ...request, settings: { clips: null, directions: null } }))
      if (odg !== null) headlineMs ??= performance.now() - startMs
    return { headlineMs: headlineMs ?? NaN, tableMs: performance.now() - startMs }
  }
  edit()
  return edit
}

/** With one ear a little quieter, no loudspeaker mirrors another. */
function lopsided(view: HrtfView): HrtfView {
  return {
    ...view,
    pair: (index) => ({ left: view.pair(index).left, right: view.pair(index).right.map((tap) => 0.9 * tap) }),
  }
}

export default async function (): Promise<Row[]> {
  const kemar = viewOf((await readSofa(bundledSetPath())).set)
  const waits = await interleave(5, { 'MIT KEMAR': editor(kemar), 'no symmetry': editor(lopsided(kemar)) })
  const { cold } = await interleave(3, { cold: () => timeAuricle(['quality', '--stage', 'cues']) })
  return [
    ...Object.entries(waits).flatMap(([set, { headlineMs, tableMs }]) => [
      { work: `Readout, first headline, ${set}`, value: headlineMs, unit: 'ms', must: 250, aim: 100 },
      { work: `Readout, whole table, ${set}`, value: tableMs, unit: 'ms', must: 3000, aim: 1000 },
    ]),
    { work: '`quality --stage cues`, whole process', value: cold.cpuSeconds, unit: 'CPU s' },
  ]
}
