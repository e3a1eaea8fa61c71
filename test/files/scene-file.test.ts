import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { readScene, writeScene } from '../../src/main/files/lab/scene-file'
import { packageRoot, resourcePath } from '../../src/main/files/resources'
import { tempFolder } from '../support/folders'

const fixture = (name) => join(packageRoot(), 'test/fixtures', name)
const storedIn = (path) => JSON.parse(readFileSync(path, 'utf8'))
const bundled = (clip) => resourcePath('programme', `${clip}.wav`)

function sceneOf(source, folder = tempFolder()) {
  writeFileSync(join(folder, 'scene.json'), JSON.stringify({ sources: [{ azimuthDeg: 0, ...source }] }))
  return join(folder, 'scene.json')
}

test.each(['scene-v1.json', 'scene-v2.json'])(
  '%s opens whole, and is saved with clips by name',
  async (name) => {
    const folder = tempFolder()
    const path = join(folder, name)
    copyFileSync(fixture(name), path)
    const files = [bundled('cello'), bundled('speech'), join(folder, 'sounds', 'cello.wav')]
    const scene = readScene(path)
    expect(scene.sources).toEqual(
      storedIn(fixture('scene-v1.json')).sources.map((source, at) => ({ ...source, file: files[at] })),
    )
    await writeScene(path, scene)
    expect(storedIn(path)).toEqual(storedIn(fixture('scene-v2.json')))
  },
)

test("another installation's clip is the clip, and another sound in such a folder is not", () => {
  const folder = tempFolder()
  const file = join(folder, 'resources', 'programme', 'flute.wav')
  mkdirSync(dirname(file), { recursive: true })
  const path = sceneOf({ file: 'resources\\programme\\flute.wav' }, folder)
  copyFileSync(bundled('flute'), file)
  expect(readScene(path).sources[0].file).toBe(bundled('flute'))
  copyFileSync(bundled('piano'), file)
  expect(readScene(path).sources[0].file).toBe(file)
})

test.each([
  [{}, /line 1, sources\[0\] has no sound/],
  [{ file: 'a.wav', clip: 'cello' }, /both a "file" and a "clip"/],
  [{ clip: 'tuba' }, /clip.*cello/],
])('a source with %j is refused', (source, message) =>
  expect(() => readScene(sceneOf(source))).toThrow(message),
)
