import { basename } from 'node:path'
import { hasHeadphoneEq } from '../../../shared/hrtf/hrtf-set'
import { type HeardEq, heardEqOf } from '../../../shared/project/heard-eq'
import { Refusal } from '../../../shared/refusal'
import type { EqKernels } from '../../../shared/stages/design/eq-kernels'
import { EQ_FILE } from '../../files/stage-files'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { derive } from '../../state/derive'

type EqIntent = 'loadHeadphoneEq' | 'chooseHeadphoneEq' | 'removeHeadphoneEq'

export function heardEqIn({ document, settings, source }: Services): HeardEq {
  return heardEqOf(
    document.project.stack,
    settings.headphoneEq,
    source.loaded !== null && hasHeadphoneEq(source.loaded.set),
  )
}

/** The machine's named EQs, and the kernels of the one that is heard. */
export function headphoneEqFeature(
  services: Services,
): Feature<EqIntent, 'headphones'> & { kernels(): EqKernels | null } {
  const { settings, activities, jobs, jobWorker, filterWorker, notices, dialogs } = services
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
    views: {
      headphones: () => ({
        names: settings.values.headphoneEqs.map(({ name }) => name),
        chosen: settings.headphoneEq,
      }),
    },
    intents: {
      async loadHeadphoneEq(): Promise<void> {
        const path = await dialogs.askFileToOpen(EQ_FILE.title, EQ_FILE.filter)
        if (!path) return
        const eq = await jobs.run(`Reading ${basename(path)}`, () => jobWorker.calls.readEqFile(path))
        const { headphoneEqs, name } = settings.withHeadphoneEq(eq)
        await settings.change({ headphoneEqs, headphoneEq: { name, enabled: true } })
      },
      chooseHeadphoneEq(headphoneEq): Promise<void> {
        if (!settings.values.headphoneEqs.some(({ name }) => name === headphoneEq.name))
          throw new Refusal(`There is no headphone EQ named ${headphoneEq.name}, so load it first.`)
        return settings.change({ headphoneEq })
      },
      removeHeadphoneEq(): Promise<void> {
        const headphoneEqs = settings.values.headphoneEqs.filter(
          ({ name }) => name !== settings.values.headphoneEq?.name,
        )
        return settings.change({
          headphoneEqs,
          headphoneEq: headphoneEqs.length > 0 ? { name: headphoneEqs[0].name, enabled: false } : null,
        })
      },
    },
  }
}
