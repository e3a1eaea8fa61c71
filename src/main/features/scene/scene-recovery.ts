import { readScene, writeScene } from '../../files/lab/scene-file'
import type { Notices } from '../../state/notices'
import { type Recoverable, RecoveryCopy } from '../../state/recovery-copy'
import type { SceneDocument } from './scene-document'

export function sceneRecovery(path: string, scene: SceneDocument, notices: Notices): RecoveryCopy {
  const work: Recoverable = {
    name: 'An unsaved scene',
    onChange: (listener) => scene.onChange(listener),
    isUnsaved: () => scene.view.unsaved,
    write: () => writeScene(path, { sources: [...scene.sources] }),
    restore(): void {
      scene.recover(readScene(path).sources)
      notices.post('warning', 'Your unsaved scene is back in the Lab, so save it now.')
    },
  }
  return new RecoveryCopy(path, work, notices)
}
