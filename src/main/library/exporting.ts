import { z } from 'zod'
import { exportSetupOf } from '../../shared/export/loudspeakers'
import { exportSettingsSchema, extensionOf, presetOf, TARGET_IDS, TARGETS } from '../../shared/export/targets'
import { WrongCall } from '../../shared/refusal'
import { STANDARD_SETUP } from '../../shared/render/loudspeaker-setup'
import { settingsAsAsked } from '../cli/options/export-options'
import { exportSet as exportToFile } from '../files/export/export-set'
import { misnamedWarnings } from '../files/disk/misnamed'
import { Pacer } from '../files/pacer'
import { refuseToReplaceInput } from '../files/disk/same-file'
import { writeSofa } from '../files/sofa/writer'
import type * as Api from './api'
import { call, checked, parsed, pathOf, stackOf } from './call'

const levelSchema = exportSettingsSchema.shape.level.shape.db
const exportSchema = exportSettingsSchema
  .omit({ level: true })
  .extend({ gainDb: levelSchema, peakDbfs: levelSchema, layout: z.string() })
  .partial()

function describePreset(target: Api.ExportTarget): Api.ExportPreset {
  const [{ label, summary }, { rate, taps, grid }] = [TARGETS[target], presetOf(target)]
  return { label, summary, extension: extensionOf(target), rate, taps, grid }
}

export const EXPORT_PRESETS = Object.fromEntries(
  TARGET_IDS.map((target) => [target, describePreset(target)]),
) as typeof Api.EXPORT_PRESETS

export const exportSet: typeof Api.exportSet = (set, path, options) =>
  call(options, async (context) => {
    const { gainDb: gain, peakDbfs: peak, grid, ...flags } = parsed(exportSchema, options ?? {})
    const settings = settingsAsAsked({ ...flags, gain, peak, grid: grid?.toString() })
    const { target } = settings
    const { layout = null } = flags
    if (layout !== null && TARGETS[target].format === 'sofa' && target !== 'libmysofa')
      throw new WrongCall(`The target ${target} holds every direction, so leave layout out.`)
    const output = pathOf(path)
    const stack = await stackOf(options?.stages ?? [], context, (input) =>
      refuseToReplaceInput(output, input),
    )
    const { notices, ...summary } = await exportToFile(output, checked(set), stack, settings, {
      loudspeakers: exportSetupOf(target, { ...STANDARD_SETUP, layout }, undefined),
      report: context.report,
    })
    context.warn(notices)
    return summary
  })

export const writeSet: typeof Api.writeSet = (set, path, options) =>
  call(options, async ({ report, warn }) => {
    const output = pathOf(path)
    await writeSofa(output, checked(set), () => new Pacer(report).takeTurn(1))
    warn(misnamedWarnings(output, 'SOFA'))
  })
