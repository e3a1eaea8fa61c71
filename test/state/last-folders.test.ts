import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { FILE_KINDS, SOURCE_FILES, WAV_FILES } from '../../src/main/files/file-kinds'
import { withLastFolders } from '../../src/main/shell/last-folders'
import { Notices } from '../../src/main/state/notices'
import { Settings } from '../../src/main/state/settings'
import { tempFolder } from '../support/folders'

/** Each native dialog notes where it was to open, and takes the next answer. */
function launch(userFolder, answers = []) {
  const starts = []
  const ask = async (...args) => (starts.push(args.at(-1)), answers.shift() ?? null)
  const native = { askFileToOpen: ask, askFilesToOpen: ask, askFolderToOpen: ask, askFileToSave: ask }
  const settings = new Settings(join(userFolder, 'settings.json'))
  return { starts, settings, dialogs: withLastFolders(native, settings, new Notices()) }
}

test('a dialog opens in the last folder for its kind of file, at the next launch too', async () => {
  const [user, sets, projects, sounds] = Array.from({ length: 4 }, tempFolder)
  const first = launch(user, [join(sets, 'a.sofa'), join(projects, 'a.auricle'), [join(sounds, 'a.wav')]])
  await first.dialogs.askFileToOpen('', SOURCE_FILES)
  await first.dialogs.askFileToSave('', FILE_KINDS.project, 'b.auricle')
  await first.dialogs.askFilesToOpen('', WAV_FILES)
  expect(first.starts).toEqual([undefined, 'b.auricle', undefined])
  await first.settings.written()

  const { dialogs, starts } = launch(user)
  await dialogs.askFolderToOpen('')
  await dialogs.askFileToOpen('', FILE_KINDS.programme)
  await dialogs.askFileToSave('', FILE_KINDS.project, 'b.auricle')
  await dialogs.askFileToSave('', WAV_FILES, join(projects, 'b.wav'))
  rmSync(sets, { recursive: true })
  await dialogs.askFileToOpen('', SOURCE_FILES)
  expect(starts).toEqual([sets, sounds, join(projects, 'b.auricle'), join(projects, 'b.wav'), undefined])
})
