import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { delimiter, dirname, join } from 'node:path'
import type Koffi from 'koffi'
import { messageOf, Refusal } from '../../../shared/refusal'
import { packageRoot } from '../../files/resources'
import { type Addon, addonDriver } from './addon-driver'
import type { Driver } from './driver'
import { koffiDriver } from './koffi-driver'
import { Library } from './library'

/** The package's own entry loads a crash handler that does not work in Electron, so take the addon directly. */
const ADDON = 'naudiodon/build/Release/naudiodon.node'
const LIBRARY_FILE =
  { win32: 'portaudio_x64.dll', darwin: 'libportaudio.dylib' }[process.platform as string] ??
  'libportaudio.so.2'

const load = (): NodeJS.Require => createRequire(join(packageRoot(), 'package.json'))

function loadLibrary(path: string): Library {
  return new Library(load()('koffi') as typeof Koffi, path)
}

function throughAddon(): Driver {
  const addon = load()(ADDON) as Addon
  try {
    // On Linux the bare name finds the copy that the addon has loaded, wherever that came from.
    const beside = process.platform === 'linux' ? '' : dirname(load().resolve(ADDON))
    const library = loadLibrary(join(beside, LIBRARY_FILE))
    return addonDriver(addon, (request) => library.latencyOf(request))
  } catch {
    return addonDriver(addon, () => null)
  }
}

/** The build keeps naudiodon's libraries. As for the addon, LD_LIBRARY_PATH comes first. The system's own comes last. */
function libraryPaths(): string[] {
  const folders = [
    ...(process.env.LD_LIBRARY_PATH?.split(delimiter) ?? []),
    join(packageRoot(), 'out/portaudio'),
  ]
  return [...folders.map((folder) => join(folder, LIBRARY_FILE)).filter(existsSync), LIBRARY_FILE]
}

/** The addon if it was built and will load, and otherwise its PortAudio library through koffi. */
export function loadPortAudio(): Driver {
  const ways = [throughAddon, ...libraryPaths().map((path) => (): Driver => koffiDriver(loadLibrary(path)))]
  const problems: string[] = []
  for (const way of ways)
    try {
      return way()
    } catch (error) {
      problems.push(messageOf(error).split('\n')[0])
    }
  throw new Refusal(
    `Playback is off because PortAudio will not load (${problems[1]}): install Auricle again, with its optional packages.`,
  )
}
