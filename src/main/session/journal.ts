import { existsSync, readFileSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { isDeepStrictEqual } from 'node:util'
import { type ShallowRef, shallowRef } from '@vue/reactivity'
import type { z } from 'zod'
import { Refusal } from '../../shared/refusal'
import { writeAtomically } from '../files/disk/atomic-write'
import { asFileRefusal } from '../files/disk/file-errors'
import { removeFile, whenReleased, whenReleasedSync } from '../files/disk/held-files'
import { setAside } from '../files/disk/set-aside'

const NEWLINE = 0x0a
/** The line that undoes the answer on the line before it. */
const TAKE_BACK = { takeBack: true } as const

/** How one kind of session is stored: its state on the first line, and an entry on each later one. */
export interface JournalFormat<State, Entry> {
  readonly state: z.ZodType<State>
  readonly entry: z.ZodType<Entry>
  apply(state: State, entry: Entry): State
  /** Whether an entry can be taken back, for as long as it is the last. Without this, none can. */
  isAnswer?(entry: Entry): boolean
  /** For a state that remembers a take-back. It is given the state from before the answer. */
  afterTakeBack?(state: State): State
  /** Begins the refusal of a journal that cannot be read. */
  readonly damaged: string
}

/** Where the lines so far have led. */
interface Standing<State, Entry> {
  readonly state: State
  readonly last?: { readonly answer: Entry; readonly before: State }
  readonly takenBack?: Entry
}

function afterEntry<State, Entry>(
  format: JournalFormat<State, Entry>,
  { state }: Standing<State, Entry>,
  entry: Entry,
): Standing<State, Entry> {
  const last = format.isAnswer?.(entry) ? { answer: entry, before: state } : undefined
  return { state: format.apply(state, entry), last }
}

function afterTakeBack<State, Entry>(
  format: JournalFormat<State, Entry>,
  { state, last }: Standing<State, Entry>,
): Standing<State, Entry> {
  if (!last) return { state }
  return { state: format.afterTakeBack?.(last.before) ?? last.before, takenBack: last.answer }
}

/** An unfinished session, as a file of JSON lines that only grows. Wait for each call before the next. */
export class Journal<State, Entry> {
  private readonly stored: ShallowRef<Standing<State, Entry>>

  /** `bytes` reaches to the end of the last whole record. Anything after it is a write that was cut off. */
  private constructor(
    private readonly path: string,
    private readonly format: JournalFormat<State, Entry>,
    standing: Standing<State, Entry>,
    private bytes: number,
  ) {
    this.stored = shallowRef(standing)
  }

  static async begin<State, Entry>(
    path: string,
    format: JournalFormat<State, Entry>,
    state: State,
  ): Promise<Journal<State, Entry>> {
    return new Journal(path, format, { state }, await writeFirstLine(path, state))
  }

  /** Null if there is none. A torn last line is left out. With any other damage the file is set aside, and refused. */
  static find<State, Entry>(path: string, format: JournalFormat<State, Entry>): Journal<State, Entry> | null {
    if (!existsSync(path)) return null
    const data = readWhole(path)
    try {
      const { records, bytes } = readRecords(data)
      let standing: Standing<State, Entry> = { state: format.state.parse(records[0]) }
      for (const record of records.slice(1))
        standing = isDeepStrictEqual(record, TAKE_BACK)
          ? afterTakeBack(format, standing)
          : afterEntry(format, standing, format.entry.parse(record))
      return new Journal(path, format, { ...standing, state: format.state.parse(standing.state) }, bytes)
    } catch {
      throw new Refusal(`${format.damaged} Its answers are kept in ${setAside(path)}.`)
    }
  }

  /** Reactive, and never ahead of the disk. */
  get state(): State {
    return this.stored.value.state
  }

  /** The answer that can be taken back. */
  get lastAnswer(): Entry | null {
    return this.stored.value.last?.answer ?? null
  }

  /** The answer that was taken back, until another entry follows. */
  get takenBack(): Entry | null {
    return this.stored.value.takenBack ?? null
  }

  /** Resolves once the entry is on the disk. */
  async add(entry: Entry): Promise<void> {
    if (!existsSync(this.path)) this.bytes = await writeFirstLine(this.path, this.state)
    await this.append(entry)
    this.stored.value = afterEntry(this.format, this.stored.value, entry)
  }

  /** Undoes `lastAnswer`, whose line stays in the file. Resolves once that is on the disk. */
  async takeBack(): Promise<void> {
    const next = afterTakeBack(this.format, this.stored.value)
    if (existsSync(this.path)) await this.append(TAKE_BACK)
    else this.bytes = await writeFirstLine(this.path, next.state)
    this.stored.value = next
  }

  remove(): Promise<void> {
    return removeFile(this.path)
  }

  private async append(record: unknown): Promise<void> {
    const line = Buffer.from(`${JSON.stringify(record)}\n`)
    try {
      // Not opened for appending, since Windows will not truncate such a file.
      const file = await whenReleased(() => open(this.path, 'r+'))
      try {
        await file.truncate(this.bytes)
        for (let done = 0; done < line.length;)
          done += (await file.write(line, done, line.length - done, this.bytes + done)).bytesWritten
        await file.sync()
      } finally {
        await file.close()
      }
    } catch (error) {
      throw asFileRefusal(error, this.path, 'write')
    }
    this.bytes += line.length
  }
}

/** Returns the length of the new file. */
async function writeFirstLine(path: string, state: unknown): Promise<number> {
  const line = `${JSON.stringify(state)}\n`
  await writeAtomically(path, line)
  return Buffer.byteLength(line)
}

function readWhole(path: string): Buffer {
  try {
    return whenReleasedSync(() => readFileSync(path))
  } catch (error) {
    throw asFileRefusal(error, path, 'read')
  }
}

function readRecords(data: Buffer): { records: unknown[]; bytes: number } {
  const records: unknown[] = []
  let bytes = 0
  for (let end = data.indexOf(NEWLINE); end >= 0; end = data.indexOf(NEWLINE, bytes)) {
    try {
      records.push(JSON.parse(data.toString('utf8', bytes, end)))
    } catch (error) {
      if (data.includes(NEWLINE, end + 1)) throw error
      break
    }
    bytes = end + 1
  }
  return { records, bytes }
}
