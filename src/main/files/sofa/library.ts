import { tmpdir } from 'node:os'
import type * as H5wasm from 'h5wasm/node'

export type Hdf5 = typeof H5wasm

/** The part of Emscripten's file system that is used here. */
interface FileSystem {
  readonly streams: readonly (object | null)[]
  fstat(descriptor: number): { ino: number }
  open(path: string, ...rest: unknown[]): object
  unlink(path: string): void
  close(stream: object): void
}

const STANDARD_STREAMS = 3

/** Up to about this size, optimising the decompressor takes longer than running it as it is. */
const SMALL_FILE_BYTES = 8e6
const QUICK_START_FLAGS = '--wasm-lazy-validation --no-wasm-dynamic-tiering --no-wasm-tier-up'
/** `--wasm-tier-up` stays off, or each function of HDF5 would be optimised at its first call. */
const USUAL_FLAGS = '--wasm-dynamic-tiering'

let loading: Promise<Hdf5> | undefined
let forOneSet = false

/**
 * Validating and optimising HDF5's code costs more than reading one small set can repay. This changes V8's flags, so it
 * is only for a command that owns its process.
 */
export function tuneHdf5ForOneSet(): void {
  forOneSet = true
}

/**
 * Runs synchronous work with h5wasm, which is loaded on first use because starting it takes 0.2 s.
 * An HDF5 error is thrown past the library's own cleaning up, so the files that it leaves open are closed here.
 */
export async function withHdf5<T>(use: (hdf5: Hdf5) => T, fileBytes = Infinity): Promise<T> {
  const hdf5 = await (loading ??= load(forOneSet && fileBytes < SMALL_FILE_BYTES))
  try {
    return use(hdf5)
  } finally {
    const fileSystem = fileSystemOf(hdf5)
    for (const stream of fileSystem.streams.slice(STANDARD_STREAMS)) if (stream) fileSystem.close(stream)
  }
}

async function load(quickly: boolean): Promise<Hdf5> {
  const v8 = quickly ? await import('node:v8') : undefined
  v8?.setFlagsFromString(QUICK_START_FLAGS)
  const hdf5 = await import('h5wasm/node')
  const library = await hdf5.ready
  // A module keeps the flags that it was compiled under, and the kernels must be optimised.
  v8?.setFlagsFromString(USUAL_FLAGS)
  // Otherwise HDF5 prints its error stack and carries on with garbage.
  library.activate_throwing_error_handler()

  // After an error HDF5 believes that the file is still open, and would answer from its cache for any later
  // file with the same inode, such as a mended copy. So each opening gets an inode number of its own.
  const fileSystem = fileSystemOf(hdf5)
  const fstat = fileSystem.fstat.bind(fileSystem)
  let openings = 0
  fileSystem.fstat = (descriptor) => Object.assign(fstat(descriptor), { ino: ++openings })
  if (process.platform === 'win32') useWindowsPaths(fileSystem)
  return hdf5
}

/**
 * Emscripten cuts each name in a path to 255 characters, and would take a path with backslashes for one name. HDF5
 * collects an error's text in a file in /tmp, and prints it where there is no such folder.
 */
function useWindowsPaths(fileSystem: FileSystem): void {
  const mended = (path: string): string => path.replace(/^\/tmp(?=\/)/, tmpdir).replaceAll('\\', '/')
  const [open, unlink] = [fileSystem.open.bind(fileSystem), fileSystem.unlink.bind(fileSystem)]
  fileSystem.open = (path, ...rest) => open(mended(path), ...rest)
  fileSystem.unlink = (path) => unlink(mended(path))
}

function fileSystemOf({ Module }: Hdf5): FileSystem {
  return Module.FS as unknown as FileSystem
}
