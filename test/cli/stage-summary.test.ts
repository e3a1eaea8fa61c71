import { copyFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { loadStages } from '../../src/main/files/stage-files'
import { stageAsGiven, summariseStage } from '../../src/main/files/export/stage-summary'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { ringDirections, syntheticSet } from '../support/signals'

const cwd = tempFolder()
const model = join(cwd, 'our rules, 2.json')
copyFileSync(join(import.meta.dirname, '../fixtures/learned-v1.json'), model)

it("keeps a model's table out of the JSON and the export's History", async () => {
  await writeSofa(join(cwd, 'a.sofa'), syntheticSet({ directions: ringDirections(60, [-20, 0, 20]) }))
  const stage = `elevation:shiftDeg=10,model=${model}`
  const { stdout } = await auricle(['personalize', 'a.sofa', '--stage', stage, '-o', 'b.sofa', '--json'], {
    cwd,
  })
  const { stages } = JSON.parse(stdout)
  expect(stages[0].length).toBeLessThan(400)
  expect(await loadStages(stages)).toEqual(await loadStages([stage]))
  const { History } = (await readSofa(join(cwd, 'b.sofa'))).set.metadata
  expect(History).toMatch(/"shiftDeg":10.*SHA-256 [0-9a-f]{16}/)
  expect(History.length).toBeLessThan(400)
  expect(History).not.toContain(cwd)
})

it('shortens any long value, and keeps a short one readable by --stage', async () => {
  const eqOf = async (count, gainDb) => {
    const points = Array.from({ length: count }, (_, at) => `${20 + 30 * at} ${gainDb}`)
    writeFileSync(join(cwd, 'eq.txt'), `GraphicEQ: ${points.join('; ')}`)
    return (await loadStages([`headphones:file=${join(cwd, 'eq.txt')}`]))[0]
  }
  const long = summariseStage(await eqOf(500, -1))
  expect(long).toMatch(/^\{"type":"headphones".{0,200}$/)
  expect(summariseStage(await eqOf(500, -2))).not.toBe(long)
  const short = await eqOf(5, -1)
  expect(await loadStages([stageAsGiven(short)])).toEqual([short])
})
