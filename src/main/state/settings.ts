import { existsSync } from 'node:fs'
import { z } from 'zod'
import { FIRST_TRACKING_VIEW, trackingSettingsSchema } from '../../shared/ipc/tracking-view'
import { monitorSchema } from '../../shared/project/project'
import { writeAtomically } from '../files/atomic-write'
import { readTextFile } from '../files/text-file'

const RECENT_FILES_KEPT = 12

/** A bad value falls back alone, and keys from a newer version are kept. */
const settingsSchema = z.looseObject({
  version: z.int().catch(1),
  theme: z.enum(['dark', 'light']).catch('dark'),
  tracking: trackingSettingsSchema.catch(FIRST_TRACKING_VIEW.settings),
  recentFiles: z.array(z.string()).catch([]),
  /** The project file that the recovery copy belongs to. */
  recoveryOf: z.string().nullable().catch(null),
  /** The project that was last opened or saved. */
  lastProject: z.string().nullable().catch(null),
  /** The headphones last in use, with which a new project starts. */
  headphones: monitorSchema
    .pick({ deviceName: true, outputPair: true, headphoneEq: true })
    .catch({ deviceName: null }),
})

export type SettingValues = z.output<typeof settingsSchema>

function readSettings(path: string): SettingValues {
  try {
    return settingsSchema.parse(existsSync(path) ? JSON.parse(readTextFile(path)) : {})
  } catch {
    return settingsSchema.parse({})
  }
}

/** What belongs to this user on this machine, and to no project. */
export class Settings {
  private current: SettingValues
  private readonly listeners: (() => void)[] = []
  private writing = Promise.resolve()

  constructor(private readonly path: string) {
    this.current = readSettings(path)
  }

  get values(): Readonly<SettingValues> {
    return this.current
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener)
  }

  change(change: Partial<SettingValues>): Promise<void> {
    this.current = { ...this.current, ...change }
    for (const listener of this.listeners) listener()
    const write = (): Promise<void> =>
      writeAtomically(this.path, `${JSON.stringify(this.current, null, 2)}\n`)
    this.writing = this.writing.then(write, write)
    return this.writing
  }

  noteRecentFile(path: string): Promise<void> {
    const others = this.current.recentFiles.filter((other) => other !== path)
    return this.change({ recentFiles: [path, ...others].slice(0, RECENT_FILES_KEPT) })
  }
}
