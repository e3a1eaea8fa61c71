import { Refusal, WrongCall } from '../refusal'
import { checkRing } from '../render/renderers/array/ring'
import { describeProblem, isRecord } from '../stages/stack/schema-problem'
import { checkStage } from '../stages/stack/stage-text'
import { PROJECT_FORMAT, PROJECT_VERSION, type Project, projectSchema } from './project'

type Stored = Record<string, unknown>

/** Entry n turns version n + 1 into version n + 2. Add one, and a fixture, whenever `PROJECT_VERSION` rises. */
const MIGRATIONS: readonly ((stored: Stored) => Stored)[] = []

/** What would be a wrong call on the command line is a refusal in a file. */
function checkPart(part: string, check: () => unknown): void {
  try {
    check()
  } catch (error) {
    if (!(error instanceof WrongCall)) throw error
    const clause = error.message[0].toLowerCase() + error.message.slice(1)
    throw new Refusal(`${part} cannot be used: ${clause}`)
  }
}

function checkStack(stack: unknown, name: string): void {
  if (!Array.isArray(stack)) return
  for (const [index, stage] of stack.entries())
    checkPart(`Stage ${index + 1} of ${name}`, () => checkStage(stage))
}

/** Turns the parsed JSON of a project of any known version into today's project. `name` is for refusals. */
export function migrateProject(stored: unknown, name: string): Project {
  if (!isRecord(stored) || stored.format !== PROJECT_FORMAT)
    throw new Refusal(`${name} is not an Auricle project.`)
  const { version } = stored
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1)
    throw new Refusal(`${name} is damaged: its version must be a whole number from 1 up.`)
  if (version > PROJECT_VERSION)
    throw new Refusal(
      `${name} was saved by a newer Auricle (project version ${version}; this one reads up to ${PROJECT_VERSION}), so update Auricle to open it.`,
    )

  const migrated = MIGRATIONS.slice(version - 1).reduce((project, migrate) => migrate(project), stored)
  checkStack(migrated.stack, name)
  const result = projectSchema.safeParse({ ...migrated, version: PROJECT_VERSION })
  if (!result.success)
    throw new Refusal(`${name} cannot be used: ${describeProblem(result.error.issues[0], migrated)}.`)
  checkPart(`The microphone ring of ${name}`, () => checkRing(result.data.array.ring))
  return result.data
}
