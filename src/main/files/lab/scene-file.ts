import { dirname, relative, sep } from 'node:path'
import { LIMITS } from '../../../shared/limits'
import { Refusal } from '../../../shared/refusal'
import { type Scene, sceneSchema } from '../../../shared/render/renderers/scene/scene'
import { describeProblem, isRecord } from '../../../shared/stages/stack/schema-problem'
import { writeAtomically } from '../atomic-write'
import { parseJsonText } from '../json-text'
import { locate } from '../stored-path'
import { readTextFile } from '../text-file'

/** A source with a path needs no direction of its own. */
function withDirection(source: unknown): unknown {
  if (!isRecord(source) || !Array.isArray(source.path) || !isRecord(source.path[0])) return source
  const { azimuthDeg, elevationDeg } = source.path[0]
  return { azimuthDeg, elevationDeg, ...source }
}

/** The sources' files come back absolute, and are not opened. */
export function readScene(path: string): Scene {
  const text = readTextFile(path)
  if (text.trim() === '') throw new Refusal(`${path} is empty.`)
  const { value: json, lineOf } = parseJsonText(text, sceneSchema, `${path} is not a scene`, {
    nullIsAbsent: true,
  })
  if (!isRecord(json) || !Array.isArray(json.sources))
    throw new Refusal(`${path} is not a scene: it has no list named "sources".`)
  if (json.sources.length > LIMITS.sceneSources)
    throw new Refusal(`${path} has ${json.sources.length} sources; the limit is ${LIMITS.sceneSources}.`)
  const input = { sources: json.sources.map(withDirection) }
  const parsed = sceneSchema.safeParse(input)
  if (!parsed.success) {
    const { issues } = parsed.error
    // A misspelt key explains the missing one.
    const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]
    throw new Refusal(`In ${path}, line ${lineOf(issue)}, ${describeProblem(issue, input)}.`)
  }
  const sources = parsed.data.sources.map((source, index) => {
    const late =
      source.path?.findIndex((point, at, all) => at > 0 && point.timeSeconds < all[at - 1].timeSeconds) ?? -1
    if (late >= 0)
      throw new Refusal(
        `In ${path}, sources[${index}].path[${late}] is earlier than the point before it; put the points in order of time.`,
      )
    return { ...source, file: locate(dirname(path), source.file) }
  })
  return { sources }
}

/** Stores the sources' files relative to the scene. */
export async function writeScene(path: string, scene: Scene): Promise<void> {
  const sources = scene.sources.map((source) => ({
    ...source,
    file: relative(dirname(path), source.file).replaceAll(sep, '/'),
  }))
  // Long paths may fit the limit only without indenting.
  const text = [2, 0]
    .map((indent) => `${JSON.stringify({ sources }, null, indent)}\n`)
    .find((each) => Buffer.byteLength(each) <= LIMITS.textBytes)
  if (!text)
    throw new Refusal(
      `${path} was not written: it would be over ${LIMITS.textBytes / 1e6} MB, and could not be opened again.`,
    )
  await writeAtomically(path, text)
}
