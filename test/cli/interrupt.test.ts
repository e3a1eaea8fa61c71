import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync, watch, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { ROOT } from '../../scripts/lib/programs.js'
import { built } from '../support/build'
import { afterFile } from '../support/cleanup'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'

it.runIf(needs('posix'))(
  'keeps the old file, and leaves no other, after Ctrl-C while personalize writes',
  async () => {
    await built('cli')
    const cwd = tempFolder()
    const output = join(cwd, 'out.sofa')
    writeFileSync(output, 'old')
    const child = spawn(
      process.execPath,
      [join(ROOT, 'bin/auricle.js'), 'personalize', '--taps', '8192', '-o', output],
      {
        stdio: 'ignore',
      },
    )
    afterFile(() => child.kill('SIGKILL'))
    // The first change in the folder is the temporary file.
    const watcher = watch(cwd).once('change', () => child.kill('SIGINT'))
    const [code] = await once(child, 'close')
    watcher.close()
    expect(code).toBe(1)
    expect(readdirSync(cwd)).toEqual(['out.sofa'])
    expect(readFileSync(output, 'latin1')).toBe('old')
  },
  30_000,
)
