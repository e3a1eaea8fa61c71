// npm run dev: the page reloads as it is edited, and a change to the main process restarts the studio.
import { build, markStale } from './lib/build-steps.js'
import { sandboxArgs } from './lib/electron.js'
import { prepareWindow } from './lib/prepare.js'
import { runNode, script, SetupError } from './lib/programs.js'

await script(async () => {
  const window = await prepareWindow()
  if ('obstacle' in window) throw new SetupError(`${window.obstacle}, so the window cannot open.`)
  await build(['kernels', 'portaudio'])
  markStale('studio')
  const args = ['dev', '--watch', '--', ...sandboxArgs(), ...process.argv.slice(2)]
  return runNode(['node_modules/electron-vite/bin/electron-vite.js', ...args], {
    env: { ...process.env, ELECTRON_EXEC_PATH: window.electron, ELECTRON_RUN_AS_NODE: undefined },
  })
})
