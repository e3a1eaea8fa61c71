import { basename } from 'node:path'
import { hasHeadphoneEq } from '../../../shared/hrtf/hrtf-set'
import type { headphoneIntentSchemas } from '../../../shared/ipc/headphone-intents'
import { type HeardEq, heardEqOf } from '../../../shared/project/heard-eq'
import type { EqKernels } from '../../../shared/stages/design/eq-kernels'
import { EQ_FILE } from '../../files/stage-files'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { derive } from '../../state/derive'

type EqIntent = keyof typeof headphoneIntentSchemas

export function heardEqIn({ document, settings, source }: Services): HeardEq {
  return heardEqOf(
    document.project.stack,
    settings.headphoneEq,
    source.loaded !== null && hasHeadphoneEq(source.loaded.set),
  )
}

/** Adds a file's EQ to the machine's, switches it on, and gives its name. */
export async function loadHeadphoneEq(
  { headphoneEqs, jobs, jobWorker }: Services,
  path: string,
): Promise<string> {
  return headphoneEqs.add(await jobs.run(`Reading ${basename(path)}`, () => jobWorker.calls.readEqFile(path)))
}

/** The machine's named EQs, and the kernels of the one that is heard. */
export function headphoneEqFeature(
  services: Services,
): Feature<EqIntent, 'headphones'> & { kernels(): EqKernels | null } {
  const { settings, headphoneEqs, activities, filterWorker, notices, dialogs } = services
  const kernels = derive({
    priority: 'audible',
    throttleMs: 0,
    inputs() {
      const { eq } = heardEqIn(services)
      return eq && { eq, sampleRateHz: activities.current.sampleRateHz }
    },
    keep: (now, before) => now.sampleRateHz === before.sampleRateHz,
    run: ({ eq, sampleRateHz }) => filterWorker.calls.designEqKernels(eq, sampleRateHz),
  })
  notices.follow('error', () => kernels.problem)

  return {
    kernels: () => kernels.value,
    views: { headphones: () => headphoneEqs.view },
    intents: {
      async loadHeadphoneEq(): Promise<void> {
        const path = await dialogs.askFileToOpen(EQ_FILE.title, EQ_FILE.filter)
        if (path) await loadHeadphoneEq(services, path)
      },
      newHeadphoneEq: (model) => headphoneEqs.create(model?.copyOf),
      chooseHeadphoneEq: ({ name, enabled }) => headphoneEqs.choose(name, enabled),
      renameHeadphoneEq: ({ name, to }) => headphoneEqs.rename(name, to),
      editHeadphoneEq: ({ name, channels, gesture }) => headphoneEqs.edit(name, channels, gesture),
      async removeHeadphoneEq(named): Promise<void> {
        const eq = named ?? settings.headphoneEq?.eq
        if (eq) await headphoneEqs.remove(eq.name)
      },
      stepHeadphoneHistory: ({ way }) => headphoneEqs.step(way),
    },
  }
}
