<script setup lang="ts">
import { monitorSchema, VOLUME_RANGE_DB } from '../../shared/project/project'
import SliderRow from '../controls/SliderRow.vue'
import { useTransport } from './transport'

const DEFAULT_VOLUME_DB = monitorSchema.parse({}).volumeDb

defineProps<{ label: string }>()
const transport = useTransport()
</script>

<template>
  <SliderRow
    :spec="{ label, unit: 'dB', ...VOLUME_RANGE_DB, step: 0.5 }"
    :value="transport.monitor.volumeDb"
    @change="transport.setMonitor({ volumeDb: $event })"
    @reset="transport.setMonitor({ volumeDb: DEFAULT_VOLUME_DB })"
  />
</template>
