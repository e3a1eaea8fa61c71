import { existsSync } from 'node:fs'
import { mkdir, rename } from 'node:fs/promises'
import { join, parse } from 'node:path'
import { asFileRefusal } from '../../files/disk/file-errors'
import { whenReleased } from '../../files/disk/held-files'

/** A free name in the subfolder for recordings that were refused or replaced. None is ever removed. */
export async function unusedPathFor(folder: string, file: string): Promise<string> {
  const unused = join(folder, 'unused')
  await mkdir(unused, { recursive: true }).catch((error: unknown) => {
    throw asFileRefusal(error, unused, 'write')
  })
  const { name, ext } = parse(file)
  for (let count = 1; ; count++) {
    const path = join(unused, `${name} (${count})${ext}`)
    if (!existsSync(path)) return path
  }
}

export async function setTakesAside(folder: string, files: readonly string[]): Promise<void> {
  for (const file of files) {
    if (!existsSync(join(folder, file))) continue
    const path = await unusedPathFor(folder, file)
    await whenReleased(() => rename(join(folder, file), path)).catch((error: unknown) => {
      throw asFileRefusal(error, path, 'write')
    })
  }
}
