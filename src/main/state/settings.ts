import { existsSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { type ShallowRef, shallowRef } from '@vue/reactivity'
import { z } from 'zod'
import { type HeadphoneEq, headphoneEqSchema } from '../../shared/dsp/headphone-eq'
import { FIRST_WIRING, wiringSchema } from '../../shared/ipc/measure-page'
import { probeSettingsSchema } from '../../shared/ipc/probe-view'
import { setSettingsSchema } from '../../shared/ipc/sets-view'
import { trackingSettingsSchema } from '../../shared/ipc/tracking-view'
import { LIMITS } from '../../shared/limits'
import { type SwitchedEq, switchedEqSchema } from '../../shared/project/heard-eq'
import {
  automaticBuffersSchema,
  DEFAULT_MONITOR,
  monitorSchema,
  type MonitorSettings,
} from '../../shared/project/monitor'
import { isRecord } from '../../shared/stages/stack/schema-problem'
import { freeName } from '../../shared/words'
import { writeAtomically } from '../files/disk/atomic-write'
import { type FileKind, kindOfName } from '../files/file-kinds'
import { setAside } from '../files/disk/set-aside'
import { readTextFile } from '../files/text/text-file'

/** Of each kind, so that trying sets never pushes a project out. */
const RECENT_FILES_KEPT = 12
const SETTINGS_VERSION = 2

/** A bad value falls back alone, and keys from a newer version are kept. */
const settingsSchema = z.looseObject({
  version: z.int().catch(1),
  theme: z.enum(['dark', 'light']).catch('dark'),
  tracking: trackingSettingsSchema.catch(trackingSettingsSchema.parse({})),
  probe: probeSettingsSchema.catch(probeSettingsSchema.parse({})),
  sets: setSettingsSchema.catch(setSettingsSchema.parse({})),
  wiring: wiringSchema.catch(FIRST_WIRING),
  /** Where the folders of recordings are made. */
  measurementsFolder: z.string().nullable().catch(null),
  /** Named stacks. Each is parsed when it is used. */
  presets: z.array(z.unknown()).catch([]),
  /** The listening test that is being set up, and the set-ups that were edited. Each is parsed when it is used. */
  testSetups: z
    .object({ chosen: z.string().nullable().catch(null), edited: z.array(z.unknown()).catch([]) })
    .catch({ chosen: null, edited: [] }),
  recentFiles: z.array(z.string()).catch([]),
  /** Those of them that were opened as a source, which a WAV file's name does not tell. */
  recentSources: z.array(z.string()).catch([]),
  /** Where a dialog last chose each kind of file, by its extension. */
  lastFolders: z.record(z.string(), z.string()).catch({}),
  /** The project file that the recovery copy belongs to. */
  recoveryOf: z.string().nullable().catch(null),
  /** The project that was last opened or saved. */
  lastProject: z.string().nullable().catch(null),
  monitor: z.unknown().optional().transform(monitorOf),
  automaticBuffers: automaticBuffersSchema.catch([]),
  /** Each has a name of its own. */
  headphoneEqs: z
    .array(headphoneEqSchema.nullable().catch(null))
    .catch([])
    .transform((eqs) => eqs.filter((eq) => eq !== null)),
  headphoneEq: z.object({ name: z.string(), enabled: z.boolean() }).nullable().catch(null),
})

export type SettingValues = z.output<typeof settingsSchema>

function monitorOf(stored: unknown): MonitorSettings {
  const entries = Object.entries(monitorSchema.shape).flatMap(([key, schema]) => {
    const { success, data } = schema.safeParse(isRecord(stored) ? stored[key] : undefined)
    return success ? [[key, data]] : []
  })
  return monitorSchema.parse({ ...DEFAULT_MONITOR, ...Object.fromEntries(entries) })
}

/** Version 1 had `headphones`: the device and the one EQ that a new project started with. */
function migrate({ headphones, ...values }: SettingValues): SettingValues {
  if (values.version >= SETTINGS_VERSION) return values
  const switched = switchedEqSchema.safeParse(isRecord(headphones) && headphones.headphoneEq).data
  return {
    ...values,
    version: SETTINGS_VERSION,
    monitor: monitorOf(headphones),
    headphoneEqs: switched ? [switched.eq] : [],
    headphoneEq: switched ? { name: switched.eq.name, enabled: switched.enabled } : null,
  }
}

/** A file that cannot be read may hold the only copy of an EQ, so it is kept under another name. */
function readSettings(path: string): { stored?: SettingValues; keptAs?: string; isInTheWay?: boolean } {
  if (!existsSync(path)) return {}
  try {
    return { stored: settingsSchema.parse(JSON.parse(readTextFile(path, LIMITS.projectBytes))) }
  } catch {
    try {
      return { keptAs: setAside(path) }
    } catch {
      return { isInTheWay: true }
    }
  }
}

/** What belongs to this user on this machine, and to no project. `values` is reactive. */
export class Settings {
  /** The file was of version 1, which left the volume, the buffer and the inputs to the last project. */
  readonly upgraded: boolean
  /** Where a damaged file went. */
  readonly keptAs?: string
  private readonly current: ShallowRef<SettingValues>
  private writing = Promise.resolve()
  private isWriteWaiting = false
  /** The file could be neither read nor moved, as when another program has locked it. It is never written over. */
  private isInTheWay: boolean

  constructor(private readonly path: string) {
    const { stored, keptAs, isInTheWay = false } = readSettings(path)
    this.isInTheWay = isInTheWay
    this.keptAs = keptAs
    this.upgraded = stored !== undefined && stored.version < SETTINGS_VERSION
    this.current = shallowRef(migrate(stored ?? settingsSchema.parse({})))
  }

  get values(): Readonly<SettingValues> {
    return this.current.value
  }

  get headphoneEq(): SwitchedEq | null {
    const { headphoneEq: chosen, headphoneEqs } = this.values
    const eq = headphoneEqs.find(({ name }) => name === chosen?.name)
    return chosen && eq ? { enabled: chosen.enabled, eq } : null
  }

  /** Resolves once the change is on the disk. The steps of a drag share their writes. */
  change(change: Partial<SettingValues>): Promise<void> {
    this.current.value = { ...this.values, ...change }
    if (this.isWriteWaiting) return this.writing
    this.isWriteWaiting = true
    const write = (): Promise<void> => {
      this.isWriteWaiting = false
      if (this.isInTheWay && existsSync(this.path)) setAside(this.path)
      this.isInTheWay = false
      return writeAtomically(this.path, `${JSON.stringify(this.values, null, 2)}\n`)
    }
    return (this.writing = this.writing.then(write, write))
  }

  /** Resolves once nothing is waiting to be written. */
  written(): Promise<void> {
    return this.writing.catch(() => undefined)
  }

  changeMonitor(change: Partial<MonitorSettings>): Promise<void> {
    return this.change({ monitor: { ...this.values.monitor, ...change } })
  }

  /** The named EQs with this one among them. One that is there already keeps the name that it has. */
  withHeadphoneEq(eq: HeadphoneEq): { headphoneEqs: HeadphoneEq[]; name: string } {
    const { headphoneEqs } = this.values
    const known = headphoneEqs.find((other) => isDeepStrictEqual({ ...other, name: eq.name }, eq))
    if (known) return { headphoneEqs, name: known.name }
    const name = freeName(eq.name, headphoneEqs)
    return { headphoneEqs: [...headphoneEqs, { ...eq, name }], name }
  }

  /** Newest first. */
  recentFilesOf(kind: FileKind | undefined): string[] {
    const { recentFiles, recentSources } = this.values
    return recentFiles.filter((path) => (recentSources.includes(path) ? 'source' : kindOfName(path)) === kind)
  }

  noteRecentFile(path: string, kind = kindOfName(path)): Promise<void> {
    const alike = this.recentFilesOf(kind).filter((other) => other !== path)
    const dropped = [path, ...alike.slice(RECENT_FILES_KEPT - 1)]
    const kept = (paths: string[]): string[] => paths.filter((other) => !dropped.includes(other))
    return this.change({
      recentFiles: [path, ...kept(this.values.recentFiles)],
      recentSources: [...(kind === 'source' ? [path] : []), ...kept(this.values.recentSources)],
    })
  }
}
