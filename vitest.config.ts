import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'

const testFolder = join(import.meta.dirname, 'test')

const testFiles = readdirSync(testFolder, { recursive: true, encoding: 'utf8' })
  .map((path) => `test/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts'))
const mentions = (path: string, pattern: RegExp): boolean =>
  pattern.test(readFileSync(join(import.meta.dirname, path), 'utf8'))

/** Files that open the window or play in real time. They often wait, so three run together, but apart from the rest. */
const liveFiles = testFiles.filter(
  (path) => path.startsWith('test/window/') || mentions(path, /support\/(studio|sound-server)'/),
)

/** Files that start a part of main or change a global. The others share their modules, loaded and optimised once. */
const statefulFiles = testFiles.filter(
  (path) =>
    !liveFiles.includes(path) &&
    mentions(
      path,
      /support\/(main|system)'|src\/main\/(audio|features|session|shell|state|workers)\/|\bvi\./,
    ),
)

// The limits are long because the first test that needs a build waits for it.
const common = { setupFiles: ['test/support/setup.ts'], testTimeout: 120_000, hookTimeout: 120_000 }

export default defineConfig({
  test: {
    globalSetup: ['test/support/compile-kernels.ts', 'test/support/run-folder.ts'],
    projects: [
      {
        test: {
          ...common,
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: [...liveFiles, ...statefulFiles],
          isolate: false,
          maxWorkers: '100%',
          sequence: { groupOrder: 0 },
        },
      },
      {
        test: {
          ...common,
          name: 'unit-isolated',
          include: statefulFiles,
          maxWorkers: '100%',
          sequence: { groupOrder: 0 },
        },
      },
      {
        test: {
          ...common,
          name: 'live',
          include: liveFiles,
          maxWorkers: 3,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
})
