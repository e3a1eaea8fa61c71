// A step of the build, not a command.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { writeAtomically } from '../files/disk/atomic-write'
import { writeDecodedCopy } from '../files/sets/bundled-set'
import { bundledSetPath } from '../files/resources'
import { writeWav } from '../files/wav/writer'
import { Bundle } from './bundle'

/** V8 compiles a function at its first call, so a moment of silence is rendered before the bytecode is taken. */
async function saveBytecode(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'auricle-build-'))
  try {
    const [input, output] = [join(folder, 'in.wav'), join(folder, 'out.wav')]
    writeWav(input, { sampleRateHz: 48_000, channels: Array(8).fill([0]), channelMask: 0x63f })
    const bundle = new Bundle()
    process.stdout.write = (): boolean => true
    // The stage loads the stages' code, and keeps `render` from changing V8's flags, which bytecode is tied to.
    await bundle.run(['render', input, '--hrtf', bundledSetPath(), '--stage', 'cues', '-o', output])
    for (const [path, bytes] of bundle.bytecode()) await writeAtomically(path, bytes)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

void writeDecodedCopy().then(saveBytecode)
