<script setup lang="ts">
import { computed } from 'vue'
import { hasEarlierInversions, type TrackingSettings } from '../../shared/ipc/tracking-view'
import { NOT_INVERTED, OSC_PRESET_IDS, PRESETS } from '../../shared/render/tracking/presets'
import type { Option } from '../controls/option'
import SelectBox from '../controls/SelectBox.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'

type Choice = NonNullable<TrackingSettings['preset']> | 'earlier'

const views = useViews()
const choice = computed((): Choice => {
  const { settings } = views.tracking
  return hasEarlierInversions(settings) ? 'earlier' : (settings.preset ?? 'auto')
})

/** Once poses arrive, only the presets that can read them are offered. */
const options = computed((): Option<Choice>[] => {
  const { sender } = views.tracking
  const ids = OSC_PRESET_IDS.filter(
    (id) => !sender || id === choice.value || PRESETS[id].form === PRESETS[sender.preset].form,
  )
  return [
    ...(choice.value === 'earlier' ? [{ value: choice.value, label: 'As you had inverted it' }] : []),
    { value: 'auto', label: 'Automatic' },
    ...ids.map((id) => ({ value: id, label: PRESETS[id].label })),
  ]
})

/** Inversions that mended one preset would spoil the next. */
function choose(preset: Choice): void {
  if (preset !== 'earlier') void send('setTracking', { ...views.tracking.settings, ...NOT_INVERTED, preset })
}
</script>

<template>
  <SelectBox label="Sender preset" :options :value="choice" @change="choose" />
</template>
