import { computed } from '@vue/reactivity'
import { presetSchema } from '../../../shared/ipc/stack-intents'
import { Refusal } from '../../../shared/refusal'
import { isRecord } from '../../../shared/stages/stack/schema-problem'
import { definitionOf } from '../../../shared/stages/stack/stage-list'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'

/** The machine's named stacks. One that cannot be read, as from a later version, is not listed and stays stored. */
export function presetsFeature({
  document,
  settings,
}: Services): Feature<'savePreset' | 'applyPreset' | 'removePreset', 'presets'> {
  const stored = computed(() => settings.values.presets)
  const presets = computed(() => stored.value.flatMap((preset) => presetSchema.safeParse(preset).data ?? []))
  const others = (name: string): unknown[] =>
    stored.value.filter((each) => !isRecord(each) || each.name !== name)
  return {
    views: {
      presets: () =>
        presets.value
          .map(({ name, stack }) => ({ name, stages: stack.map(({ type }) => definitionOf(type).title) }))
          .sort((first, second) => first.name.localeCompare(second.name, undefined, { numeric: true })),
    },
    intents: {
      savePreset: ({ name }) =>
        settings.change({ presets: [...others(name), { name, stack: document.project.stack }] }),
      applyPreset({ name }): void {
        const preset = presets.value.find((each) => each.name === name)
        if (!preset) throw new Refusal(`There is no preset named ${name}.`)
        document.edit({ stack: preset.stack })
      },
      removePreset: ({ name }) => settings.change({ presets: others(name) }),
    },
  }
}
