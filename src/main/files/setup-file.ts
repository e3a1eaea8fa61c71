/** A listening test's set-up as a file, which holds nothing of the machine or the project. */
import { z } from 'zod'
import { type Condition, type Protocol, type Stimulus, stimulusSchema } from '../../shared/listening/protocol'
import { PROTOCOLS } from '../../shared/listening/protocol-list'
import {
  changingPaths,
  mapSetupFiles,
  type Setup,
  setupOf,
  setupSchema,
} from '../../shared/listening/test-files'
import { CLIP_NAMES } from '../../shared/quality/readout'
import { Refusal, WrongCall } from '../../shared/refusal'
import { checkRing } from '../../shared/render/renderers/array/ring'
import { describeProblem, isRecord } from '../../shared/stages/stack/schema-problem'
import { listOf } from '../../shared/words'
import { writeAtomically } from './disk/atomic-write'
import { parseJsonText } from './text/json-text'
import { bundledSetPath, resourcePath } from './resources'
import { isSameFile } from './disk/same-file'
import { locate, realFolderOf, storedPathOf } from './disk/stored-path'
import { readTextFile } from './text/text-file'

const FORMAT = 'auricle-test'
/** Add a migration and a fixture whenever this rises. */
const VERSION = 1

const setupFileSchema = z.strictObject({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  ...setupSchema.shape,
})

/** What the window cannot set or mend, and would fail only later: a scoring, once the listener has finished. */
function mismatchIn({ answer, scoring, conditions }: Protocol): string | null {
  const scorings = new Set(
    PROTOCOLS.filter((each) => each.answer.kind === answer.kind).map((each) => each.scoring),
  )
  if (!scorings.has(scoring))
    return `protocol.scoring must be ${listOf([...scorings], 'or')} for this kind of answer, not "${scoring}".`
  for (const { name, renderer } of conditions)
    try {
      if (renderer.kind === 'array') checkRing(renderer.ring)
    } catch (error) {
      if (!(error instanceof WrongCall)) throw error
      return `the ring of "${name}" cannot be used. ${error.message}`
    }
  return null
}

/** Paths come back absolute. The files that they name are not opened. */
export function readSetup(path: string): Setup {
  const text = readTextFile(path)
  const notOne = `${path} is not the set-up of a listening test`
  if (text.trim() === '') throw new Refusal(`${notOne}: it is empty.`)
  if (!/^\s*[{/]/.test(text)) throw new Refusal(`${notOne}.`)
  const { value: json, lineOf } = parseJsonText(text, setupFileSchema, `${path} is cut off or damaged`)
  if (!isRecord(json) || json.format !== FORMAT)
    throw new Refusal(`${notOne}: its "format" must be "${FORMAT}".`)
  if (typeof json.version === 'number' && json.version > VERSION)
    throw new Refusal(
      `${path} was saved by a newer Auricle (set-up version ${json.version}; this one reads up to ${VERSION}), so update Auricle to open it.`,
    )
  const { data, error } = setupFileSchema.safeParse(json)
  if (!data) {
    // A misspelt key explains the missing one.
    const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0]
    throw new Refusal(`In ${path}, line ${lineOf(issue)}, ${describeProblem(issue, json)}.`)
  }
  const mismatch = mismatchIn(data.protocol)
  if (mismatch) throw new Refusal(`In ${path}, ${mismatch}`)
  const folder = realFolderOf(path)
  const { protocol, sounds } = mapSetupFiles(
    data,
    changingPaths((stored) => locate(folder, stored)),
  )
  return setupOf(protocol, sounds)
}

/** A file that was chosen from the installation is named, since it lies elsewhere on every machine. */
function withBundledSet(condition: Condition): Condition {
  const { source } = condition
  const isBundled = source?.kind === 'file' && isSameFile(source.path, bundledSetPath())
  return isBundled ? { ...condition, source: { kind: 'bundled' } } : condition
}

function withBundledClip(stimulus: Stimulus): Stimulus {
  if (stimulus.kind !== 'file') return stimulus
  const { path, ...sound } = stimulus
  const clip = CLIP_NAMES.find((name) => isSameFile(path, resourcePath('programme', `${name}.wav`)))
  return stimulusSchema.safeParse({ ...sound, kind: 'clip', clip }).data ?? stimulus
}

/** Atomic. Paths are stored as in a project, so a folder can be moved whole. */
export async function writeSetup(path: string, { protocol, sounds }: Setup): Promise<void> {
  const folder = realFolderOf(path)
  const named = {
    ...protocol,
    conditions: protocol.conditions.map(withBundledSet),
    stimuli: protocol.stimuli.map(withBundledClip),
  }
  const stored = mapSetupFiles(
    setupOf(named, sounds),
    changingPaths((file) => storedPathOf(folder, file)),
  )
  await writeAtomically(path, `${JSON.stringify({ format: FORMAT, version: VERSION, ...stored }, null, 2)}\n`)
}
