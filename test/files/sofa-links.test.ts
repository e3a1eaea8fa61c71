import { mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { syntheticSet } from '../support/signals'

it.runIf(needs('posix'))('reads and writes through links to a file or a folder', async () => {
  const folder = tempFolder()
  const set = syntheticSet({ taps: 16 })
  mkdirSync(join(folder, 'real'))
  symlinkSync('real', join(folder, 'linked'))
  await writeSofa(join(folder, 'linked/a.sofa'), set)
  expect(readdirSync(join(folder, 'real'))).toEqual(['a.sofa'])
  symlinkSync(join(folder, 'real/a.sofa'), join(folder, 'absolute.sofa'))
  symlinkSync('../absolute.sofa', join(folder, 'real/chain.sofa'))
  for (const name of ['linked/a.sofa', 'absolute.sofa', 'real/chain.sofa'])
    expect((await readSofa(join(folder, name))).set.responses).toEqual(set.responses)
})
