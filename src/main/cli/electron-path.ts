import { obtainElectron } from '../../../scripts/lib/electron.js'
import { Refusal } from '../../shared/refusal'
import { packageRoot } from '../files/resources'

/** The Electron executable. The first call on a machine downloads it, and says so on standard error. */
export async function findElectron(): Promise<string> {
  const path = await obtainElectron(packageRoot())
  if (!path)
    throw new Refusal(
      'The window needs Electron, which is not on this machine; the other commands work without it.',
    )
  return path
}
