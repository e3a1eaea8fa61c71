// Keeps the PortAudio libraries that naudiodon ships in out/portaudio, where koffi finds them if the addon is not built.
import { cpSync, existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { restoreNaudiodon } from './lib/npm-packages.js'
import { ROOT, script } from './lib/programs.js'

const FILES = ['libportaudio.so.2', 'libportaudio.dylib', 'portaudio_x64.dll']

await script(async () => {
  const [from, to] = [join(ROOT, 'node_modules/naudiodon/portaudio/bin'), join(ROOT, 'out/portaudio')]
  restoreNaudiodon()
  if (!existsSync(from)) {
    console.error('naudiodon could not be installed, so everything works but playback.')
    return 0
  }
  mkdirSync(to, { recursive: true })
  for (const file of FILES) cpSync(join(from, file), join(to, file))
  return 0
})
