<script setup lang="ts">
import { DEFAULT_MONITOR, VOLUME_RANGE_DB } from '../../shared/project/monitor'
import SliderRow from '../controls/SliderRow.vue'
import { useTransport } from './transport'

defineProps<{ label: string }>()
const transport = useTransport()
</script>

<template>
  <SliderRow
    :spec="{ label, unit: 'dB', ...VOLUME_RANGE_DB, step: 0.5 }"
    :value="transport.monitor.volumeDb"
    @change="transport.setMonitor({ volumeDb: $event })"
    @reset="transport.setMonitor({ volumeDb: DEFAULT_MONITOR.volumeDb })"
  />
</template>
