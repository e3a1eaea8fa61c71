import { join } from 'node:path'
import { readScene, writeScene } from '../../files/lab/scene-file'
import type { Services } from '../../shell/services'
import { type Recoverable, RecoveryCopy } from '../../state/recovery-copy'
import type { SceneDocument } from './scene-document'

export function sceneRecovery(
  scene: SceneDocument,
  { userFolder, notices }: Pick<Services, 'userFolder' | 'notices'>,
): RecoveryCopy {
  const path = join(userFolder, 'recovery-scene.json')
  const work: Recoverable = {
    name: 'An unsaved scene',
    paths: [path],
    unsaved: () => (scene.view.unsaved ? scene.sources : null),
    write: () => writeScene(path, { sources: [...scene.sources] }),
    restore(): void {
      scene.recover(readScene(path).sources)
      notices.post(
        'warning',
        'Your unsaved scene is back in the Lab, so save it now.',
        () => scene.view.unsaved,
      )
    },
  }
  return new RecoveryCopy(work, notices)
}
