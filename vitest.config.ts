import { readdirSync, readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'

const testFolder = join(import.meta.dirname, 'test')

const testFiles = readdirSync(testFolder, { recursive: true, encoding: 'utf8' })
  .map((path) => `test/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts'))
const mentions = (path: string, pattern: RegExp): boolean =>
  pattern.test(readFileSync(join(import.meta.dirname, path), 'utf8'))

/** These often wait, so three run together, but after the rest. */
const windowFiles = testFiles.filter((path) => path.startsWith('test/window/'))

/** Files that play through PortAudio without a window. */
const soundFiles = testFiles.filter(
  (path) => !windowFiles.includes(path) && mentions(path, /support\/(studio|sound-server)'/),
)

const liveFiles = [...windowFiles, ...soundFiles]

/** Files that change a global. The others share their modules, loaded and optimised once. */
const statefulFiles = testFiles.filter(
  (path) => !liveFiles.includes(path) && mentions(path, /support\/system'|\bvi\./),
)

/** An audio host outranks other tests, but hosts that start together stall one another. This keeps them apart. */
class SoundApart extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const plays = ({ moduleId }: TestSpecification): boolean =>
      soundFiles.some((path) => moduleId.endsWith(path))
    const sorted = await super.sort(files)
    const [sounding, order] = [sorted.filter(plays), sorted.filter((file) => !plays(file))]
    const gap = Math.ceil(order.length / (2 * sounding.length))
    sounding.forEach((file, index) => order.splice(index * gap, 0, file))
    return order
  }
}

// The limits are long because the first test that needs a build waits for it.
const common = { setupFiles: ['test/support/setup.ts'], testTimeout: 120_000, hookTimeout: 120_000 }

// Tests of main wait for a stand-in stream, and one more worker fills that time.
const unit = { ...common, maxWorkers: availableParallelism() + 1, sequence: { groupOrder: 0 } }

export default defineConfig({
  test: {
    globalSetup: ['test/support/compile-kernels.ts', 'test/support/run-folder.ts'],
    sequence: { sequencer: SoundApart },
    projects: [
      {
        ...unit,
        name: 'unit',
        include: ['test/**/*.test.ts'],
        exclude: [...liveFiles, ...statefulFiles],
        isolate: false,
      },
      { ...unit, name: 'unit-isolated', include: statefulFiles },
      { ...unit, name: 'sound', include: soundFiles },
      {
        ...common,
        name: 'window',
        include: windowFiles,
        isolate: false,
        maxWorkers: 3,
        sequence: { groupOrder: 1 },
      },
    ].map((test) => ({ test })),
  },
})
