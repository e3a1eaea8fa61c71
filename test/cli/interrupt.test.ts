import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync, watch, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { ROOT } from '../../scripts/lib/programs.js'
import { readSofa } from '../../src/main/files/sofa/reader'
import { built } from '../support/build'
import { afterFile } from '../support/cleanup'
import { tempFolder } from '../support/folders'

it.skipIf(process.platform === 'win32')(
  'leaves a whole file and no draft after Ctrl-C in mid-export',
  async () => {
    await built('cli')
    const cwd = tempFolder()
    const output = join(cwd, 'out.sofa')
    writeFileSync(output, 'old')
    const child = spawn(process.execPath, [join(ROOT, 'bin/auricle.js'), 'personalize', '-o', output], {
      stdio: 'ignore',
    })
    afterFile(() => child.kill('SIGKILL'))
    // The first change in the folder is the draft.
    const watcher = watch(cwd).once('change', () => child.kill('SIGINT'))
    const [, signal] = await once(child, 'close')
    watcher.close()
    expect(signal).toBe('SIGINT')
    expect(readdirSync(cwd)).toEqual(['out.sofa'])
    if (readFileSync(output, 'latin1') !== 'old')
      expect((await readSofa(output)).set.positions).toHaveLength(710)
  },
  30_000,
)
