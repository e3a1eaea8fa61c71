import { dirname, relative, sep } from 'node:path'
import { LIMITS } from '../../../shared/limits'
import { Refusal } from '../../../shared/refusal'
import { firstOutOfOrder, type Scene, storedSceneSchema } from '../../../shared/render/renderers/scene/scene'
import { describeProblem, isRecord } from '../../../shared/stages/stack/schema-problem'
import { writeAtomically } from '../disk/atomic-write'
import { parseJsonText } from '../text/json-text'
import { locate } from '../disk/stored-path'
import { readTextFile } from '../text/text-file'
import { clipAt, clipPath } from './clips'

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
  const { value: json, lineOf } = parseJsonText(text, storedSceneSchema, `${path} is not a scene`, {
    nullIsAbsent: true,
  })
  if (!isRecord(json) || !Array.isArray(json.sources))
    throw new Refusal(`${path} is not a scene: it has no list named "sources".`)
  if (json.sources.length > LIMITS.sceneSources)
    throw new Refusal(`${path} has ${json.sources.length} sources; the limit is ${LIMITS.sceneSources}.`)
  const input = { sources: json.sources.map(withDirection) }
  const parsed = storedSceneSchema.safeParse(input)
  if (!parsed.success) {
    const { issues } = parsed.error
    // A misspelt key explains the missing one.
    const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]
    throw new Refusal(`In ${path}, line ${lineOf(issue)}, ${describeProblem(issue, input)}.`)
  }
  const sources = parsed.data.sources.map(({ file, clip, ...source }, index) => {
    const late = firstOutOfOrder(source.path ?? [])
    if (late >= 0)
      throw new Refusal(
        `In ${path}, sources[${index}].path[${late}] is earlier than the point before it; put the points in order of time.`,
      )
    if (clip && !file) return { file: clipPath(clip), ...source }
    if (clip || !file)
      throw new Refusal(
        `In ${path}, line ${lineOf({ code: 'custom', message: '', path: ['sources', index] })}, sources[${index}] has ${clip ? 'both a "file" and a "clip"; remove one' : 'no sound; give it a "file" or a "clip"'}.`,
      )
    const found = locate(dirname(path), file)
    const bundled = clipAt(found)
    return { file: bundled ? clipPath(bundled) : found, ...source }
  })
  return { sources }
}

/** Stores the sources' files relative to the scene, and the bundled clips by name. */
export async function writeScene(path: string, scene: Scene): Promise<void> {
  const sources = scene.sources.map(({ file, ...source }) => {
    const clip = clipAt(file)
    return { ...(clip ? { clip } : { file: relative(dirname(path), file).replaceAll(sep, '/') }), ...source }
  })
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
