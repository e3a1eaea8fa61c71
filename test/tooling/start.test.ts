import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, it } from 'vitest'
import { ROOT } from '../../scripts/lib/programs.js'
import { readSofa } from '../../src/main/files/sofa/reader'
import { readWav } from '../../src/main/files/wav/reader'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'

it.runIf(needs('linux'))(
  'npm start with no display leaves a set and a render, and prints the grade',
  async () => {
    const folder = tempFolder()
    const { stdout } = await promisify(execFile)(process.execPath, [join(ROOT, 'scripts/start.js')], {
      env: { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', INIT_CWD: folder },
    })
    expect(stdout).toContain('There is no display')
    expect(stdout).toMatch(/ODG −0\.\d\d/)

    const { convention } = await readSofa(join(folder, 'demo-output/personal.sofa'))
    expect(convention).toBe('SimpleFreeFieldHRIR')
    const { channels } = readWav(join(folder, 'demo-output/binaural.wav'))
    const peaks = channels.map((ear) => ear.reduce((peak, x) => Math.max(peak, Math.abs(x)), 0))
    expect(peaks).toHaveLength(2)
    expect(Math.min(...peaks)).toBeGreaterThan(0.05)
    expect(Math.max(...peaks)).toBeLessThan(1)
  },
)
